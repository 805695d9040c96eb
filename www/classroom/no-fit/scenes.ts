// The shapes of the no-fit lesson: ready-made sets, and their form in a link.

import type { Point } from '../../shared/placement';
import type { Bounds } from '../figure/figure';
import { type Fields, type Link, numbersIn } from '../lesson/link';

export const EXTENT: Bounds = { left: 0, bottom: 0, right: 100, top: 62 };
export const CORNERS = { min: 3, max: 30 };

export const SHAPE_NAMES = ['fixed', 'moving', 'sheet'] as const;
export type ShapeName = (typeof SHAPE_NAMES)[number];

/** The moving shape's corners are measured from its reference point, which lies `at` a point of the figure. */
export type Scene = Record<ShapeName, Point[]> & { at: Point };

function parsePoints(text: string, min: number, max: number): Point[] | undefined {
  const numbers = numbersIn(text, EXTENT.right) ?? [];
  const count = numbers.length / 2;
  if (!Number.isInteger(count) || count < min || count > max) return undefined;
  return Array.from({ length: count }, (_, index) => numbers.slice(2 * index, 2 * index + 2) as Point);
}

const SHEET = '3,3,97,3,97,59,3,59';

/** As the fields of a link. */
export const PRESETS: Record<string, Record<keyof Scene, string>> = {
  'A corner and a triangle': {
    fixed: '40,18,70,18,70,28,52,28,52,44,40,44',
    moving: '-5,-4,10,-4,-5,9',
    sheet: SHEET,
    at: '22,34',
  },
  'A square and a triangle': {
    fixed: '44,21,64,21,64,41,44,41',
    moving: '-5,-4,10,-4,-5,9',
    sheet: SHEET,
    at: '22,34',
  },
  'A cave with a narrow mouth': {
    fixed: '36,14,76,14,76,48,36,48,36,34,42,34,42,43,70,43,70,19,42,19,42,28,36,28',
    moving: '0,-6,6,0,0,6,-6,0',
    sheet: SHEET,
    at: '18,31',
  },
  'A star on an offcut': {
    fixed: '52,22,66,26,58,38',
    moving: '0,9,-2,3,-8,3,-3,-1,-5,-7,0,-3,5,-7,3,-1,8,3,2,3',
    sheet: '3,3,80,3,97,22,90,59,44,59,34,46,3,52',
    at: '24,24',
  },
};

/** The preset of that name, or else the first, with whatever a link puts in its place. */
export function sceneOf(name: string, link?: Link): Scene {
  const preset = PRESETS[name] ?? Object.values(PRESETS)[0];
  const read = (key: keyof Scene, what: string, min: number, max: number) => {
    const parse = (text: string) => parsePoints(text, min, max);
    const fallback = parse(preset?.[key] ?? '') ?? [];
    return link?.read(key, `${what} within ${EXTENT.right} of 0`, parse, fallback) ?? fallback;
  };
  const { min, max } = CORNERS;
  const shape = (key: ShapeName) => read(key, `${min} to ${max} corners as x,y,x,y,…`, min, max);
  const [at = [0, 0]] = read('at', 'a point as x,y', 1, 1);
  return { fixed: shape('fixed'), moving: shape('moving'), sheet: shape('sheet'), at };
}

const asText = (coordinates: number[]) => coordinates.map((value) => +value.toFixed(4)).join();

export const fieldsOf = (scene: Scene): Fields =>
  Object.fromEntries(Object.entries(scene).map(([key, points]) => [key, asText(points.flat())]));
