// The data that crosses to and from the Rust core. Jobs and solutions have the shape of their JSON files.

/** `[x, y]`, or `[x, y, bulge]` to start an arc. */
export type Ring = number[][];
export type Units = 'mm' | 'cm' | 'm' | 'in';
export type Goal = 'length' | 'sheets' | 'value';
export type Rotations = number[] | 'free';

export interface Part {
  id: string;
  outline: Ring;
  holes?: Ring[];
  quantity: number | 'unlimited';
  rotations: Rotations;
  mirror: boolean;
  value?: number;
  min_grade?: number;
  /** Its curves, layers, marks and text, as drawn. */
  drawing?: object;
}

export interface Stock {
  id: string;
  length?: number;
  width?: number;
  outline?: Ring;
  holes?: Ring[];
  zones?: { outline: Ring; grade: number }[];
  quantity?: number;
  cost?: number;
}

export interface Placement {
  part: string;
  x: number;
  y: number;
  rotation: number;
  mirrored: boolean;
}

/** Pins with the same `stock` and `sheet` lie on the same sheet. */
export interface Pin extends Placement {
  stock: string;
  sheet: number;
}

/** As the core writes it, with every default stated. */
export interface Job {
  version: number;
  name?: string;
  units: Units;
  goal?: Goal;
  gap: number;
  margin: number;
  stock: Stock[];
  parts: Part[];
  pinned?: Pin[];
}

export interface Layout {
  stock: string;
  repeat: number;
  length: number;
  placements: Placement[];
}

export interface Solution {
  version: number;
  method: string;
  seed: number;
  seconds: number;
  first_seconds?: number;
  work: number;
  layouts: Layout[];
  unplaced: { part: string; quantity: number; reason: string }[];
  density: number;
  optimal: boolean;
  bound?: number;
  bound_on_grid?: number;
  optimal_on_grid?: boolean;
  gap?: number;
  nodes?: number;
  details?: Record<string, number>;
}

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** What overrides the files. Lengths are in millimetres. */
export interface JobSettings {
  /** Of a roll. At most one of `width`, `sheet` and `stock` may be given. */
  width?: number;
  sheet?: { length: number; width: number };
  stock?: InputFile;
  gap?: number;
  margin?: number;
  rotations?: Rotations;
  mirror?: boolean;
  /** What one unit of every drawing is, whatever the drawings say. */
  drawing_units?: DrawingUnit;
  /** By the name of a layer, or by a colour as `#rrggbb`. */
  layers?: Record<string, Role>;
  /** How many garments of each size. */
  sizes?: Record<string, number>;
  /** Pieces with a grain line all point one way. */
  nap?: boolean;
  /** Degrees by which a piece may lie off its grain. */
  tilt?: number;
}

export type DrawingUnit = Units | 'ft' | 'pt' | 'px';
export type Role = 'cut' | 'engrave' | 'ignore' | 'stock';

/** The lines of one drawing that share a layer, a colour and a role. */
export interface LayerFound {
  layer?: string;
  colour?: string;
  role: Role;
  hidden: boolean;
  count: number;
}

export interface DrawingSummary {
  file: string;
  /** It has no name if its scale is not that of a known unit. */
  unit: { millimetres: number; name?: DrawingUnit; assumed: boolean };
  layers: LayerFound[];
  sizes: { name: string; pieces: number; count: number }[];
  has_grain: boolean;
}

export interface Reading {
  job: Job;
  notices: string[];
  /** Why each file that is not in the job was refused. */
  refused: string[];
  drawings: DrawingSummary[];
}

export type ExportFormat = 'json' | 'svg' | 'dxf' | 'hpgl' | 'csv' | 'html';

export interface ExportOptions {
  format?: ExportFormat;
  /** A file for each layout, in place of one for all. */
  per_sheet?: boolean;
  /** The width of the cut, in millimetres. */
  kerf?: number;
  /** Leaves out the stock's outline and the captions. */
  parts_only?: boolean;
}

export interface Export {
  /** A file's `suffix` tells its name from the others'. */
  files: { suffix: string; extension: string; media_type: string; text: string }[];
  notices: string[];
}

/** One key that a method takes in `RunOptions.settings`. */
export interface Setting {
  key: string;
  summary: string;
  values:
    | { kind: 'choice'; choices: string[] }
    | { kind: 'number'; least: number; most: number; whole: boolean }
    | { kind: 'boolean' };
  default?: string;
}

export interface Method {
  name: string;
  summary: string;
  settings: Setting[];
}

/** One decision of a method, in the coordinates of the stock. */
export interface Step {
  /** Such as `place`; each method's page lists its own. */
  action: string;
  text: string;
  stock: string;
  /** What lay on the stock before the decision. */
  placed: Placement[];
  candidates: { placement: Placement; score: number; refused?: string }[];
  /** The index of the candidate that was taken. */
  chosen?: number;
  /** Areas that explain it, to be filled by the even-odd rule. */
  regions: { label: string; contours: Ring[] }[];
  /** The length of roll that the method is working with. */
  length?: number;
  dots: { label: string; points: [number, number][] }[];
  circles: { x: number; y: number; radius: number; added: boolean }[];
  /** Between two of `placed`, by index. */
  links: { first: number; second: number; weight: number; depth: number }[];
  /** The node of a branch-and-bound tree that this step settles. */
  node?: { id: number; parent?: number; outcome: string; value?: number; bound: number; incumbent?: number };
}

export interface Report {
  faults: { kind: string; message: string }[];
}

export interface RunOptions {
  /** The default is 10. */
  seconds?: number;
  /** A budget in counted steps, in place of `seconds`: it gives the same layouts everywhere. */
  work?: number;
  seed?: number;
  /** The default is `auto`. */
  method?: string;
  /** The method's own settings. */
  settings?: Record<string, string>;
  /** A solution of the same job to go on from. */
  start?: Solution;
}

export interface Progress {
  /** Of the budget, from 0 to 1. */
  share: number;
  seconds: number;
  work: number;
  threads: number;
  /** Only from a method that searches for a proof. */
  proof?: { incumbent?: number; bound: number; gap?: number; nodes: number; on_grid: boolean };
}

/** SVG path data with y upwards, measured from its owner's corner so that single precision is enough. */
export interface Outline {
  path: string;
}

/** `x` and `y` are the least corner of the box around it, in the job's coordinates. */
interface Shape {
  id: string;
  x: number;
  y: number;
  width: number;
}

/** Placed as a part is: mirrored, turned, then moved to `x` and `y` from its owner's corner. */
export interface Lettering {
  text: string;
  x: number;
  y: number;
  /** The size of the font. */
  size: number;
  anchor: 'start' | 'middle' | 'end';
  rotation: number;
  mirrored: boolean;
}

/** What is drawn on a part. */
export interface Marks {
  lines: Outline;
  /** Each for the even-odd rule. */
  areas: Outline[];
  /** One for each line of text. */
  texts: Lettering[];
}

export interface PartShape extends Shape {
  length: number;
  /** With its holes, for the even-odd rule. */
  outline: Outline;
  marks?: Marks;
  area: number;
  value: number;
}

/** A roll has no length, area or cost; only an offcut or a hide has an outline. */
export interface StockShape extends Shape {
  length?: number;
  outline?: Outline;
  holes: Outline[];
  zones: Outline[];
  area?: number;
  cost?: number;
}

/** What it takes to draw a job and to sum up its solutions, in the job's order. */
export interface Shapes {
  goal: Goal;
  millimetresPerUnit: number;
  parts: PartShape[];
  stock: StockShape[];
}
