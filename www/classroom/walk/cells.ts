// Paints outlines as the square cells in which the raster methods see them.

import { svg } from 'lit-html';

import type { Placement, Ring, Shapes } from '../../../sdk/engine/types';
import { type Bounds, type Ink, type Point, colourOf, pathOf } from '../figure';

/** Pixels along a cell's side: enough to notice a sliver. */
const FINENESS = 8;
/** Out of 255. Less is the blur of an edge that only touches the cell. */
const LEAST_INK = 12;
const WAVES = 12;

/** The columns and rows of the cells that `paint` leaves any ink in. */
function inkedCells(stock: Bounds, side: number, paint: (pen: OffscreenCanvasRenderingContext2D) => void): Point[] {
  const [columns, rows] = [Math.ceil(stock.right / side), Math.ceil(stock.top / side)];
  const [width, height] = [columns * FINENESS, rows * FINENESS];
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!pen) return [];
  pen.scale(FINENESS / side, FINENESS / side);
  paint(pen);
  const { data } = pen.getImageData(0, 0, width, height);
  const inked = new Set<number>();
  for (let pixel = 0; pixel < width * height; pixel++) {
    if ((data[4 * pixel + 3] ?? 0) < LEAST_INK) continue;
    inked.add(Math.floor(pixel / width / FINENESS) * columns + Math.floor((pixel % width) / FINENESS));
  }
  return [...inked].map((cell) => [cell % columns, Math.floor(cell / columns)]);
}

const squares = (cells: Point[], side: number) =>
  cells.map(([column, row]) => `M${column * side} ${row * side}h${side}v${side}h${-side}z`).join('');

export function grid({ right, top }: Bounds, side: number): Ink {
  const lines = (extent: number, line: (at: number) => string) =>
    Array.from({ length: Math.ceil(extent / side) }, (_, index) => line(index * side)).join('');
  return svg`<path class="grid" d=${lines(right, (x) => `M${x} 0V${top}`) + lines(top, (y) => `M0 ${y}H${right}`)} />`;
}

const bitmaps = new WeakMap<Placement, Ink>();

/** The cells that a part touches, in its colour. */
export function bitmap(placement: Placement, shapes: Shapes, stock: Bounds, side: number): Ink {
  const index = shapes.parts.findIndex(({ id }) => id === placement.part);
  const shape = shapes.parts[index];
  if (!shape || bitmaps.has(placement)) return bitmaps.get(placement);
  const cells = inkedCells(stock, side, (pen) => {
    pen.translate(placement.x, placement.y);
    pen.rotate((placement.rotation * Math.PI) / 180);
    pen.scale(placement.mirrored ? -1 : 1, 1);
    pen.translate(shape.x, shape.y);
    pen.fill(new Path2D(shape.outline.path), 'evenodd');
  });
  const ink = svg`<path class="bitmap" d=${squares(cells, side)} fill=${colourOf(index)} />`;
  bitmaps.set(placement, ink);
  return ink;
}

/** A hole that the solver found, filling up from one cell outwards. */
export function flood(contours: Ring[], stock: Bounds, side: number): { ink: Ink; size: number; middle?: Point } {
  const cells = inkedCells(stock, side, (pen) => pen.fill(new Path2D(pathOf(contours)), 'evenodd'));
  const dry = new Set(cells.map(String));
  const isDry = (cell: Point) => dry.has(String(cell));
  const around = ([x, y]: Point): Point[] => [
    [x + 1, y],
    [x - 1, y],
    [x, y + 1],
    [x, y - 1],
  ];
  const inland = cells.filter((cell) => around(cell).every(isDry));
  const mean = (axis: 0 | 1) => cells.reduce((sum, cell) => sum + cell[axis], 0) / cells.length;
  const [meanX, meanY] = [mean(0), mean(1)];
  const distance = ([x, y]: Point) => Math.hypot(x - meanX, y - meanY);
  const [middle] = (inland.length > 0 ? inland : cells).toSorted((first, second) => distance(first) - distance(second));
  const fronts: Point[][] = [];
  for (let front = cells.slice(0, 1); front.length > 0; front = front.flatMap(around)) {
    front = front.filter((cell) => dry.delete(String(cell)));
    fronts.push(front);
  }
  const pace = Math.max(WAVES, fronts.length);
  const wave = (front: Point[], index: number) =>
    svg`<path class="wave" d=${squares(front, side)} style="--late: ${index / pace}" />`;
  return {
    ink: fronts.map(wave),
    size: cells.length,
    middle: middle && [(middle[0] + 0.5) * side, (middle[1] + 0.5) * side],
  };
}
