// The figures of a nest and of an exact method's proof, as text.

import type { Solution } from '../../../sdk/engine/types';
import { amount, counted, percent } from '../../shared/format';
import { sum } from '../../shared/math';
import type { Nest, OpenProject } from '../project/project';
import type { State } from '../store/state';
import { Ruler } from '../ui/lengths';

export type Figure = [label: string, text: string | undefined, note?: string | false];

const hasPrices = ({ job }: OpenProject) => job.stock.some((stock) => stock.cost !== undefined);

/** A length, a value or a cost, which is an area where there are no prices. */
function objectiveText(open: OpenProject, value: number): string {
  const { goal } = open.shapes;
  if (goal === 'length') return Ruler.of(open).length(value);
  return goal === 'value' || hasPrices(open) ? amount(value) : Ruler.of(open).area(value);
}

const optimality = (solution: Solution | undefined) =>
  solution?.optimal ? 'optimal' : solution?.optimal_on_grid ? 'optimal on its grid' : undefined;

/** The goal's own figure carries what has been proven about it. */
function goalFigures(open: OpenProject, nest: Nest | undefined): Figure[] {
  const { goal, stock } = open.shapes;
  const { solution, totals, faults = [] } = nest ?? {};
  const verdict = faults.length > 0 ? 'not valid' : optimality(solution);
  const bound = solution?.bound;
  const proof = verdict ?? (bound !== undefined && `bound ${objectiveText(open, bound)}`);
  const sheets: Figure = ['Sheets', totals && amount(totals.sheets)];
  if (goal === 'length') return [['Length', solution && objectiveText(open, solution.layouts[0]?.length ?? 0), proof]];
  if (goal === 'value') return [['Value', totals && amount(totals.value), proof], sheets];
  if (hasPrices(open)) return [sheets, ['Cost', totals && amount(totals.cost), proof]];
  // Without prices the cost is an area, which says most as a number of sheets.
  const sheetCost = stock.length === 1 ? stock[0]?.cost : undefined;
  const leastSheets = sheetCost && bound !== undefined ? `bound ${amount(Math.ceil(bound / sheetCost - 1e-6))}` : proof;
  return [[sheets[0], sheets[1], verdict ?? leastSheets]];
}

export function nestFigures(open: OpenProject, { nest, progress, threads }: State): Figure[] {
  const missing = sum(nest?.solution.unplaced.map(({ quantity }) => quantity) ?? []);
  const seconds = (progress ?? nest?.solution)?.seconds;
  return [
    ...goalFigures(open, nest),
    ['Density', nest && percent(nest.solution.density)],
    ['Parts', nest && amount(nest.totals.placed), missing > 0 && `${amount(missing)} not placed`],
    ['Time', seconds?.toFixed(1).concat(' s'), threads > 0 && seconds !== undefined && counted(threads, 'thread')],
  ];
}

/** The state of an exact method's search: live while it runs, and as it ended after that. */
export function proofFigures(open: OpenProject, { nest, progress }: State) {
  const live = progress?.proof;
  const ended = progress || nest?.solution.nodes === undefined ? undefined : nest.solution;
  const { gap, nodes = 0 } = live ?? ended ?? {};
  if (!live && !ended) return undefined;
  const isOnGrid = live?.on_grid ?? ended?.bound_on_grid !== undefined;
  const text = (value: number | undefined) => (value === undefined ? undefined : objectiveText(open, value));
  const figures: Figure[] = [
    ['Incumbent', text(live ? live.incumbent : ended?.layouts[0]?.length)],
    [isOnGrid ? 'Bound on the grid' : 'Bound', text(live?.bound ?? ended?.bound_on_grid ?? ended?.bound)],
    // Rounded up, so that only a closed gap shows 0.
    ['Gap', gap === undefined ? undefined : `${(Math.max(0, Math.ceil(gap * 1e4 - 1e-6)) / 100).toFixed(2)} %`],
    ['Nodes', amount(nodes)],
  ];
  const proven = optimality(ended);
  const status = live ? 'Searching for a proof' : proven ? `Proven ${proven}` : 'Not proven optimal';
  return { status, isProven: proven !== undefined, figures };
}
