// Numbers as they stand in a field.

import { rounded } from '../../shared/format';

/** Without the noise that a change of units leaves. */
export const editable = (value: number | undefined): string => (value === undefined ? '' : rounded(value, 10));

/** Takes a decimal comma, but gives NaN for "1,250", which could mean two things. */
export function parseNumber(text: string): number {
  const isPlain = /^(\d+[.,]?\d*|[.,]\d+)$/.test(text) && !/^[1-9]\d{0,2},\d{3}$/.test(text);
  return isPlain ? Number(text.replace(',', '.')) : NaN;
}
