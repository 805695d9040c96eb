// Which of several solutions of a job is the best, by the measure of the search itself.

import type { Figures, Shapes, Solution } from '../../engine/types.js';
import type { Ranked } from './tasks.js';

/** The same costs, added in another order, differ by less than this share. */
const ROUNDING = 1e-11;

/** The area left out, the goal's figure, then the shortest used length. */
export function rankOf(solution: Solution, figures: Figures, { goal, parts }: Shapes): number[] {
  const areas = new Map(parts.map(({ id, area }) => [id, area]));
  const missing = solution.unplaced.reduce((sum, { part, quantity }) => sum + quantity * (areas.get(part) ?? 0), 0);
  return [missing, { length: figures.length, sheets: figures.cost, value: -figures.value }[goal], figures.length];
}

function isBetter(one: Ranked, other: Ranked): boolean {
  for (const [index, own] of one.rank.entries()) {
    const rival = other.rank[index] ?? own;
    if (Math.abs(own - rival) > ROUNDING * Math.max(Math.abs(own), Math.abs(rival))) return own < rival;
  }
  return false;
}

/** The lowest seed wins a tie, so that it does not matter who finished first. */
export function bestOf(answers: Ranked[]): Solution {
  const bySeed = answers.toSorted((one, other) => one.solution.seed - other.solution.seed);
  return bySeed.reduce((best, next) => (isBetter(next, best) ? next : best)).solution;
}
