// Runs one search, and passes on its layouts at a pace that leaves the page free.

import type { Engine, NestOptions, Outcome } from '../../../sdk/engine/engine';
import type { Job } from '../../../sdk/engine/types';
import type { Nest } from '../project/project';
import { extendCurve } from '../results/nest';

/** A search can improve hundreds of times a second, which nobody could follow. */
const SHOW_INTERVAL_MS = 100;

/** `show` gets the last layout before this resolves or rejects. */
export async function runSearch(
  engine: Engine,
  job: Job,
  start: Nest | undefined,
  options: NestOptions,
  show: (nest: Nest) => void,
): Promise<Outcome> {
  let curve = start?.curve ?? [];
  const earlierSeconds = curve.at(-1)?.[0] ?? 0;
  let best: Pick<Nest, 'solution' | 'totals'> | undefined = start;
  let shown = best;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const showBest = () => {
    if (!best || best === shown) return false;
    shown = best;
    curve = extendCurve(curve, [earlierSeconds + best.solution.seconds, best.totals.density_to_last_cut]);
    show({ ...best, curve, faults: [] });
    return true;
  };
  const showAndWait = () => {
    timer = showBest() ? setTimeout(showAndWait, SHOW_INTERVAL_MS) : undefined;
  };

  const began = performance.now();
  try {
    const outcome = await engine.nest(job, {
      ...options,
      start: start?.solution,
      onImproved(solution, totals) {
        best = { solution, totals };
        if (timer === undefined) showAndWait();
      },
    });
    // For the browser's profiler and the benchmark.
    performance.clearMeasures('nest');
    performance.measure('nest', { start: began, detail: { memoryBytes: outcome.memoryBytes } });
    // It has the layouts that were reported last, with the time and the proof of the whole search.
    if (best && outcome.solution) best = { solution: outcome.solution, totals: best.totals };
    return outcome;
  } finally {
    clearTimeout(timer);
    showBest();
  }
}
