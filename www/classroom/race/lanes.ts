// The runners of a race: what each has found, and the results as a table.

import type { Job, Shapes, Solution } from '../../../sdk/engine/types';

export interface Lane {
  method: string;
  status: 'waiting' | 'running' | 'finished' | 'stopped' | 'failed' | 'refused';
  /** Each better than the last. */
  finds: Solution[];
  /** How long it has run. */
  seconds: number;
  /** As the run ended, with its proof if it has one. */
  result?: Solution;
  /** Why it refused the job, or broke off. */
  reason?: string;
}

export interface Heat {
  job: Job;
  shapes: Shapes;
  name: string;
  seed: number;
  /** Such as `3 s`. */
  budget: string;
  threads: number;
  lanes: Lane[];
}

export const bestAt = ({ finds }: Lane, seconds = Infinity): Solution | undefined =>
  // The clock counts milliseconds, so a quick first layout can bear the time 0.
  seconds > 0 ? finds.findLast((find) => find.seconds <= seconds) : undefined;

const sumOf = (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0);

export const leftOut = ({ unplaced }: Solution): number => sumOf(unplaced.map(({ quantity }) => quantity));
export const sheetsOf = ({ layouts }: Solution): number => sumOf(layouts.map(({ repeat }) => repeat));
export const lengthOf = ({ layouts }: Solution): number => sumOf(layouts.map(({ repeat, length }) => repeat * length));

/** Those with the densest layout. Unless the goal is to choose parts, leaving one out loses to placing it. */
export function leaders({ lanes, shapes }: Heat, seconds?: number): Lane[] {
  const merit = (lane: Lane) => {
    const best = bestAt(lane, seconds);
    return best ? best.density - (shapes.goal === 'value' ? 0 : leftOut(best)) : -Infinity;
  };
  const most = Math.max(...lanes.map(merit));
  return lanes.filter((lane) => merit(lane) > most - 1e-5);
}

type Cell = string | number | undefined;

/** A spreadsheet would run text that starts like a formula. */
function field(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The mark at the start tells a spreadsheet that it is UTF-8. */
const csv = (rows: Cell[][]) => `\uFEFF${rows.map((row) => `${row.map(field).join()}\r\n`).join('')}`;

export function tableCsv({ job, shapes, name, seed, budget, threads, lanes }: Heat): string {
  const row = (lane: Lane): Record<string, Cell> => {
    const best = bestAt(lane);
    return {
      job: name,
      method: lane.method,
      budget,
      seed,
      threads,
      status: lane.status,
      density: best?.density,
      length: best && lengthOf(best),
      units: job.units,
      sheets: best && shapes.goal !== 'length' ? sheetsOf(best) : undefined,
      unplaced: best && leftOut(best),
      first_seconds: lane.finds[0]?.seconds,
      best_seconds: best?.seconds,
      seconds: best && lane.seconds,
      optimal: lane.result && String(lane.result.optimal),
      note: lane.reason,
    };
  };
  const rows = lanes.map(row);
  return csv([Object.keys(rows[0] ?? {}), ...rows.map((cells) => Object.values(cells))]);
}

export const curvesCsv = ({ lanes }: Heat): string =>
  csv([
    ['method', 'seconds', 'work', 'density'],
    ...lanes.flatMap(({ method, finds }) =>
      finds.map(({ seconds, work, density }) => [method, seconds, work, density]),
    ),
  ]);
