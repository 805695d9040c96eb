// How the package's functions fail.

import { Refusal } from '../engine/errors.js';
import type { NoQuote, Quote, QuoteOutcome, Solution, UnplacedPart } from '../engine/types.js';

export { Crash, Refusal } from '../engine/errors.js';

/** An order with a part that finds no place has no price. */
export class NoPrice extends Refusal {
  override name = 'NoPrice';
  readonly unplaced: UnplacedPart[];
  /** The nest of the other parts. */
  readonly solution: Solution;

  constructor({ unplaced, solution }: NoQuote) {
    const parts = unplaced.map(({ part, quantity, reason }) => `${quantity} of ${JSON.stringify(part)} (${reason})`);
    super(`There is no price, since these cannot be placed: ${parts.join('; ')}.`);
    this.unplaced = unplaced;
    this.solution = solution;
  }
}

export function requirePrice(outcome: QuoteOutcome): Quote {
  if ('unplaced' in outcome) throw new NoPrice(outcome);
  return outcome;
}
