// Lengths as people type and read them.

import type { Units } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { amount, size } from '../../shared/format';
import type { OpenProject } from '../project/project';
import { MILLIMETRES } from '../project/units';
import { editable, parseNumber } from './numbers';

/** In millimetres. */
export const FOOT = 304.8;

export const UNIT_OPTIONS: Option<Units>[] = [
  ['mm', 'Millimetres'],
  ['cm', 'Centimetres'],
  ['m', 'Metres'],
  ['in', 'Inches'],
];

const UNIT_WORDS: [words: RegExp, millimetres: number][] = [
  [/^(mm|millimet(re|er)s?)$/, 1],
  [/^(cm|centimet(re|er)s?)$/, 10],
  [/^(m|met(re|er)s?)$/, 1000],
  [/^("|''|in\.?|inch|inches)$/, 25.4],
  [/^('|ft\.?|foot|feet)$/, FOOT],
  [/^(yds?|yards?)$/, 3 * FOOT],
];

/** A decimal, a fraction, or a whole number and a fraction. */
function parseAmount(text: string): number {
  const [, whole = '0', above, below] = /^(?:(\d+)[ -]+)?(\d+) ?\/ ?(\d+)$/.exec(text) ?? [];
  return above === undefined ? parseNumber(text) : Number(whole) + Number(above) / Number(below);
}

/** In millimetres, or else what is wrong with the text. A bare number is in `unit`. */
export function parseLength(typed: string, unit: Units): number | string {
  const text = typed
    .replace(/[¼-¾⅐-⅞]/g, ' $&')
    .replace(/[″“”]/g, '"')
    .replace(/[′‘’´]/g, "'")
    .normalize('NFKC')
    .replace(/⁄/g, '/')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
  if (/^[-−–]/.test(text)) return 'A length cannot be negative.';
  const [, feet, rest = text] = /^(\d+) ?(?:'|ft\.?) ?-? ?(\d.*)$/.exec(text) ?? [];
  const [, figures = '', word = ''] = /^([\d.,/ -]*?) ?([^\d.,/ -].*)?$/.exec(rest) ?? [];
  if (/^[1-9]\d{0,2},\d{3}$/.test(figures))
    return `Type ${figures.replace(',', '')} or ${figures.replace(',', '.')}: with a comma it could be either.`;
  const usual = MILLIMETRES[feet === undefined ? unit : 'in'];
  const each = word === '' ? usual : UNIT_WORDS.find(([words]) => words.test(word))?.[1];
  const value = parseAmount(figures);
  if (!Number.isFinite(value)) return 'Type a length such as 12, 1,5, 3 cm or 1 1/2".';
  if (each === undefined) return `“${word}” is not a unit. Use mm, cm, m, in or ft.`;
  // Rounded, so that 12 inches are 304.8 mm to the last digit.
  return Number((value * each + Number(feet ?? 0) * FOOT).toPrecision(14));
}

/** Writes a job's lengths in the unit that the user has chosen. */
export class Ruler {
  /** From the job's units to those shown. */
  readonly scale: number;

  constructor(
    jobUnit: Units,
    readonly unit: Units = jobUnit,
  ) {
    this.scale = MILLIMETRES[jobUnit] / MILLIMETRES[unit];
  }

  static of({ job, project }: OpenProject): Ruler {
    return new Ruler(job.units, project.choices.units);
  }

  length(value: number): string {
    return `${amount(value * this.scale)} ${this.unit}`;
  }

  area(value: number): string {
    return `${amount(value * this.scale ** 2)} ${this.unit}²`;
  }

  size(length: number, width: number): string {
    return `${size(length * this.scale, width * this.scale)} ${this.unit}`;
  }

  /** For a field. Unlike the others it takes millimetres, as fields give them. */
  editable(millimetres: number | undefined): string {
    return editable(millimetres && Number((millimetres / MILLIMETRES[this.unit]).toPrecision(6)));
  }
}
