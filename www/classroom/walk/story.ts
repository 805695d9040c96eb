// What makes the lesson on one method: its job, its words, and how its steps are drawn.

import type { TemplateResult } from 'lit-html';

import type { Job, Part, Placement, Ring, Shapes, Step } from '../../../sdk/engine/types';
import { type Bounds, type Figure, type Ink, carried } from '../figure';
import type { Key } from '../notes';

/** One step of a run, with all that it takes to draw it. */
export interface Moment {
  step: Step;
  /** Of `step` among `steps`. */
  index: number;
  steps: Step[];
  settings: Record<string, string>;
  shapes: Shapes;
  figure: Figure;
  /** As much of it as is in sight. */
  stock: Bounds;
}

/** One of the method's settings that the class may change. The first choice is the default. */
export interface Knob {
  key: string;
  /** Its name in links, if the key is taken. */
  name?: string;
  label: string;
  choices: [value: string, text: string][];
}

export interface Story {
  method: string;
  /** With one stock. */
  job: Job;
  /** A budget in counted steps gives the same run on every machine. */
  work: number;
  /** The rest of the run is passed over. */
  mostSteps: number;
  settings?: Record<string, string>;
  knobs: Knob[];
  /** Whether the seed matters. */
  isRandom: boolean;
  /** Whether the steps are those of one search among several. */
  hasLanes?: boolean;
  idea: TemplateResult;
  keys: Key[];
  tasks: string[];
  /** Leaves out steps that only repeat a point. The glosses say so. */
  abridge?(steps: Step[]): Step[];
  /** Takes out of the solver's sentence what only its own manual explains. */
  reword?(text: string): string;
  /** What the step means, for a reader who is new to it. The solver's own sentence stands above. */
  gloss(moment: Moment): string;
  /** Everything on the stock. */
  draw(moment: Moment): Ink;
  /** Of roll, for a method whose steps do not say. */
  length?(moment: Moment): number;
  /** What the method has in mind, shown under the picture. */
  instruments?(moment: Moment): TemplateResult;
}

export const chosenOf = ({ candidates, chosen }: Step): Placement | undefined => candidates[chosen ?? -1]?.placement;

export const contoursOf = ({ regions }: Step, label: string): Ring[][] =>
  regions.filter((region) => region.label === label).map(({ contours }) => contours);

export const isSamePlace = (first: Placement, second: Placement): boolean =>
  first.part === second.part && first.x === second.x && first.y === second.y && first.rotation === second.rotation;

/** How far along the stock the boxes of some parts reach. */
export function endOf(shapes: Shapes, placements: (Placement | undefined)[]): number {
  const ends = placements.flatMap((placement) => {
    const shape = shapes.parts.find(({ id }) => id === placement?.part);
    if (!shape || !placement) return [];
    const { x, y, length, width } = shape;
    return [x, x + length].flatMap((side) => [y, y + width].map((edge) => carried([side, edge], placement)[0]));
  });
  return Math.max(0, ...ends);
}

/** From corners written as `x,y x,y …`. */
const ring = (corners: string): Ring => corners.split(' ').map((corner) => corner.split(',').map(Number));

export function part(
  id: string,
  quantity: number,
  rotations: Part['rotations'],
  outline: string,
  ...holes: string[]
): Part {
  return { id, quantity, rotations, mirror: false, outline: ring(outline), holes: holes.map(ring) };
}

/** On a roll, or with a `length` on one sheet. */
export function job({ width, length }: { width: number; length?: number }, parts: Part[]): Job {
  const stock = length === undefined ? { id: 'roll', width } : { id: 'sheet', width, length, quantity: 1 };
  return {
    version: 1,
    units: 'cm',
    goal: length === undefined ? 'length' : 'value',
    gap: 0,
    margin: 0,
    stock: [stock],
    parts,
  };
}
