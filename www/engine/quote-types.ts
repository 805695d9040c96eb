// Prices, catalogues, orders, quotes and verdicts, in the shape of their JSON; docs/prices.md explains each field.

import type { DrawingUnit, Job, LayerFound, Role, Shapes, Solution } from './types.js';

/** A number, or a decimal in a string such as `"0.10"`. Both are taken digit for digit. */
export type Decimal = number | string;
export type Charge = 'sheets' | 'length' | 'box';

export interface Discount {
  /** The least quantity of one part that earns it. */
  from: number;
  percent: Decimal;
}

/** A missing rate is 0. */
export interface Rates {
  charge?: Charge;
  material_per_m2?: Decimal;
  cut_per_m?: Decimal;
  engrave_per_m?: Decimal;
  per_pierce?: Decimal;
  per_part?: Decimal;
  setup?: Decimal;
  minimum?: Decimal;
  discounts?: Discount[];
  tax_percent?: Decimal;
  work?: number;
}

export interface Prices extends Rates {
  version?: 1;
  /** An ISO 4217 code. */
  currency: string;
}

export type Grain = 'none' | 'two-way' | 'one-way';

/** One material in one thickness, on `sheets` or on a `roll`. Lengths are in millimetres. */
export interface Material {
  id: string;
  /** Materials of one name differ in thickness. The default is the id. */
  name?: string;
  thickness?: number;
  sheets?: { length: number; width: number; quantity?: number }[];
  roll?: { width: number };
  gap?: number;
  margin?: number;
  grain?: Grain;
  mirror?: boolean;
  /** Each takes the place of the catalogue's. */
  rates?: Rates;
}

export interface Catalogue {
  version: 1;
  currency: string;
  rates?: Rates;
  /** Copies in one order; the default is 10,000. */
  most_parts?: number;
  materials: Material[];
}

export interface OrderFile {
  /** Unique in the order, and the name of one of the files that go with it. */
  name: string;
  units?: DrawingUnit;
  /** By the name of a layer, or by a colour as `#rrggbb`. */
  layers?: Record<string, Role>;
  /** By `OrderPart.name`; 0 leaves a part out. A part that is not listed is cut as often as it is drawn. */
  quantities?: Record<string, number>;
}

export interface Order {
  version: 1;
  /** The id of one of the catalogue's. */
  material: string;
  files: OrderFile[];
  /** With the nest as its `solution`. Only `verify` needs it. */
  quote?: Quote;
}

export type LineKind =
  | 'material'
  | 'cut'
  | 'engrave'
  | 'pierces'
  | 'parts'
  | 'setup'
  | 'discount'
  | 'minimum'
  | 'tax';

export interface Line {
  kind: LineKind;
  /** In English. */
  label: string;
  /** Square metres, metres or a count; for a discount or tax, the sum that it is a share of. */
  quantity?: number;
  /** The price of one; for a discount or tax, the percentage; for `minimum`, the minimum. */
  rate?: number;
  amount: number;
}

export interface Quote {
  version: 1;
  total: number;
  currency: string;
  /** Decimal places of the currency's minor unit. */
  decimals: number;
  lines: Line[];
  /** In mm. */
  cut_length: number;
  engrave_length: number;
  pierces: number;
  /** Copies of all parts together. */
  parts: number;
  /** In mm². */
  net_area: number;
  charged_area: number;
  solution: Solution;
}

export interface UnplacedPart {
  /** Its id in the job. */
  part: string;
  quantity: number;
  /** `too_large` fits no stock; `no_room` would, but the stock has run out. */
  kind: 'too_large' | 'no_room';
  /** In English. */
  reason: string;
  /** Of the box around it, in mm. */
  length: number;
  width: number;
}

/** What an order with unplaced parts gets in place of a price. */
export interface NoQuote {
  version: 1;
  unplaced: UnplacedPart[];
  solution: Solution;
}

/** Tell the two apart by `'unplaced' in outcome`. */
export type QuoteOutcome = Quote | NoQuote;

/** More may come: show the `message` of one that is not known. */
export type NoticeKind =
  | 'unit_assumed'
  | 'open_outline'
  | 'part_left_out'
  | 'slit'
  | 'overlap'
  | 'repaired'
  | 'frame'
  | 'text'
  | 'left_out'
  | 'layer_ignored'
  | 'layer_engraved'
  | 'several_colours'
  | 'tidied'
  | 'other';

export interface OrderNotice {
  kind: NoticeKind;
  /** In English, without the file's name. */
  message: string;
  /** Such as `line 12`. */
  place?: string;
  /** In the drawing, in mm. */
  position?: [number, number];
}

export interface OrderPart {
  /** Its id in the job, in `shapes` and in placements: the name, with a suffix if an earlier file has that too. */
  id: string;
  /** Its key in `OrderFile.quantities`. */
  name: string;
  quantity: number;
  /** How often the file has it. */
  drawn: number;
  /** Of the box around it, in mm. */
  length: number;
  width: number;
}

export interface FileReading {
  name: string;
  /** What one unit of the file was taken to be. It has no name if it is no known unit. */
  unit: { millimetres: number; name?: DrawingUnit; assumed: boolean };
  layers: LayerFound[];
  parts: OrderPart[];
  notices: OrderNotice[];
  /** Why the file cannot be used. An order with such a file gets no price. */
  error?: { place?: string; cause: string; remedy: string };
}

export interface OrderReading {
  /** In the order's order. */
  files: FileReading[];
  /** Of the material's stock and of every part, even one with a quantity of 0. */
  shapes: Shapes;
}

export interface OrderFault {
  kind: 'malformed' | 'material' | 'file' | 'quantity' | 'nest' | 'unplaced' | 'price';
  message: string;
}

export interface Verdict {
  valid: boolean;
  faults: OrderFault[];
  /** The shop's own price for the submitted nest. Absent if the nest is at fault. */
  quote?: Quote;
  /** What was ordered, in mm. Cut this, with the quote's solution. Absent if the files are at fault. */
  job?: Job;
  /** What was guessed or left out in reading the files. */
  notices: string[];
}

export interface QuoteListener {
  progress(progress: { share: number; seconds: number; work: number; threads: number }): void;
  improved(solution: Solution): void;
  /** A quote that is stopped has no price, and throws. */
  shouldStop(): boolean;
}

type Files = { name: string; bytes: Uint8Array }[];

/** What every build exports, `pkg/widget` too. Bad input throws an error whose name is `Refusal`. */
export interface WidgetExports {
  readOrder(files: Files, order: Order | string, catalogue: Catalogue | string): OrderReading;
  quoteOrder(
    files: Files,
    order: Order | string,
    catalogue: Catalogue | string,
    threads: number,
    listener: QuoteListener,
  ): QuoteOutcome;
}

/** What `pkg/plain` and `pkg/threaded` export. A string is the document's JSON text. */
export interface QuoteExports extends WidgetExports {
  quote(job: Job, prices: Prices | string, threads: number, listener: QuoteListener): QuoteOutcome;
  /** Runs no search. */
  price(job: Job, solution: Solution, prices: Prices | string): QuoteOutcome;
  /** Throws only for a bad catalogue: whatever is wrong with the order or its files is a fault. */
  verify(order: Order | string, files: Files, catalogue: Catalogue | string): Verdict;
}
