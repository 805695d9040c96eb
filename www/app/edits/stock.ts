// Edits of the stock. Lengths are in millimetres.

import type { Part, Stock } from '../../../sdk/engine/types';
import { isRoll, unusedId } from '../project/job';
import type { JobEdits, OpenProject } from '../project/project';
import { stockInMillimetres } from '../project/units';
import { type Edit, editJob } from './edit';
import { withPartEdit } from './parts';

/** A new field of `Part` alone does not compile until it is named here. Those that stock has too are carried over. */
const PART_ONLY: Record<Exclude<keyof Part, keyof Stock>, true> = {
  drawing: true,
  min_grade: true,
  mirror: true,
  rotations: true,
  value: true,
};

const stockOf = ({ project, job }: OpenProject) => project.edits.stock ?? stockInMillimetres(job);
const asChosen = (stock: Stock[]): Partial<JobEdits> => ({ stock, isStockSuggested: false });

/** The engine nests on one roll, or else on sheets and offcuts. */
const canShareJob = (one: Stock, other: Stock) => !isRoll(one) && !isRoll(other);

/** `added` gets ids of its own, and displaces what cannot be in one job with it. */
export function mergeStock(present: Stock[], added: Stock[]): Stock[] {
  const stock = present.filter((old) => added.every((type) => canShareJob(old, type)));
  for (const type of added) stock.push({ ...type, id: unusedId(type.id, stock) });
  return stock;
}

/** A suggestion gives way to anything that the user brings. */
const withAdded = (open: OpenProject, added: Stock[]) =>
  asChosen(mergeStock(open.project.edits.isStockSuggested ? [] : stockOf(open), added));

export const addStock = (added: Stock[]): Edit => editJob('Add stock', (_, open) => withAdded(open, added));

export const replaceStock = (stock: Stock[]): Edit => editJob('Change stock', () => asChosen(stock));

export const resetStock = (): Edit => editJob('Reset stock', () => ({ stock: undefined, isStockSuggested: false }));

/** `change` gives nothing to remove the stock type. Its pins follow a change of its id. */
export const changeStock = (index: number, change: (type: Stock) => Stock | undefined): Edit => ({
  name: 'Change stock',
  apply(open) {
    const { project } = open;
    const old = stockOf(open)[index];
    if (!old) return project;
    const changed = change(old);
    const stock = stockOf(open).toSpliced(index, 1, ...(changed ? [changed] : []));
    const pins = project.pins.map((pin) => (changed && pin.stock === old.id ? { ...pin, stock: changed.id } : pin));
    return { ...project, edits: { ...project.edits, ...asChosen(stock) }, pins };
  },
});

/** Without a length it is a roll. Only the page's own names follow that, so that a roll is not called a sheet. */
export function resized(type: Stock, width: number | undefined, length: number | undefined): Stock {
  const id = ['roll', 'sheet'].includes(type.id) ? (length === undefined ? 'roll' : 'sheet') : type.id;
  return { ...type, id, width, length, ...(length === undefined && { quantity: undefined, cost: undefined }) };
}

/** The part becomes an offcut, and is no longer cut. */
export const useAsStock = (id: string): Edit =>
  editJob('Use part as stock', ({ parts }, open) => {
    const part = open.rows.find((row) => row.part.id === id)?.part;
    if (!part) return {};
    const shared = Object.fromEntries(Object.entries(part).filter(([field]) => !(field in PART_ONLY)));
    const stock = stockInMillimetres({ ...open.job, stock: [{ ...shared, id, quantity: Number(part.quantity) || 1 }] });
    return { ...withAdded(open, stock), parts: withPartEdit(parts, { id, quantity: 0 }) };
  });
