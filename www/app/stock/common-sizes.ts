// The sizes in which rolls and sheets are commonly sold.

import type { Option } from '../../shared/controls';
import { Ruler } from '../ui/lengths';

/** In millimetres. One without a length is a roll. */
const SIZES: [name: string, width: number, length?: number][] = [
  ['A4', 210, 297],
  ['A3', 297, 420],
  ['Small laser bed', 200, 300],
  ['Laser bed', 400, 600],
  ['Laser sheet, 20 × 12 in', 304.8, 508],
  ['Large laser bed', 600, 900],
  ['Half board', 1220, 1220],
  ['Birch plywood', 1525, 1525],
  ['Board', 1220, 2440],
  ['Board, 8 × 4 ft', 1219.2, 2438.4],
  ['Chipboard', 2070, 2800],
  ['Small metal sheet', 1000, 2000],
  ['Medium metal sheet', 1250, 2500],
  ['Large metal sheet', 1500, 3000],
  ['Metal sheet, 10 × 5 ft', 1524, 3048],
  ['Vinyl roll, 24 in', 609.6],
  ['Narrow cloth', 1120],
  ['Cloth', 1500],
];

export function sizeOptions({ unit }: Ruler, withRolls: boolean): Option<string>[] {
  const ruler = new Ruler('mm', unit);
  return SIZES.filter(([, , length]) => withRolls || length !== undefined).map(([name, width, length]) => [
    name,
    `${name} (${length === undefined ? `roll, ${ruler.length(width)}` : ruler.size(length, width)})`,
  ]);
}

export function sizeNamed(name: string): [width: number | undefined, length: number | undefined] {
  const [, width, length] = SIZES.find(([other]) => other === name) ?? [];
  return [width, length];
}

const isNear = (one = 0, other = 0) => Math.abs(one - other) < 1e-6;

export const nameOfSize = (width?: number, length?: number): string | undefined =>
  SIZES.find((size) => isNear(size[1], width) && isNear(size[2], length))?.[0];
