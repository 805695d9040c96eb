// Runs a race's methods in turn.

import type { Engine } from '../../../sdk/engine/engine';
import { Refusal } from '../../../sdk/engine/errors';
import type { RunOptions, Solution } from '../../../sdk/engine/types';
import { capitalised } from '../../shared/format';
import type { Race, Run } from './runs';

export type RaceEngine = Pick<Engine, 'warmUp' | 'nest'>;

/** A method's refusal without its place in the job's file and its remedy, which are for the command line. */
function plainReason(message: string, method: string): string {
  const [, cause] = RegExp(`^(?:\\S+: )?(.*?the method ${method}\\b.*?\\.)(?: [A-Z]|$)`).exec(message) ?? [];
  const reason = cause?.replace(`the method ${method}`, 'it') ?? message;
  return capitalised(reason);
}

async function runMethod(engine: RaceEngine, race: Race, run: Run, limit: RunOptions, signal: AbortSignal) {
  const onProgress = ({ seconds }: { seconds: number }) => (run.seconds = Math.max(run.seconds, seconds));
  const onImproved = (solution: Solution) => {
    run.improvements.push(solution);
    onProgress(solution);
  };
  Object.assign(run, { status: 'running', improvements: [], seconds: 0 });
  try {
    const options = { ...limit, method: run.method, seed: race.seed, signal, onImproved, onProgress };
    const { solution, crash, threads } = await engine.nest(race.job, options);
    if (solution) onProgress(solution);
    if (threads > 0) race.threads = threads;
    if (crash) Object.assign(run, { status: 'failed', reason: `The engine broke off (${crash.message}).` });
    else if (!signal.aborted) Object.assign(run, { status: 'finished', result: solution });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    Object.assign(run, { status: 'refused', reason: plainReason(error.message, run.method) });
  }
}

/** A method that is stopped may still report a layout, so the race is final only once this has settled. */
export async function runRace(engine: RaceEngine, race: Race, limit: RunOptions, stop: AbortSignal): Promise<void> {
  try {
    // Or the first method alone would wait for the code to be compiled.
    await engine.warmUp(stop);
    for (const run of race.runs) if (!stop.aborted) await runMethod(engine, race, run, limit, stop);
  } catch (error) {
    if (!stop.aborted) throw error;
  } finally {
    for (const run of race.runs) if (run.status === 'waiting' || run.status === 'running') run.status = 'stopped';
  }
}
