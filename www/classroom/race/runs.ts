// The state of a race: one run for each method, with what it has found.

import type { Job, Shapes, Solution } from '../../../sdk/engine/types';
import { sum } from '../../shared/math';

export interface Run {
  method: string;
  status: 'waiting' | 'running' | 'finished' | 'stopped' | 'failed' | 'refused';
  /** Each better than the last. */
  improvements: Solution[];
  /** How long it has run. */
  seconds: number;
  /** As the run ended, with its proof if it has one. */
  result?: Solution;
  /** Why it refused the job, or broke off. */
  reason?: string;
}

export interface Race {
  job: Job;
  shapes: Shapes;
  name: string;
  seed: number;
  /** Such as `3 s`. */
  budget: string;
  threads: number;
  runs: Run[];
}

export const bestAt = ({ improvements }: Run, seconds = Infinity): Solution | undefined =>
  // The clock counts milliseconds, so a quick first layout can bear the time 0.
  seconds > 0 ? improvements.findLast((solution) => solution.seconds <= seconds) : undefined;

export const unplacedCount = ({ unplaced }: Solution): number => sum(unplaced.map(({ quantity }) => quantity));
export const sheetCount = ({ layouts }: Solution): number => sum(layouts.map(({ repeat }) => repeat));
export const totalLength = ({ layouts }: Solution): number => sum(layouts.map(({ repeat, length }) => repeat * length));

/** Those with the densest layout. Unless the goal is to choose parts, leaving one out loses to placing it. */
export function leaders({ runs, shapes }: Race, seconds?: number): Run[] {
  const score = (run: Run) => {
    const best = bestAt(run, seconds);
    return best ? best.density - (shapes.goal === 'value' ? 0 : unplacedCount(best)) : -Infinity;
  };
  const highest = Math.max(...runs.map(score));
  return runs.filter((run) => score(run) > highest - 1e-5);
}
