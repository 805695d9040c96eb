// What the lessons on the two raster methods share.

import { svg } from 'lit-html';

import type { Placement } from '../../../sdk/engine/types';
import type { Ink } from '../figure';
import type { Key } from '../notes';
import { bitmap, grid } from '../walk/cells';
import type { Knob, Moment } from '../walk/story';

export const CELL_KNOB: Knob = {
  key: 'resolution',
  label: 'Side of a cell',
  choices: [
    ['1', '1 cm'],
    ['2', '2 cm: coarse'],
    ['0.5', '0.5 cm: fine'],
  ],
};

export const BITMAP_KEY: Key = [
  svg`<path class="bitmap" d="M-12 -9h8v6h8v6h8v6h-24z" fill="#eedd88" /><path class="part" d="M-12 -9L12 9h-24z" fill="#eedd88" />`,
  'A part, and the cells that it takes up',
];

export const cellOf = ({ settings }: Moment): number => Number(settings.resolution);

/** Parts over their cells, with the grid's lines. */
export function board(moment: Moment, placements: Placement[]): Ink {
  const { figure, shapes, stock } = moment;
  const side = cellOf(moment);
  return [
    placements.map((placement) => bitmap(placement, shapes, stock, side)),
    figure.parts(placements),
    grid(stock, side),
  ];
}
