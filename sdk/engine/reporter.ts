// Passes a run's news on to its caller, and keeps what would be left if the worker were lost.

import type { News } from './protocol';
import type { Placement, Progress, Solution, Step } from './types';

export interface Listeners {
  /** The last that it hears has the layouts of the result. */
  onImproved?: (solution: Solution) => void;
  onProgress?: (progress: Progress) => void;
  /** Hears each decision of a method that tells them. Without it none is described. */
  onStep?: (step: Step) => void;
}

const PLACE = ['part', 'x', 'y', 'rotation', 'mirrored'] satisfies (keyof Placement)[];

const agree = <Item>(one: Item[], other: Item[], isSame: (one: Item, other: Item) => boolean) =>
  one.length === other.length && one.every((item, index) => isSame(item, other[index] as Item));

const haveSameLayouts = (first: Solution, second: Solution) =>
  agree(
    first.layouts,
    second.layouts,
    (one, other) =>
      one.stock === other.stock &&
      one.repeat === other.repeat &&
      agree(one.placements, other.placements, (here, there) => PLACE.every((key) => here[key] === there[key])),
  );

export class Reporter {
  best: Solution | undefined;
  spent: Pick<Solution, 'seconds' | 'work'> | undefined;

  constructor(private readonly listeners: Listeners) {}

  readonly hear = (news: News): void => {
    if (news.kind === 'step') {
      this.listeners.onStep?.(news.step);
      return;
    }
    const { seconds, work } = news.kind === 'improved' ? news.solution : news.progress;
    this.spent = { seconds, work };
    if (news.kind === 'progress') {
      this.listeners.onProgress?.(news.progress);
    } else {
      this.best = news.solution;
      this.listeners.onImproved?.(news.solution);
    }
  };

  /** The worker holds back a solution that follows close on the last, and the run may end meanwhile. */
  finish(solution: Solution): void {
    if (!this.best || !haveSameLayouts(this.best, solution)) this.hear({ kind: 'improved', solution });
  }
}
