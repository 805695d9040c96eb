// Lengths are read as people type them.

import { expect, test } from 'vitest';

import { lengthParser } from '../../../www/app/ui/fields';
import { Ruler } from '../../../www/app/ui/lengths';

const parse = lengthParser(new Ruler('mm'), { mayBeZero: true });

test.each([
  ['1,5', 1.5],
  ['.5', 0.5],
  ['0,125 in', 3.175],
  ['1/8"', 3.175],
  ['1/4”', 6.35],
  ['1 1/2 in', 38.1],
  ['1-3/4 inch', 44.45],
  ['2½"', 63.5],
  ['3 cm', 30],
  [' 4MM ', 4],
  ['0.02m', 20],
  ['1\' 6"', 457.2],
  ['2 ft', 609.6],
])('%s is %d mm', (text, millimetres) => {
  expect(parse(text)).toBe(millimetres);
});

test.each([
  ['1,250', /1250 or 1\.250/],
  ['-3', /negative/],
  ['3 yen', /“yen” is not a unit/],
  ['1/0', /Type a length/],
  ['1 250', /Type a length/],
  ['1.2.3', /Type a length/],
  ['99999999 m', /limit/],
])('%s is refused', (text, words) => {
  expect(parse(text)).toMatch(words);
});
