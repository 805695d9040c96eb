// What the user has changed in a job, and the job that comes of it.

import type { Goal, Job, Part, Pin, Ring, Rotations, Stock } from '../../../sdk/engine/types';
import { MILLIMETRES } from '../lengths';

/** A quantity of 0 leaves the part out. */
export type PartEdit = Pick<Part, 'id'> & Partial<Pick<Part, 'quantity' | 'rotations' | 'mirror'>>;

/** Lengths are in millimetres, since a job's units change when a file is added. */
export interface Edits {
  parts: PartEdit[];
  /** Parts that come from no file. */
  added: Part[];
  /** In place of the files' stock. */
  stock?: Stock[];
  /** `stock` is the page's own suggestion, for drawings that have none. */
  isStockSuggested?: boolean;
  goal?: Goal;
  gap?: number;
  margin?: number;
}

export const NO_EDITS: Edits = { parts: [], added: [] };
export const NO_JOB: Job = { version: 1, units: 'mm', gap: 0, margin: 0, stock: [], parts: [] };
export const QUARTER_TURNS: Rotations = [0, 90, 180, 270];

export const isRoll = (stock: Stock): boolean => stock.length === undefined && stock.outline === undefined;

/** Rounded, so that 48 inches are 48 again after a stay in millimetres. */
export const scaled = (length: number, factor: number): number =>
  factor === 1 ? length : Number((length * factor).toPrecision(14));

const scaledRing = (ring: Ring, factor: number): Ring =>
  ring.map((point) => point.map((value, axis) => (axis < 2 ? scaled(value, factor) : value)));

function scaledStock(stock: Stock, factor: number): Stock {
  if (factor === 1) return stock;
  const { length, width, outline, holes, zones } = stock;
  return {
    ...stock,
    ...(length !== undefined && { length: scaled(length, factor) }),
    ...(width !== undefined && { width: scaled(width, factor) }),
    ...(outline && { outline: scaledRing(outline, factor) }),
    ...(holes && { holes: holes.map((hole) => scaledRing(hole, factor)) }),
    ...(zones && { zones: zones.map((zone) => ({ ...zone, outline: scaledRing(zone.outline, factor) })) }),
  };
}

export const stockInMillimetres = ({ stock, units }: Job): Stock[] =>
  stock.map((kind) => scaledStock(kind, MILLIMETRES[units]));

/** `wanted`, or that with the first number that makes it new. */
export function freshId(wanted: string, taken: { id: string }[]): string {
  const ids = new Set(taken.map(({ id }) => id));
  let id = wanted;
  for (let number = 2; ids.has(id); number++) id = `${wanted} ${number}`;
  return id;
}

export function withPartEdit(edits: Edits, edit: PartEdit): Edits {
  const old = edits.parts.find(({ id }) => id === edit.id);
  return { ...edits, parts: [...edits.parts.filter((other) => other !== old), { ...old, ...edit }] };
}

/** The files' parts and then the added ones, as edited. */
export function allParts({ parts, units }: Job, edits: Edits): Part[] {
  const byId = new Map(edits.parts.map((edit) => [edit.id, edit]));
  const added = edits.added.map((part) => ({ ...part, outline: scaledRing(part.outline, 1 / MILLIMETRES[units]) }));
  return [...parts, ...added].map((part) => {
    const { quantity = part.quantity, rotations = part.rotations, mirror = part.mirror } = byId.get(part.id) ?? {};
    return byId.has(part.id) ? { ...part, quantity, rotations, mirror } : part;
  });
}

export function compose(read: Job, edits: Edits, pinned: Pin[]): Job {
  const factor = 1 / MILLIMETRES[read.units];
  const stock = edits.stock?.map((kind) => scaledStock(kind, factor)) ?? read.stock;
  const goal = edits.goal ?? read.goal;
  const suitsStock = !edits.stock || (goal === 'length') === stock.some(isRoll);
  return {
    ...read,
    goal: suitsStock ? goal : undefined,
    gap: edits.gap === undefined ? read.gap : scaled(edits.gap, factor),
    margin: edits.margin === undefined ? read.margin : scaled(edits.margin, factor),
    stock,
    parts: allParts(read, edits).filter(({ quantity }) => quantity !== 0),
    pinned,
  };
}

export type QuickShape = { length: number; width: number } | { diameter: number };

export function quickPart(shape: QuickShape, quantity: number, taken: Part[]): Part {
  const part = { quantity, mirror: false };
  if ('diameter' in shape) {
    const outline = [0, shape.diameter].map((x) => [x, 0, 1]);
    return { ...part, id: freshId('circle', taken), rotations: [0], outline };
  }
  const { length, width } = shape;
  const outline = [
    [0, 0],
    [length, 0],
    [length, width],
    [0, width],
  ];
  return { ...part, id: freshId('rectangle', taken), rotations: QUARTER_TURNS, outline };
}

/** A roll stands alone, and a suggestion gives way to anything that the user brings. */
export function withStockAdded(edits: Edits, job: Job, kinds: Stock[]): Edits {
  const present = edits.stock ?? stockInMillimetres(job);
  const stock = edits.isStockSuggested || [...present, ...kinds].some(isRoll) ? [] : [...present];
  for (const kind of kinds) stock.push({ ...kind, id: freshId(kind.id, stock) });
  return { ...edits, stock, isStockSuggested: false };
}
