// The stock on which a drawing starts when it brings none.

import type { DrawingSummary, Job, Shapes, Stock } from '../../../sdk/engine/types';

/** In millimetres: common widths of cloth, and common laser beds and sheets. */
const ROLLS = [1500, 1800, 2200];
const SHEETS = [
  [300, 200],
  [600, 400],
  [1000, 500],
  [2000, 1000],
  [2500, 1250],
  [3000, 1500],
] as const;
/** A larger sheet is tried while the parts would cover more than this many. */
const MAX_SHEETS = 2;

/** In millimetres: a roll for garments, or else the smallest sheet that suits. If none fits, the page asks. */
export function suggestedStock(drawings: DrawingSummary[], job: Job, shapes: Shapes): Stock | undefined {
  const { parts, millimetresPerUnit: scale } = shapes;
  if (drawings.length === 0 || parts.length === 0) return undefined;
  if (drawings.some((drawing) => drawing.has_grain || drawing.sizes.length > 0)) {
    const width = ROLLS.find((width) => parts.every((part) => part.width * scale < width));
    return width === undefined ? undefined : { id: 'roll', width };
  }
  const area = parts.reduce((sum, part, index) => sum + part.area * (Number(job.parts[index]?.quantity) || 1), 0);
  const sheets = SHEETS.map(([length, width]) => ({ id: 'sheet', length, width }));
  const fitting = sheets.filter(({ length, width }) =>
    parts.every(
      (part) => Math.max(part.length, part.width) * scale < length && Math.min(part.length, part.width) * scale < width,
    ),
  );
  return fitting.find(({ length, width }) => area * scale ** 2 <= MAX_SHEETS * length * width) ?? fitting.at(-1);
}
