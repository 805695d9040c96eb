// The data of the calls that only the workbench and the classroom make.

import type { DrawingSummary, Fault, LayerFound, Notice, Outline, Placement, Ring, Solution } from './types';

/** A drawing as it is drawn, whether or not it gives any part. */
export interface DrawingPreview {
  /** The box around all its lines, in millimetres with y upwards. Paths are measured from `x` and `y`. */
  x: number;
  y: number;
  length: number;
  width: number;
  summary: DrawingSummary;
  /** The lines of each layer, colour and role, to be stroked. */
  strokes: (Omit<LayerFound, 'count'> & { lines: Outline })[];
  notes: Notice[];
  /** Why it gives no part under these settings. */
  refusal?: Notice;
}

export type PolygonInput = Ring | { outline: Ring; holes?: Ring[] };

/** The shortest move that ends an overlap. */
export interface MinimumTranslation {
  depth: number;
  /** Of length 1. */
  direction: [number, number];
}

/** Where the origin of a moving shape may lie. Each list of rings is to be filled by the even-odd rule. */
export interface NoFitRegions {
  /** Within these it overlaps the fixed shape. */
  noFit: Ring[];
  /** Within these it lies inside the container; empty if it is too large, or if there is no container. */
  innerFit: Ring[];
  /** At the offset: out of the fixed shape, if it overlaps. */
  overlap?: MinimumTranslation;
  /** At the offset: back into the container, if it sticks out and could fit. */
  outside?: MinimumTranslation;
}

/** A placement, by its positions in a solution. */
export interface PlacementIndex {
  layout: number;
  index: number;
}

/** The part that had `seat` when it was grabbed now lies at `placement` on `layout`. */
export interface PartMove {
  seat: PlacementIndex;
  layout: number;
  placement: Placement;
}

export interface DragFrame {
  /** While it is `sought`, another call with the same place goes on with the search. */
  room: 'found' | 'sought' | 'none';
  /** The held part first, then every other that is not where it was. */
  shifts: PartMove[];
}

/** What a hand edit leaves. */
export interface DragResult {
  solution: Solution;
  /** On true outlines; none means that the solution is valid. */
  faults: Fault[];
  /** Where the held part is in `solution`. */
  held: PlacementIndex;
}

/** A solution's rank and figures, by the objective that the search itself uses. */
export interface Totals {
  /** Lexicographic, and smaller is better. Entries within 1e-11 of each other, relatively, tie. */
  score: number[];
  sheets: number;
  cost: number;
  value: number;
  placed: number;
  density: number;
  density_to_last_cut: number;
  /** Of each layout. */
  densities: number[];
}
