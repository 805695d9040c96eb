// What undo and redo go back and forth between.

const MOST_STEPS = 100;

interface Step<Snapshot> {
  /** The action that led away from an undo step, or to a redo step. */
  name: string;
  snapshot: Snapshot;
}

export class History<Snapshot> {
  readonly #steps = { undo: [] as Step<Snapshot>[], redo: [] as Step<Snapshot>[] };

  get names(): { undoable: string | undefined; redoable: string | undefined } {
    return { undoable: this.#steps.undo.at(-1)?.name, redoable: this.#steps.redo.at(-1)?.name };
  }

  record(name: string, before: Snapshot): void {
    this.#steps.undo = [...this.#steps.undo.slice(1 - MOST_STEPS), { name, snapshot: before }];
    this.#steps.redo = [];
  }

  /** What to show in place of `present`, if there is a step that way. */
  move(way: 'undo' | 'redo', present: Snapshot): Snapshot | undefined {
    const step = this.#steps[way].pop();
    if (step) this.#steps[way === 'undo' ? 'redo' : 'undo'].push({ name: step.name, snapshot: present });
    return step?.snapshot;
  }
}
