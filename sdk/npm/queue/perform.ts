// Does one task of the queue.

import type { Engine } from '../../engine/engine.js';
import type { NoQuote } from '../../engine/types.js';
import * as calls from '../calls.js';
import { NoPrice, Refusal } from '../errors.js';
import type { SearchOptions } from '../options.js';
import { type NestAnswer, type Task, decodeFile } from './tasks.js';

/** That a part finds no place, or is too fine to cut, is an answer, not a failure. */
function noPrice(error: unknown): NoQuote {
  if (!(error instanceof NoPrice)) throw error;
  const { unplaced, uncuttable, solution } = error;
  return { version: 1, unplaced, uncuttable, solution };
}

export async function perform(engine: Engine, task: Task, options: SearchOptions): Promise<unknown> {
  switch (task.call) {
    case 'nest': {
      const solution = await calls.nest(engine, task.job, { ...task.budget, ...options });
      const { score } = await engine.totals(await calls.validateJob(engine, task.job), solution);
      return { solution, rank: score } satisfies NestAnswer;
    }
    case 'quote':
      return calls.quote(engine, task.job, task.prices, options).catch(noPrice);
    case 'quoteOrder':
      return calls.quoteOrder(engine, task.order, task.files.map(decodeFile), task.catalogue, options).catch(noPrice);
    case 'verify':
      return calls.verify(engine, task.order, task.files.map(decodeFile), task.catalogue, { signal: options.signal });
    default:
      throw new Refusal('This worker does not know the task. Run the same release everywhere.');
  }
}
