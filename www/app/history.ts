// What undo and redo go back and forth between.

const MOST_STEPS = 100;
/** The steps of one job share its files and shapes, which are most of the memory. */
const MOST_JOBS = 12;

interface Step<Snapshot> {
  /** The action that led away from an undo step, or to a redo step. */
  name: string;
  snapshot: Snapshot;
}

export class History<Snapshot> {
  readonly #steps = { undo: [] as Step<Snapshot>[], redo: [] as Step<Snapshot>[] };

  constructor(private readonly jobOf: (snapshot: Snapshot) => unknown) {}

  get names(): { undoable: string | undefined; redoable: string | undefined } {
    return { undoable: this.#steps.undo.at(-1)?.name, redoable: this.#steps.redo.at(-1)?.name };
  }

  record(name: string, before: Snapshot): void {
    const steps = [...this.#steps.undo.slice(1 - MOST_STEPS), { name, snapshot: before }];
    while (new Set(steps.map(({ snapshot }) => this.jobOf(snapshot))).size > MOST_JOBS) steps.shift();
    this.#steps.undo = steps;
    this.#steps.redo = [];
  }

  /** What to show in place of `present`, if there is a step that way. */
  move(way: 'undo' | 'redo', present: Snapshot): Snapshot | undefined {
    const step = this.#steps[way].pop();
    if (step) this.#steps[way === 'undo' ? 'redo' : 'undo'].push({ name: step.name, snapshot: present });
    return step?.snapshot;
  }
}
