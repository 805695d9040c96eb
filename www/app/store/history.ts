// The steps that undo and redo go back and forth between.

import type { Snapshot } from './state';

const MAX_STEPS = 100;
/** The steps of one project share its files and shapes, which are most of the memory. */
const MAX_PROJECTS = 12;

export interface Step {
  /** The action that led away from an undo step, or to a redo step. */
  name: string;
  snapshot: Snapshot;
  /** The action left the nest and its search alone, so undo and redo do too. */
  keepsNest: boolean;
}

export class History {
  readonly #steps = { undo: [] as Step[], redo: [] as Step[] };

  get names(): { undoable: string | undefined; redoable: string | undefined } {
    return { undoable: this.#steps.undo.at(-1)?.name, redoable: this.#steps.redo.at(-1)?.name };
  }

  record(step: Step): void {
    const steps = [...this.#steps.undo.slice(1 - MAX_STEPS), step];
    while (new Set(steps.map(({ snapshot }) => snapshot.open?.id)).size > MAX_PROJECTS) steps.shift();
    this.#steps.undo = steps;
    this.#steps.redo = [];
  }

  /** The step to show in place of `present`, if there is one in that direction. */
  move(direction: 'undo' | 'redo', present: Snapshot): Step | undefined {
    const step = this.#steps[direction].pop();
    if (step) this.#steps[direction === 'undo' ? 'redo' : 'undo'].push({ ...step, snapshot: present });
    return step;
  }
}
