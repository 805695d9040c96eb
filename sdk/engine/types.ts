// The data that crosses to and from the Rust core. Generated from its types by `npm run types`.

/**
 * The stock's axes along which a point is matched.
 */
export type Axes = 'x' | 'y' | 'xy';

/**
 * Where the tool can go, and where the stock lies. X grows to the right and Y away from the front, from any origin.
 */
export interface Bed {
  /**
   * Along X.
   */
  length: number;
  /**
   * From the bed's front left corner to the stock's. The default is none.
   */
  offset?: [number, number];
  /**
   * Where X0 Y0 is. The default is the front left corner.
   */
  origin?: BedOrigin;
  /**
   * Whether the stock's length lies along Y, after a quarter turn counter-clockwise. The default is false.
   */
  turned?: boolean;
  /**
   * Along Y.
   */
  width: number;
}

export type BedOrigin = 'front_left' | 'front_right' | 'back_left' | 'back_right' | 'centre';

export interface Candidate {
  placement: Placement;
  refused?: string;
  score: number;
}

/**
 * A shop's materials and rates. Lengths are in millimetres.
 */
export interface Catalogue {
  /**
   * An ISO 4217 code.
   */
  currency: string;
  /**
   * What an order may add.
   */
  extras?: Extra[];
  materials: Material[];
  /**
   * Whether an order may choose a material for each part.
   */
  mixed_materials?: boolean;
  /**
   * Copies in one order.
   */
  most_parts?: number;
  /**
   * For every material.
   */
  rates?: Rates;
  version: number;
}

/**
 * What keeps a spreadsheet from being an order.
 */
export interface CellFault {
  /**
   * As in an `Error`.
   */
  cause: string;
  /**
   * Its position from 0. Absent if the fault is the whole row's.
   */
  column?: number;
  remedy: string;
  /**
   * Its number from 1. Absent if the fault is in the columns' roles.
   */
  row?: number;
}

/**
 * A shop after a change.
 */
export interface ChangedShop {
  /**
   * The commands that take it back. `undo_cut` has none: the nest is marked again instead.
   */
  inverse: ShopCommand[];
  /**
   * False for a nest that was marked as cut already.
   */
  is_changed: boolean;
  /**
   * Sentences for the user.
   */
  messages: string[];
  shop: Shop;
}

/**
 * Which material is paid for.
 */
export type Charge = 'sheets' | 'length' | 'box';

/**
 * One way to read a drawing.
 */
export interface Choice {
  /**
   * What to put into the file's `answers`, under the question's kind.
   */
  answer: string;
  /**
   * The command line's arguments that make this choice.
   */
  flags: string[];
  /**
   * In English.
   */
  label: string;
  /**
   * Only a drawing's preview has it.
   */
  picture?: Picture;
}

/**
 * A circle inside a part.
 */
export interface Circle {
  /**
   * Whether this step added it.
   */
  added: boolean;
  radius: number;
  x: number;
  y: number;
}

/**
 * What a column says of its row's parts.
 */
export type ColumnRole =
  | 'file'
  | 'name'
  | 'quantity'
  | 'length'
  | 'width'
  | 'material'
  | 'thickness'
  | 'grain'
  | 'priority'
  | 'extra'
  | 'group'
  | 'tag'
  | 'ignore';

/**
 * One method on one job with one seed.
 */
export interface ComparedRun {
  /**
   * The last point is the result. It is empty if the method refused the job.
   */
  curve: CurvePoint[];
  job: string;
  /**
   * With its settings, as in `one-pass:fit=2.5`.
   */
  method: string;
  optimal: boolean;
  refusal?: string;
  seed: number;
}

/**
 * Jobs by methods by seeds.
 */
export interface Comparison {
  curves_csv: string;
  rows: ComparisonRow[];
  runs: ComparedRun[];
  /**
   * `rows`, and the curves of `runs`, as CSV.
   */
  table_csv: string;
}

/**
 * The densities of one method on one job, over the seeds.
 */
export interface ComparisonRow {
  best?: number;
  /**
   * The sample's standard deviation, which needs two runs.
   */
  deviation?: number;
  /**
   * Absent in a row of means over the jobs on which every method has figures.
   */
  job?: string;
  mean?: number;
  method: string;
  /**
   * Why runs are missing, or how many were proven optimal.
   */
  note?: string;
  /**
   * Those that placed every part. No other counts, since leaving a part out can raise the density.
   */
  runs: number;
  /**
   * Of a run, in the mean.
   */
  seconds?: number;
}

/**
 * A line of a drawing that can be given a role of its own.
 */
export interface ContourPreview {
  closed: boolean;
  colour?: string;
  /**
   * Where it is open or meets a junction, in millimetres.
   */
  ends: [number, number][];
  /**
   * For a file's `contours` and `together`. No setting changes it.
   */
  id: string;
  layer?: string;
  lines: Outline;
  /**
   * The key of the part that it belongs to.
   */
  part?: string;
  /**
   * What became of it.
   */
  role: Role;
  state: ContourState;
}

/**
 * What a contour turned out to be. An `open` one is to be cut, but bounds no part.
 */
export type ContourState = 'outline' | 'hole' | 'slit' | 'engraved' | 'stock' | 'ignored' | 'open';

/**
 * A better layout, and what the run had spent when it was reported.
 */
export interface CurvePoint {
  /**
   * On sheets, up to the last cut, since whole sheets would hide most differences.
   */
  density: number;
  seconds: number;
  unplaced: number;
  work: number;
}

/**
 * The items of one customer together.
 */
export interface CustomerSubtotal {
  /**
   * Before tax.
   */
  amount: number;
  /**
   * Absent for the parts that have none.
   */
  customer?: string;
  quantity: number;
}

/**
 * The items of one customer together.
 */
export interface CustomerSubtotalInput {
  /**
   * Before tax.
   */
  amount: number | string;
  /**
   * Absent for the parts that have none.
   */
  customer?: string;
  quantity: number;
}

/**
 * Lines and arcs that the tool's centre follows from one pierce on.
 */
export interface CutChain {
  /**
   * Of a hole: the longer side of its box.
   */
  hole_size?: number;
  /**
   * None for a drill point.
   */
  moves: CutMove[];
  operation: CutOperation;
  /**
   * Estimated, with its pierce and all passes.
   */
  seconds: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  start: [number, number];
  /**
   * Estimated, for the travel to its start.
   */
  travel_seconds: number;
}

/**
 * The way that a saw's cut runs.
 */
export type CutDirection = 'rip' | 'crosscut';

/**
 * The totals of a plan. Lengths are in millimetres, for one pass.
 */
export interface CutFigures {
  /**
   * Without leads and tabs.
   */
  cut_length: number;
  engrave_length: number;
  lead_length: number;
  /**
   * One for each chain that is not engraved.
   */
  pierces: number;
  /**
   * Estimated.
   */
  seconds: number;
  /**
   * What of that serves two parts, and so is saved.
   */
  shared_length: number;
  /**
   * With the tool off, from its home on.
   */
  travel_length: number;
}

/**
 * A line, or an arc of at most half a turn.
 */
export interface CutMove {
  /**
   * As in DXF: the tangent of a quarter of the arc's angle, positive counter-clockwise; 0 for a line.
   */
  bulge: number;
  kind: CutMoveKind;
  /**
   * The position of its part among the layout's placements. With shared cuts, a chain may serve several.
   */
  placement?: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  to: [number, number];
}

/**
 * What a move does.
 */
export type CutMoveKind = ('lead_in' | 'cut' | 'lead_out') | 'shared' | 'tab';

/**
 * What a chain is for. A plan engraves, drills and slits first, and frees offcuts last.
 */
export type CutOperation = ('engrave' | 'drill' | 'hole' | 'outline') | 'slit' | 'offcut';

/**
 * How a cut is recorded.
 */
export interface CutOptions {
  /**
   * The nest is marked already, and has now been cut once more.
   */
  again?: boolean;
  /**
   * What the list of cuts calls it; the job's name unless given.
   */
  name?: string;
  /**
   * In seconds since 1970.
   */
  time?: number;
}

/**
 * All that a machine does on one layout, in order. It is in the layout's coordinates, but always in millimetres.
 */
export interface CutPlan {
  /**
   * The tool travels straight from the end of each to the start of the next.
   */
  chains: CutChain[];
  figures: CutFigures;
  /**
   * Where the tool starts.
   *
   * @minItems 2
   * @maxItems 2
   */
  home: [number, number];
  notices: Notice[];
  /**
   * The middle of each tab, on the tool's path.
   */
  tabs: [number, number][];
}

/**
 * What marking one nest as cut has changed, so that just that can be undone.
 */
export interface CutRecord {
  /**
   * The ids of the offcuts that it left.
   */
  added?: string[];
  /**
   * Of the job.
   */
  name: string;
  /**
   * A digest of the layouts, by which the nest is known again.
   */
  nest: string;
  number: number;
  /**
   * The counted sheets, the measured roll and the offcuts that it used up.
   */
  taken?: Shelf[];
  /**
   * In seconds since 1970.
   */
  time?: number;
}

/**
 * What shared cuts spare the machine.
 */
export interface CutSaving {
  /**
   * In the job's units, with every repeat of a layout.
   */
  length: number;
  /**
   * That length over all the outlines and holes of the parts that are placed.
   */
  share: number;
}

/**
 * What stands between a number's whole part and its fraction. The other of the two marks groups thousands.
 */
export type DecimalMark = 'point' | 'comma';

/**
 * The controller that reads the program.
 */
export type Dialect = 'grbl' | 'plasmac' | 'router';

/**
 * Off the charges of a part that is ordered often enough.
 */
export interface Discount {
  /**
   * The least quantity of one part that earns it.
   */
  from: number;
  percent: number | string;
}

/**
 * Dots of a grid that have something in common, such as being `blocked`.
 */
export interface Dots {
  label: string;
  points: [number, number][];
}

/**
 * What to show for one position of the pointer.
 */
export interface DragFrame {
  /**
   * The dragged part first, then every other that is not where it was. Only the dragged one can overlap anew.
   */
  moves: PartMove[];
  room: RoomStatus;
}

/**
 * What a drag leaves.
 */
export interface DragResult {
  /**
   * Where the dragged part is in `solution`.
   */
  dragged: PlacementIndex;
  /**
   * On true outlines; none means that the solution is valid.
   */
  faults: Fault[];
  solution: Solution;
}

/**
 * A part's curves, layers, marks and text, as drawn.
 */
export interface Drawing {
  contours?: DrawnContour[];
  /**
   * The width of cut that the drawing already allows for.
   */
  kerf?: number;
  marks?: DrawnMark[];
  /**
   * Spots to drill or to punch.
   */
  points?: DrawnPoint[];
  texts?: DrawnText[];
}

/**
 * The lines of a drawing, with what was made of them.
 */
export interface DrawingPreview {
  contours: ContourPreview[];
  /**
   * The two sides of each gap that is left open or uncut, in millimetres.
   */
  gaps: [[number, number], [number, number]][];
  length: number;
  notes: Notice[];
  /**
   * With a picture of each choice.
   */
  questions: Question[];
  /**
   * Why it gives no part under these settings.
   */
  refusal?: Notice;
  /**
   * One for each of the summary's layers.
   */
  strokes: LayerPreview[];
  summary: DrawingSummary;
  width: number;
  /**
   * The box around all its lines, in millimetres with y upwards. Paths are measured from `x` and `y`.
   */
  x: number;
  y: number;
}

/**
 * One drawing that was read.
 */
export interface DrawingSummary {
  file: string;
  /**
   * Whether any piece has a grain line, so that nap and tilt matter.
   */
  has_grain: boolean;
  /**
   * The width of cut that the file says it already allows for, in millimetres.
   */
  kerf?: number;
  /**
   * Each combination of layer, colour and role that has something drawn in it.
   */
  layers: LayerFound[];
  /**
   * The pieces of a garment, in the file's order, as the settings leave them. A preview has none.
   */
  pieces?: PieceFound[];
  /**
   * The sizes of a garment, in the file's order.
   */
  sizes: SizeFound[];
  unit: UnitUsed;
}

/**
 * What one unit of a drawing's coordinates may be said to be.
 */
export type DrawingUnit = ('mm' | 'cm' | 'm' | 'in' | 'ft') | 'pt' | 'px';

export interface DrawnContour {
  /**
   * Such as `#ff0000`.
   */
  colour?: string;
  layer?: string;
  path?: DrawnPath;
  /**
   * Stretches that stay uncut, each as `[x1, y1, x2, y2]`: its two ends, the short way round.
   */
  tabs?: [number, number, number, number][];
}

export interface DrawnMark {
  /**
   * Such as `#ff0000`.
   */
  colour?: string;
  cut?: boolean;
  filled?: boolean;
  layer?: string;
  path: DrawnPath;
  /**
   * Of an engraved line. The default is a hairline.
   */
  width?: number;
}

/**
 * Each point says how the path goes on from it: nothing more for a line, a bulge for an arc, or x, y and weight
 * for each control of a curve.
 */
export type DrawnPath = number[][];

export interface DrawnPoint {
  /**
   * Such as `#ff0000`.
   */
  colour?: string;
  layer?: string;
  x: number;
  y: number;
}

export interface DrawnText {
  anchor?: 'start' | 'middle' | 'end';
  /**
   * Such as `#ff0000`.
   */
  colour?: string;
  height: number;
  layer?: string;
  mirrored?: boolean;
  rotation?: number;
  text: string;
  x: number;
  y: number;
}

/**
 * A stable name for a reason to refuse a file, for an interface that has its own words.
 */
export type ErrorCode =
  'unsupported_format' | 'open_outline' | 'live_text' | 'bitmap' | 'no_cut_layer' | 'empty' | 'damaged';

/**
 * What is etched on each part.
 */
export type Etch = 'number' | 'id';

/**
 * The files of an export, and what their user should know.
 */
export interface Export {
  files: ExportFile[];
  notices: string[];
}

export interface ExportFile {
  /**
   * A PDF or a ZIP.
   */
  bytes?: Uint8Array<ArrayBuffer>;
  /**
   * As `ExportFormat.extension`.
   */
  extension: string;
  media_type: string;
  /**
   * With `per_sheet`, how often its layout is cut.
   */
  repeat?: number;
  /**
   * What tells its name from the others': `-1`, `-2` and so on with `per_sheet`, and otherwise nothing. A
   * layout's material follows its number, as in `-1-plywood-3-mm`. A full name is such as
   * `-plywood-3-mm-sheet-1-cut-4-times`.
   */
  suffix: string;
  /**
   * To be saved as UTF-8. It is empty for a PDF or a ZIP.
   */
  text: string;
}

/**
 * A format in which a solution is written.
 */
export type ExportFormat =
  | ('svg' | 'dxf')
  | 'json'
  | 'hpgl'
  | 'csv'
  | 'html'
  | 'stickers'
  | 'picklist'
  | 'pictures'
  | 'sawplan'
  | 'zip'
  | 'pdf'
  | 'gcode'
  | 'jagua'
  | 'esicup';

/**
 * How a solution is written. In JSON every field may be left out.
 */
export interface ExportOptions {
  /**
   * The cutting files in a ZIP: any of `dxf`, `svg`, `hpgl` and `pdf`. The default is the first two.
   */
  cut_formats?: ExportFormat[];
  /**
   * Adds single strokes to each part's engraving, where it has room.
   */
  etch?: Etch;
  /**
   * In millimetres; the default is 5. A part without room for it gets less, down to 2.
   */
  etch_height?: number;
  /**
   * The first free label of a part-used sheet, from 1, row by row.
   */
  first_sticker?: number;
  format?: ExportFormat;
  /**
   * A cutting file's `suffix` tells its material, sheet and repeat, as it always does with a preset and `per_sheet`.
   */
  full_names?: boolean;
  /**
   * The width of the cut in millimetres. Outlines move out by half of it, and holes in.
   */
  kerf?: number;
  /**
   * Only the layout at this position in the solution, from 0.
   */
  layout?: number;
  /**
   * For G-code. With it, a ZIP has a program for each layout too.
   */
  machine?: Machine;
  /**
   * Leaves out the stock's outline and the captions, for a machine that cuts every line.
   */
  parts_only?: boolean;
  /**
   * A file for each layout, in place of one for all.
   */
  per_sheet?: boolean;
  /**
   * The layers, colours and curves of DXF, SVG and PDF, in place of the drawings' own. In JSON it may be the name
   * of a built-in one: `lightburn`, `cricut`, `glowforge` or `r12`.
   */
  preset?: string | Preset;
  /**
   * The labels for stickers, whose paper is also that of the other PDFs. The default is L7160, which is A4.
   */
  sticker_sheet?: StickerSheet;
  /**
   * How much of the drawing neighbouring tiles share, from 0 to 50 millimetres. The default is 10.
   */
  tile_overlap?: number;
  /**
   * Divides a PDF's sheets into tiles of this paper.
   */
  tiles?: TilePaper;
  /**
   * Of drawings and lists, in place of the preset's or the job's.
   */
  units?: Units;
}

/**
 * A service with a price of its own. Its four amounts add up, and a missing one is 0.
 */
export interface Extra {
  /**
   * Once for the order.
   */
  fixed?: number | string;
  /**
   * What an order names.
   */
  id: string;
  /**
   * It is only for parts in these, by their ids; in prices, also by their names. Absent means for all.
   */
  materials?: string[];
  /**
   * What a quote calls it; absent means the id.
   */
  name?: string;
  /**
   * Of the parts' net area, on one face.
   */
  per_m2?: number | string;
  /**
   * For each copy.
   */
  per_part?: number | string;
  /**
   * Of what the parts cost with their set-up and discounts, before any extra.
   */
  percent?: number | string;
}

/**
 * One fabric's part of the order.
 */
export interface Fabric {
  /**
   * The position of the chosen one among `plans`.
   */
  chosen: number;
  /**
   * What to buy: the sum of plies times marker and end loss.
   */
  length: number;
  /**
   * Those of all the plans.
   */
  markers: Marker[];
  material?: string;
  /**
   * From the fewest lays to the least cloth. Each has more lays than the one before, and takes less cloth.
   */
  plans: FabricPlan[];
  /**
   * In the pattern's order, which is also that of the bundles in each marker.
   */
  sizes: SizeCount[];
  spread: Spread;
  width: number;
}

/**
 * One fabric's part of the order.
 */
export interface FabricInput {
  /**
   * The position of the chosen one among `plans`.
   */
  chosen: number;
  /**
   * What to buy: the sum of plies times marker and end loss.
   */
  length: number;
  /**
   * Those of all the plans.
   */
  markers: MarkerInput[];
  material?: string;
  /**
   * From the fewest lays to the least cloth. Each has more lays than the one before, and takes less cloth.
   */
  plans: FabricPlan[];
  /**
   * In the pattern's order, which is also that of the bundles in each marker.
   */
  sizes: SizeCount[];
  spread: Spread;
  width: number;
}

/**
 * One way to cut a fabric.
 */
export interface FabricPlan {
  lays: PlannedLay[];
  /**
   * The cloth that it takes.
   */
  length: number;
}

/**
 * One broken rule.
 */
export interface Fault {
  kind: FaultKind;
  /**
   * The position of the layout in the solution, from 0, if the fault lies in one.
   */
  layout?: number;
  message: string;
  /**
   * The positions in that layout of the placements at fault.
   */
  placements: number[];
}

export type FaultKind =
  | 'job'
  | 'malformed'
  | 'pose'
  | 'outside'
  | 'zone'
  | 'overlap'
  | 'count'
  | 'pin'
  | 'figure'
  | 'group'
  | 'extra'
  | 'material'
  | 'pattern'
  | 'saw';

/**
 * A solution's figures, computed from its placements alone, in the job's units.
 */
export interface Figures {
  cost: number;
  /**
   * By cuts that two parts share. Absent for a job without `common_line`.
   */
  cut_length_saved?: number;
  /**
   * Net part area over the stock used.
   */
  density: number;
  /**
   * The used length of the roll, or the shortest used length of any sheet.
   */
  length: number;
  placed: number;
  sheets: number;
  unplaced: number;
  value: number;
}

/**
 * Why something was refused, where, and what to do about it.
 */
export interface FileError {
  cause: string;
  /**
   * Only the common reasons to refuse a file have one.
   */
  code?: ErrorCode;
  file?: string;
  /**
   * Such as `line 12, piece "sleeve"` or `parts[3].outline`.
   */
  place?: string;
  remedy: string;
}

/**
 * What was found in one file of an order.
 */
export interface FileReading {
  /**
   * Why the file cannot be used. An order with such a file gets no price.
   */
  error?: FileError;
  layers: LayerFound[];
  name: string;
  notices: OrderNotice[];
  parts: OrderPart[];
  /**
   * While one is open, an order gets no price, unless it lacks `answers` and release 66b2c49 read the file alike.
   */
  questions: Question[];
  unit: UnitUsed;
}

/**
 * Each takes the place, for one drawing, of its namesake in `JobSettings`; `layers`, `answers`, `contours`
 * and `together` add to it.
 */
export interface FileSettings {
  answers?: {
    border?: string;
    colours?: string;
    corner?: string;
    gaps?: string;
    inner_lines?: string;
    lost_part?: string;
    missing_piece?: string;
    overlap?: string;
    unit?: string;
  };
  contours?: {
    [k: string]: Role;
  };
  drawing_units?: DrawingUnit;
  join_tolerance?: number;
  keep_groups?: boolean;
  layers?: {
    [k: string]: Role;
  };
  nap?: boolean;
  /**
   * Adds to the job's. A name that the file lacks has no effect here.
   */
  pieces?: PieceSettings;
  sizes?: {
    [k: string]: number;
  };
  spreadsheet?: SpreadsheetSettings;
  tilt?: number;
  together?: string[][];
}

export type Goal = 'length' | 'sheets' | 'value';

/**
 * How a material lets parts turn. Its grain runs along its length.
 */
export type Grain = 'none' | 'two-way' | 'one-way';

/**
 * A solution that was made elsewhere.
 */
export interface ImportedSolution {
  notices: string[];
  solution: Solution;
}

/**
 * The content of a file. The name appears in messages, and has no say in the format.
 */
export interface InputFile {
  bytes: Uint8Array;
  name: string;
}

/**
 * One kind of part, in millimetres.
 */
export interface InspectedPart {
  /**
   * Without its holes.
   */
  area: number;
  file: string;
  holes: number;
  id: string;
  islands: number;
  /**
   * What tells it from the other parts of its file, whatever the settings. In a drawing it names a contour of the
   * part's outline. A part of a spreadsheet has that file's name and its row in front.
   */
  key: string;
  /**
   * Of the box around it.
   */
  length: number;
  material?: string;
  name: string;
  quantity: Quantity;
  tags?: {
    [k: string]: string;
  };
  thickness?: number;
  width: number;
}

/**
 * The parts of some files, with the questions that they raise.
 */
export interface Inspection {
  /**
   * The gravest first. A file that gives no part has one with the code `refused`.
   */
  notices: Notice[];
  parts: InspectedPart[];
  questions: Question[];
}

/**
 * A piece of a part. It may lie in one of the part's holes, but overlaps none of its material.
 */
export interface Island {
  holes?: Ring[];
  outline: Ring;
}

/**
 * Parts, and the stock to nest them on.
 */
export interface Job {
  /**
   * Two parts may lie exactly this far apart along 10 mm or more of edge, which is then cut once.
   */
  common_line?: number;
  /**
   * The least distance between parts.
   */
  gap: number;
  /**
   * The default is `length` on a roll, and otherwise `sheets`.
   */
  goal?: Goal;
  /**
   * The least distance from a part to an edge or a hole of the stock.
   */
  margin: number;
  name?: string;
  parts: Part[];
  /**
   * Placements that every solution keeps.
   */
  pinned?: Pin[];
  /**
   * Whether parts of a higher `priority` lie on the earliest layouts even at a higher cost.
   */
  priority_first?: boolean;
  stock: Stock[];
  /**
   * Of every length in the job and in its solution.
   */
  units: Units;
  version: number;
}

/**
 * Parts, and the stock to nest them on.
 */
export interface JobInput {
  /**
   * Two parts may lie exactly this far apart along 10 mm or more of edge, which is then cut once.
   */
  common_line?: number;
  /**
   * The least distance between parts.
   */
  gap?: number;
  /**
   * The default is `length` on a roll, and otherwise `sheets`.
   */
  goal?: Goal;
  /**
   * The least distance from a part to an edge or a hole of the stock.
   */
  margin?: number;
  name?: string;
  parts?: PartInput[];
  /**
   * Placements that every solution keeps.
   */
  pinned?: PinInput[];
  /**
   * Whether parts of a higher `priority` lie on the earliest layouts even at a higher cost.
   */
  priority_first?: boolean;
  stock?: StockInput[];
  /**
   * Of every length in the job and in its solution.
   */
  units?: Units;
  version: number;
}

/**
 * Each setting that is given overrides the files. Lengths are in millimetres, whatever the job's units.
 *
 * At most one of `width`, `sheet` and `stock` may be given; it replaces all the stock of the files. What it
 * gives without a material is offered in each of the job's materials.
 */
export interface JobSettings {
  /**
   * Answers to the questions of every drawing, each as a choice's `answer`.
   */
  answers?: {
    border?: string;
    colours?: string;
    corner?: string;
    gaps?: string;
    inner_lines?: string;
    lost_part?: string;
    missing_piece?: string;
    overlap?: string;
    unit?: string;
  };
  /**
   * The kerf at which parts may share a cut.
   */
  common_line?: number;
  /**
   * Roles by the id of a contour. They come before those of layers and colours.
   */
  contours?: {
    [k: string]: Role;
  };
  /**
   * Multiplies every part's quantity.
   */
  copies?: number;
  /**
   * What one unit of a drawing's coordinates is.
   */
  drawing_units?: DrawingUnit;
  /**
   * By the name of a fabric, in place of `spread`.
   */
  fabric_spreads?: {
    [k: string]: Spread;
  };
  /**
   * By the name of a file: what holds for that one alone.
   */
  files?: {
    [k: string]: FileSettings;
  };
  /**
   * The way that the first stage runs on all stock, which is then sawn.
   */
  first_cut?: CutDirection;
  /**
   * The names of the files that came in a folder. As in a ZIP, those that no row of a spreadsheet names are left
   * out, and so is what is in no known format.
   */
  folder_files?: string[];
  /**
   * On all stock, also on that which has its own.
   */
  gap?: number;
  goal?: Goal;
  /**
   * Whether all stock is sawn from edge to edge.
   */
  guillotine?: boolean;
  /**
   * Ends of lines in a drawing that are no further apart are joined; 0.05 mm unless given.
   */
  join_tolerance?: number;
  /**
   * Whether each group, block or compound path of a drawing is one part.
   */
  keep_groups?: boolean;
  /**
   * Roles by the name of a layer, or by a colour such as `#ff0000`. A colour's role comes before a layer's.
   */
  layers?: {
    [k: string]: Role;
  };
  /**
   * On all stock, also on that which has its own.
   */
  margin?: number;
  /**
   * For every part that has none.
   */
  material?: string;
  /**
   * For every part.
   */
  mirror?: boolean;
  /**
   * Whether pieces with a grain line must all point one way.
   */
  nap?: boolean;
  /**
   * Whether a pattern's own fabrics are passed over, so that all its pieces share one marker.
   */
  one_fabric?: boolean;
  /**
   * Whether the job holds one garment of each chosen size, not yet spread, from which to plan lays.
   */
  one_of_each?: boolean;
  /**
   * Whether the pieces of each garment point one way, and those of every other garment the opposite way.
   */
  one_way?: boolean;
  /**
   * The stripes or plaid of all stock. One without a repeat makes it plain.
   */
  pattern?: PatternInput;
  /**
   * Which of a garment's pieces are cut, from what, and which as pairs.
   */
  pieces?: PieceSettings;
  /**
   * Whether parts of a higher priority lie on the earliest layouts even at a higher cost.
   */
  priority_first?: boolean;
  /**
   * For every part.
   */
  rotations?: Rotations;
  /**
   * Nest on sheets of this size.
   */
  sheet?: SheetSize;
  /**
   * How many garments of each size to take from a graded pattern.
   */
  sizes?: {
    [k: string]: number;
  };
  /**
   * How a garment's cloth is spread; face up unless given.
   */
  spread?: Spread;
  /**
   * How every spreadsheet is read.
   */
  spreadsheet?: SpreadsheetSettings;
  /**
   * The most stages of cuts on all stock, which is then sawn.
   */
  stages?: number;
  /**
   * Nest on the stock of this job file, whose parts are passed over, or on the shapes of this drawing.
   */
  stock?: InputFile;
  /**
   * For every part that has none.
   */
  thickness?: number;
  /**
   * Degrees by which every part may lie to either side of each of its rotations.
   */
  tilt?: number;
  /**
   * Lists of contours. The parts that those of one list belong to become one part with islands.
   */
  together?: string[][];
  /**
   * Nest on a roll of this width.
   */
  width?: number;
}

/**
 * Plies of one fabric that are cut together, by one marker.
 */
export interface Lay {
  job: Job;
  /**
   * Of the marker, without the end loss.
   */
  length: number;
  material?: string;
  plies: number;
  /**
   * The garments in one ply.
   */
  sizes: {
    [k: string]: number;
  };
  solution: Solution;
}

/**
 * How a lay plan is written. In JSON every field may be left out.
 */
export interface LayExportOptions {
  format?: LayFormat;
  /**
   * Puts the ticket on Letter paper, and not on A4.
   */
  letter?: boolean;
  /**
   * The plots in a ZIP: any of `hpgl`, `dxf`, `pdf` and `svg`. The default is the first three.
   */
  plots?: ExportFormat[];
}

/**
 * A format in which a lay plan is written.
 */
export type LayFormat = 'json' | 'pdf' | 'zip';

/**
 * Plies of one fabric that are cut together, by one marker.
 */
export interface LayInput {
  job: JobInput;
  /**
   * Of the marker, without the end loss.
   */
  length: number;
  material?: string;
  plies: number;
  /**
   * The garments in one ply.
   */
  sizes: {
    [k: string]: number;
  };
  solution: SolutionInput;
}

/**
 * An order by sizes. Lengths are in millimetres, whatever the job's units.
 */
export interface LayOrder {
  /**
   * Whether a size is cut although it lacks a piece that another size has.
   */
  allow_missing_pieces: boolean;
  /**
   * The cloth that each ply takes beyond its marker, at both ends together.
   */
  end_loss: number;
  /**
   * Chooses the plan with the least cloth in at most so many lays of each fabric, or else that with the fewest.
   */
  max_lays?: number;
  /**
   * The most plies in one lay.
   */
  max_plies: number;
  /**
   * How many more garments may be cut, in per cent of the whole order. The default is 2.
   */
  overcut: number;
  /**
   * How many garments of each size. Sizes are compared without regard to case.
   */
  sizes: {
    [k: string]: number;
  };
  spreading: Spreading;
  /**
   * No marker is longer. The end loss comes on top.
   */
  table_length: number;
  /**
   * By the name of a fabric: its width, in place of that of its roll in the job.
   */
  widths?: {
    [k: string]: number;
  };
}

/**
 * An order by sizes. Lengths are in millimetres, whatever the job's units.
 */
export interface LayOrderInput {
  /**
   * Whether a size is cut although it lacks a piece that another size has.
   */
  allow_missing_pieces?: boolean;
  /**
   * The cloth that each ply takes beyond its marker, at both ends together.
   */
  end_loss?: number;
  /**
   * Chooses the plan with the least cloth in at most so many lays of each fabric, or else that with the fewest.
   */
  max_lays?: number;
  /**
   * The most plies in one lay.
   */
  max_plies: number;
  /**
   * How many more garments may be cut, in per cent of the whole order. The default is 2.
   */
  overcut?: number;
  /**
   * How many garments of each size. Sizes are compared without regard to case.
   */
  sizes: {
    [k: string]: number;
  };
  spreading?: SpreadingInput;
  /**
   * No marker is longer. The end loss comes on top.
   */
  table_length: number;
  /**
   * By the name of a fabric: its width, in place of that of its roll in the job.
   */
  widths?: {
    [k: string]: number;
  };
}

/**
 * What to spread, and how much cloth to buy. Lengths are in millimetres.
 */
export interface LayPlan {
  fabric: Fabric[];
  /**
   * Those of each fabric's chosen plan, fabric after fabric.
   */
  lays: Lay[];
  /**
   * The job's.
   */
  name?: string;
  /**
   * What the cutting room should know of how the pieces are spread.
   */
  notices: string[];
  order: LayOrder;
  seconds: number;
  version: number;
  /**
   * What the run spent, in the units of a work budget.
   */
  work: number;
}

/**
 * What to spread, and how much cloth to buy. Lengths are in millimetres.
 */
export interface LayPlanInput {
  fabric: FabricInput[];
  /**
   * Those of each fabric's chosen plan, fabric after fabric.
   */
  lays: LayInput[];
  /**
   * The job's.
   */
  name?: string;
  /**
   * What the cutting room should know of how the pieces are spread.
   */
  notices: string[];
  order: LayOrderInput;
  seconds: number;
  version: number;
  /**
   * What the run spent, in the units of a work budget.
   */
  work: number;
}

/**
 * Either `layer` or `colour` may be used as a key in `JobSettings.layers` to change the role.
 */
export interface LayerFound {
  /**
   * As `#rrggbb`.
   */
  colour?: string;
  /**
   * How many lines, shapes and texts it has.
   */
  count: number;
  /**
   * Whether the drawing hides it.
   */
  hidden: boolean;
  layer?: string;
  role: Role;
}

/**
 * The lines of one layer, colour and role, to be stroked.
 */
export interface LayerPreview {
  colour?: string;
  hidden: boolean;
  layer?: string;
  lines: Outline;
  role: Role;
}

export interface Layout {
  /**
   * The parts' largest x plus the margin.
   */
  length: number;
  placements: Placement[];
  /**
   * How often it is cut.
   */
  repeat: number;
  stock: string;
}

export interface LayoutInput {
  /**
   * The parts' largest x plus the margin.
   */
  length: number;
  placements: PlacementInput[];
  /**
   * How often it is cut.
   */
  repeat?: number;
  stock: string;
}

/**
 * One line of a text, placed as a part is: mirrored, turned, then moved to `x` and `y` from its owner's corner.
 */
export interface Lettering {
  anchor: 'start' | 'middle' | 'end';
  mirrored: boolean;
  rotation: number;
  /**
   * The size of the font.
   */
  size: number;
  text: string;
  x: number;
  y: number;
}

/**
 * One charge of a quote.
 */
export interface Line {
  /**
   * Rounded to the currency's minor unit.
   */
  amount: number;
  /**
   * Of the quantity of an extra, which its kind does not tell: `m2`, `parts` or `percent`.
   */
  basis?: string;
  /**
   * The id of the extra that it is for.
   */
  extra?: string;
  kind: LineKind;
  /**
   * In English.
   */
  label: string;
  /**
   * The one that it is for, as in an item.
   */
  material?: string;
  /**
   * Square metres, kilograms, metres, hours or a count; for a percentage, the sum that it is a share of.
   */
  quantity?: number;
  /**
   * The price of one; for a share of a sum, the percentage; for the minimum, the minimum.
   */
  rate?: number;
  thickness?: number;
}

/**
 * One charge of a quote.
 */
export interface LineInput {
  /**
   * Rounded to the currency's minor unit.
   */
  amount: number | string;
  /**
   * Of the quantity of an extra, which its kind does not tell: `m2`, `parts` or `percent`.
   */
  basis?: string;
  /**
   * The id of the extra that it is for.
   */
  extra?: string;
  kind: LineKind;
  /**
   * In English.
   */
  label: string;
  /**
   * The one that it is for, as in an item.
   */
  material?: string;
  /**
   * Square metres, kilograms, metres, hours or a count; for a percentage, the sum that it is a share of.
   */
  quantity?: number | string;
  /**
   * The price of one; for a share of a sum, the percentage; for the minimum, the minimum.
   */
  rate?: number | string;
  thickness?: number;
}

/**
 * What a line charges for.
 */
export type LineKind =
  | ('material' | 'cut' | 'engrave' | 'pierces' | 'parts' | 'setup' | 'discount' | 'minimum' | 'tax' | 'extra')
  | 'weight'
  | 'machine';

/**
 * Something between two of the placed parts, given by their indices.
 */
export interface Link {
  /**
   * How deeply they overlap; 0 if they do not.
   */
  depth: number;
  first: number;
  second: number;
  /**
   * How much their overlap counts.
   */
  weight: number;
}

/**
 * A cutter, and how it cuts each material. Lengths are in millimetres, and feeds in millimetres a minute.
 */
export interface Machine {
  /**
   * In mm/s², for the estimate of time. Absent means that each feed is reached at once.
   */
  acceleration?: number;
  /**
   * Absent means no limit, and the solution's own coordinates.
   */
  bed?: Bed;
  /**
   * Whether a router mills conventionally. The default is climb milling.
   */
  conventional?: boolean;
  cut?: MachineOperation;
  /**
   * Whether a last cut across the sheet frees its unused end. The default is false.
   */
  cut_offcut?: boolean;
  dialect: Dialect;
  engrave?: MachineOperation;
  /**
   * Wherever no other is given.
   */
  feed: number;
  /**
   * Lines of G-code after the tool is off, and before the program ends.
   */
  footer?: string;
  /**
   * A laser's `S` at full power, which is GRBL's setting `$30`. The default is 1000.
   */
  full_power?: number;
  /**
   * Lines of G-code before the first cut. They may neither cut, nor leave the program's modes changed.
   */
  header?: string;
  /**
   * The width of the cut: for a router, the tool's diameter.
   */
  kerf: number;
  leads?: MachineLeads;
  /**
   * What differs for some materials.
   */
  materials?: MachineMaterial[];
  /**
   * A machine in a shop file needs one.
   */
  name?: string;
  /**
   * The speed between cuts, for the estimate of time. The default is 6000.
   */
  rapid?: number;
  /**
   * How far above the stock a router travels. The default is 5.
   */
  safe_height?: number;
  /**
   * The number of a plasma table's scribe in its tool table. Absent means that no tool is changed.
   */
  scribe_tool?: number;
  tabs?: MachineTabs;
  version: number;
}

/**
 * The ways from a pierce to a contour, and away from it. They shorten to fit.
 */
export interface MachineLeads {
  /**
   * The default is 1 for a laser and 4 for plasma. A router ramps in along its path instead.
   */
  lead_in?: number;
  /**
   * The default is 1 for plasma, and otherwise 0. A hole has none.
   */
  lead_out?: number;
  /**
   * A nest that leaves no room for a lead-in of this length is refused. The default is 0.
   */
  least_lead_in?: number;
}

/**
 * What takes the place of the machine's own settings, field by field, on one material. Without a thickness it holds
 * for all, and without a name for every material of its thickness; an entry with both comes first.
 */
export interface MachineMaterial {
  cut?: MachineOperation;
  engrave?: MachineOperation;
  kerf?: number;
  leads?: MachineLeads;
  material?: string;
  tabs?: MachineTabs;
  thickness?: number;
}

/**
 * How a machine cuts, or how it engraves. A field that means nothing to its dialect is refused.
 */
export interface MachineOperation {
  /**
   * A plasma torch's current.
   */
  amps?: number;
  /**
   * A plasma torch's.
   */
  cut_height?: number;
  /**
   * A router's. The default is 0.2 more than the stock's thickness to cut, and 0.3 to engrave.
   */
  depth?: number;
  feed?: number;
  /**
   * The number of a material in QtPlasmaC's own table, which then gives heights, delay and current.
   */
  material_number?: number;
  /**
   * The most that a router takes in one pass, unless `passes` is given. The default is half its diameter.
   */
  pass_depth?: number;
  /**
   * How often each path is run. With 0, nothing is engraved.
   */
  passes?: number;
  /**
   * In seconds. For plasma it needs `pierce_height` and `cut_height`.
   */
  pierce_delay?: number;
  /**
   * A plasma torch's.
   */
  pierce_height?: number;
  /**
   * A router's feed straight down. The default is a third of the feed.
   */
  plunge_feed?: number;
  /**
   * A laser's, in per cent. The default is 100 to cut; to engrave, it gives a fifth of the cut's heat.
   */
  power?: number;
  /**
   * A router's turns a minute. The default is 18000.
   */
  spindle?: number;
}

/**
 * Bridges that hold each part in the sheet.
 */
export interface MachineTabs {
  /**
   * On each outline. The default is 0.
   */
  count?: number;
  /**
   * How far a router lifts. The default is half the depth, and 3 at most.
   */
  height?: number;
  /**
   * Of the material that is left. The default is 0.5 for a laser, 1.5 for plasma and 6 for a router.
   */
  width?: number;
}

/**
 * A nest of whole garments on the width of the cloth.
 */
export interface Marker {
  job: Job;
  length: number;
  /**
   * The garments in one ply.
   */
  sizes: {
    [k: string]: number;
  };
  solution: Solution;
}

/**
 * A nest of whole garments on the width of the cloth.
 */
export interface MarkerInput {
  job: JobInput;
  length: number;
  /**
   * The garments in one ply.
   */
  sizes: {
    [k: string]: number;
  };
  solution: SolutionInput;
}

/**
 * What is drawn on a part.
 */
export interface Marks {
  /**
   * Each for the even-odd rule.
   */
  areas: Outline[];
  lines: Outline;
  texts: Lettering[];
}

/**
 * A point of a part that, once placed, lies on the repeat of the stock's pattern.
 */
export interface Match {
  axes: Axes;
  /**
   * Points with the same link need only agree with each other, within a layout. It binds every copy.
   */
  link?: string;
  /**
   * In the part's own coordinates.
   */
  point: [number, number];
}

/**
 * A point of a part that, once placed, lies on the repeat of the stock's pattern.
 */
export interface MatchInput {
  axes?: Axes;
  /**
   * Points with the same link need only agree with each other, within a layout. It binds every copy.
   */
  link?: string;
  /**
   * In the part's own coordinates.
   */
  point: [number, number];
}

/**
 * One material in one thickness, on `sheets` or on a `roll`.
 */
export interface Material {
  /**
   * The least distance between two parts.
   */
  gap?: number;
  grain?: Grain;
  /**
   * What an order names.
   */
  id: string;
  /**
   * The least distance from a part to the edge.
   */
  margin?: number;
  /**
   * Whether parts without engraving may be turned over.
   */
  mirror?: boolean;
  /**
   * Materials of one name differ in thickness.
   */
  name?: string;
  /**
   * Each takes the place of the catalogue's.
   */
  rates?: Rates;
  roll?: Roll;
  sheets?: Sheets[];
  thickness?: number;
}

/**
 * The rates of one material, each in place of the general one.
 */
export interface MaterialRates {
  /**
   * A catalogue's id for it, which parts may give in place of its name.
   */
  id?: string;
  /**
   * Compared with the parts' `material`, without regard to case or spaces.
   */
  name?: string;
  rates?: Rates;
  /**
   * In millimetres. Absent means every thickness that has no entry of its own.
   */
  thickness?: number;
}

/**
 * The figures of one material. Lengths and areas are in the job's units, but for the thickness.
 */
export interface MaterialTotals {
  cost: number;
  /**
   * Net part area over the stock used.
   */
  density: number;
  goal: Goal;
  /**
   * Such as `plywood 3 mm`.
   */
  label: string;
  /**
   * The positions of its layouts in the solution.
   */
  layouts: number[];
  /**
   * The used length of its roll, or the shortest of any of its sheets.
   */
  length: number;
  material?: string;
  placed: number;
  sheets: number;
  thickness_mm?: number;
  unplaced: number;
}

/**
 * A way to nest, as `methods`) lists it.
 */
export interface Method {
  /**
   * The value for `Options.method`.
   */
  name: string;
  settings: Setting[];
  /**
   * One sentence on what it does.
   */
  summary: string;
}

/**
 * The shortest move that ends an overlap.
 */
export interface MinimumTranslation {
  depth: number;
  /**
   * Of length 1.
   *
   * @minItems 2
   * @maxItems 2
   */
  direction: [number, number];
}

/**
 * A drawing that rows name, and that is not among the files.
 */
export interface MissingFile {
  /**
   * As the cells have it.
   */
  name: string;
  rows: number[];
}

/**
 * Where the origin of a moving shape may lie. Each list of rings is to be filled by the even-odd rule.
 */
export interface NoFitRegions {
  /**
   * Within these it lies inside the container; empty if it is too large, or if there is no container.
   */
  innerFit: Ring[];
  /**
   * Within these it overlaps the fixed shape.
   */
  noFit: Ring[];
  /**
   * At the offset: back into the container, if it sticks out and could fit.
   */
  outside?: MinimumTranslation;
  /**
   * At the offset: out of the fixed shape, if it overlaps.
   */
  overlap?: MinimumTranslation;
}

/**
 * What an order with unplaced or uncuttable parts gets in place of a price.
 */
export interface NoQuote {
  /**
   * The nest of the other parts.
   */
  solution: Solution;
  /**
   * What is too fine for its material. With any, no search has run.
   */
  uncuttable?: Uncuttable[];
  unplaced: UnplacedPart[];
  version: number;
}

/**
 * A guess that was made, or something that was left out.
 */
export interface Notice {
  code: NoticeCode;
  /**
   * How many of its code it stands for, if several.
   */
  count?: number;
  file?: string;
  /**
   * In English. It ends with the remedy, if there is one.
   */
  message: string;
  place?: string;
  /**
   * The spot in a drawing that it is about: x and y in millimetres, with y upwards.
   *
   * @minItems 2
   * @maxItems 2
   */
  position?: [number, number];
  /**
   * The spots of the first hundred of those.
   */
  positions?: [number, number][];
  /**
   * What the user can do about it.
   */
  remedy?: string;
}

/**
 * Which notice this is. A code keeps its meaning in later releases, while its message may change.
 */
export type NoticeCode =
  | 'unit_assumed'
  | 'unit_corrected'
  | 'open_outline'
  | 'stray_open_line'
  | 'self_crossing_outline'
  | 'inside_unusable_outline'
  | 'invalid_part'
  | 'invalid_stock'
  | 'second_outline'
  | 'piece_without_outline'
  | 'open_hole'
  | 'slit'
  | 'perforation'
  | 'overlapping_outlines'
  | 'shapes_welded'
  | 'stacked_parts'
  | 'loop_removed'
  | 'self_crossing_fill'
  | 'hole_merged'
  | 'holes_united'
  | 'closed_by_fill'
  | 'outline_closed'
  | 'stroke_restored'
  | 'background_left_out'
  | 'frame_taken_for_sheet'
  | 'frame_left_out'
  | 'sheet_by_evidence'
  | 'plate_by_evidence'
  | 'layer_taken_for_stock'
  | 'file_stock_replaced'
  | 'live_text'
  | 'stray_text'
  | 'coordinate_out_of_range'
  | 'covered_by_fill'
  | 'mark_clipped'
  | 'stray_mark'
  | 'stray_point'
  | 'scrap_left_out'
  | 'bitmap_left_out'
  | 'entities_left_out'
  | 'hidden_layer_ignored'
  | 'layer_ignored_by_name'
  | 'layer_ignored'
  | 'layer_engraved_by_name'
  | 'dashed_layer_engraved'
  | 'open_line_engraved'
  | 'closed_shape_engraved'
  | 'artwork_engraved'
  | 'white_on_artwork'
  | 'sewing_line'
  | 'several_colours'
  | 'zero_length_line'
  | 'duplicate_line'
  | 'gap_joined'
  | 'shared_edge'
  | 'rotated_copy'
  | 'encoding_guessed'
  | 'zero_quantity'
  | 'field_ignored'
  | 'field_missing'
  | 'rotations_missing'
  | 'id_changed'
  | 'page_size_unreadable'
  | 'invisible_shapes_read'
  | 'code_page_guessed'
  | 'damaged_after_entities'
  | 'duplicate_block'
  | 'sloping_lines'
  | 'upright_drawing'
  | 'plate_read_in_its_plane'
  | 'writer_resolution'
  | 'clipped_away'
  | 'holding_tab'
  | 'drill_point'
  | 'hatch'
  | 'counter_kept'
  | 'grain_line'
  | 'file_has_kerf'
  | 'reference_bar'
  | 'unknown_contour'
  | 'metric_may_be_centimetres'
  | 'grade_rules_ignored'
  | 'already_unfolded'
  | 'mirror_line_off_outline'
  | 'mirror_line_missing'
  | 'grain_line_missing'
  | 'quantity_missing'
  | 'quantity_not_paired'
  | 'rotation_text_ignored'
  | 'materials_mixed'
  | 'pattern_without_sizes'
  | 'size_missing'
  | 'no_sizes_chosen'
  | 'sizes_left_out'
  | 'piece_missing_in_size'
  | 'quantity_paired'
  | 'quantity_in_words'
  | 'all_quantities_zero'
  | 'match_line_missing'
  | 'mirror_images_wasted'
  | 'no_margin_on_fold'
  | 'unknown_fabric'
  | 'not_folded'
  | 'notches_not_graded'
  | 'decimal_comma'
  | 'rotate90'
  | 'format_without_unit'
  | 'title_ignored'
  | 'placements_ignored'
  | 'y_axis_down'
  | 'board_taken_for_roll'
  | 'components_taken_for_holes'
  | 'segments_joined'
  | 'vertex_count_wrong'
  | 'reflection_ignored'
  | 'reflection_narrowed'
  | 'zone_holes_ignored'
  | 'layout_in_file'
  | 'solution_chosen'
  | 'units_converted'
  | 'spacing_differs'
  | 'goal_differs'
  | 'goal_changed'
  | 'duplicate_stock'
  | 'stray_stock_hole'
  | 'unknown_file'
  | 'unknown_layer'
  | 'stock_in_each_material'
  | 'not_in_shop'
  | 'out_of_stock'
  | 'shop_material_taken'
  | 'row_left_out'
  | 'worksheet_left_out'
  | 'size_differs'
  | 'file_left_out'
  | 'file_without_row'
  | 'field_not_written'
  | 'names_not_written'
  | 'holes_not_written'
  | 'mirror_not_written'
  | 'arcs_flattened'
  | 'rotations_narrowed'
  | 'margin_merged'
  | 'costs_scaled'
  | 'nothing_to_cut'
  | 'layout_repeated'
  | 'kerf_ignored'
  | 'kerf_exceeds_gap'
  | 'kerf_exceeds_margin'
  | 'hole_narrower_than_kerf'
  | 'slot_narrower_than_kerf'
  | 'text_not_ascii'
  | 'kerf_applied_twice'
  | 'kerf_of_shared_cuts'
  | 'layouts_share_origin'
  | 'materials_share_file'
  | 'tags_left_out'
  | 'no_room_to_etch'
  | 'letters_not_etched'
  | 'letters_missing'
  | 'font_not_embedded'
  | 'numbers_too_small'
  | 'stickers_left_out'
  | 'saw_plan_left_out'
  | 'text_kept_live'
  | 'parts_in_holes'
  | 'page_divided'
  | 'hole_left_uncut'
  | 'pierced_on_path'
  | 'no_room_for_tab'
  | 'not_on_machine'
  | 'depth_assumed'
  | 'not_cut_through'
  | 'larger_than_bed'
  | 'marks_engraved'
  | 'refused'
  | 'other';

/**
 * The broad class of a notice, for an interface that has its own words. Those about outlines come gravest first.
 */
export type NoticeKind =
  | ('layer_ignored' | 'other')
  | 'unit_assumed'
  | 'open_outline'
  | 'part_left_out'
  | 'slit'
  | 'overlap'
  | 'repaired'
  | 'frame'
  | 'text'
  | 'left_out'
  | 'layer_engraved'
  | 'several_colours'
  | 'tidied';

/**
 * One piece that is left of a sheet. Its length runs along that sheet's, and so along the grain.
 */
export interface Offcut {
  holes?: Ring[];
  /**
   * To be written on the piece. Nestling gives R1, R2 and so on, and none of them twice.
   */
  id: string;
  length: number;
  /**
   * Any text, such as where it lies. At first it tells which job left it.
   */
  note?: string;
  /**
   * Of a piece that is no rectangle. `length` and `width` are then those of the box around it.
   */
  outline?: Ring;
  width: number;
  zones?: Zone[];
}

/**
 * A customer's choices. The files go with it as they are.
 */
export interface Order {
  /**
   * Ids of the catalogue's.
   */
  extras?: string[];
  files: OrderFile[];
  /**
   * The id of one of the catalogue's, for every part that has none of its own.
   */
  material: string;
  /**
   * The quote that the customer saw, with its nest. Only verifying needs it.
   */
  quote?: Quote;
  version: number;
}

/**
 * One reason to refuse an order.
 */
export interface OrderFault {
  kind: OrderFaultKind;
  message: string;
}

export type OrderFaultKind =
  | 'malformed'
  | 'material'
  | 'file'
  | 'quantity'
  | 'nest'
  | 'unplaced'
  | 'price'
  | 'question'
  | 'reading'
  | 'extra'
  | 'uncuttable';

/**
 * How one file is to be read, and how many of its parts are wanted.
 */
export interface OrderFile {
  /**
   * Answers to the file's questions. With this field, even an empty one, an open question keeps the order from
   * being priced. Without it, that holds only for a file that release 66b2c49 read otherwise.
   */
  answers?: {
    border?: string;
    colours?: string;
    corner?: string;
    gaps?: string;
    inner_lines?: string;
    lost_part?: string;
    missing_piece?: string;
    overlap?: string;
    unit?: string;
  };
  /**
   * Roles by the id of a contour.
   */
  contours?: {
    [k: string]: Role;
  };
  /**
   * Ends of lines that are no further apart are joined, in millimetres.
   */
  join_tolerance?: number;
  /**
   * Whether each group, block or compound path is one part.
   */
  keep_groups?: boolean;
  /**
   * Roles by the name of a layer, or by a colour as `#rrggbb`.
   */
  layers?: {
    [k: string]: Role;
  };
  /**
   * Ids of the catalogue's materials, by the part's id in this file. The catalogue must have `mixed_materials`.
   */
  materials?: {
    [k: string]: string;
  };
  /**
   * Unique in the order.
   */
  name: string;
  /**
   * By the part's id in this file; 0 leaves it out. One that is not listed is cut as often as it is drawn.
   */
  quantities?: {
    [k: string]: number;
  };
  /**
   * Lists of contours. The parts that those of one list belong to become one part.
   */
  together?: string[][];
  /**
   * What one unit of the file is, whatever the file says.
   */
  units?: DrawingUnit;
}

/**
 * A notice with a kind, so that it can be put in a customer's words.
 */
export interface OrderNotice {
  code: NoticeCode;
  /**
   * How many of its code it stands for, if several.
   */
  count?: number;
  kind: NoticeKind;
  /**
   * In English, without the file's name. It ends with the remedy, if there is one.
   */
  message: string;
  /**
   * Such as `line 12`.
   */
  place?: string;
  /**
   * In the drawing, in millimetres.
   *
   * @minItems 2
   * @maxItems 2
   */
  position?: [number, number];
  remedy?: string;
}

/**
 * One kind of part in a file of an order.
 */
export interface OrderPart {
  /**
   * The key of every copy that is drawn. The first is its own.
   */
  copies: string[];
  /**
   * How often the file has it.
   */
  drawn: number;
  /**
   * Its id in the job: the name, with a suffix if an earlier file has that too.
   */
  id: string;
  /**
   * What tells it from the other parts of its file. Unlike its name, no choice changes it.
   */
  key: string;
  /**
   * What the drawing calls it, if that is not its name.
   */
  label?: string;
  /**
   * Of the box around it, in millimetres.
   */
  length: number;
  /**
   * The id of the catalogue's material that it is cut from.
   */
  material: string;
  /**
   * Its key among the file's quantities.
   */
  name: string;
  quantity: number;
  /**
   * What is too fine for that material. Unless the quantity is 0, the order gets no price.
   */
  uncuttable: Uncuttable[];
  width: number;
}

/**
 * An order's files as they were read, for a customer to look over.
 */
export interface OrderReading {
  /**
   * In the order's order.
   */
  files: FileReading[];
  /**
   * Of the material's stock and of every part, even one with a quantity of 0.
   */
  shapes: Shapes;
}

/**
 * SVG path data, measured from the corner of `frame` so that a canvas's single precision is enough.
 */
export interface Outline {
  path: string;
}

export interface Part {
  drawing?: Drawing;
  /**
   * Further copies, which are placed only in waste. With any, `quantity` may be 0.
   */
  extra?: number;
  /**
   * All copies of all parts of one group lie on one sheet.
   */
  group?: string;
  holes?: Ring[];
  id: string;
  /**
   * Separate pieces that move with the outline as one part, such as the dot of an i.
   */
  islands?: Island[];
  /**
   * A point that must lie on the repeat of the stock's `pattern`.
   */
  match?: Match;
  /**
   * It lies only on stock of the same name, compared without regard to case or spaces.
   */
  material?: string;
  /**
   * The lowest grade of zone that it may lie on. Without it, it avoids all zones.
   */
  min_grade?: number;
  /**
   * Whether it may be turned over.
   */
  mirror: boolean;
  /**
   * A label for people, which need not be unique. The default is the id.
   */
  name?: string;
  outline: Ring;
  /**
   * Higher ones are never left out for lower ones, and at equal cost lie on the earliest layouts. The default is 0.
   */
  priority?: number;
  quantity: Quantity;
  rotations: Rotations;
  /**
   * Texts by key, such as `customer`, `order` and `due`.
   */
  tags?: {
    [k: string]: string;
  };
  /**
   * It lies only on stock as thick, within 0.01 mm.
   */
  thickness?: number;
  /**
   * It may lie up to so many degrees to either side of each of its rotations.
   */
  tilt?: number;
  /**
   * What one copy is worth to the goal `value`. The default is its area less holes.
   */
  value?: number;
}

export interface PartInput {
  drawing?: Drawing;
  /**
   * Further copies, which are placed only in waste. With any, `quantity` may be 0.
   */
  extra?: number;
  /**
   * All copies of all parts of one group lie on one sheet.
   */
  group?: string;
  holes?: Ring[];
  id: string;
  /**
   * Separate pieces that move with the outline as one part, such as the dot of an i.
   */
  islands?: Island[];
  /**
   * A point that must lie on the repeat of the stock's `pattern`.
   */
  match?: MatchInput;
  /**
   * It lies only on stock of the same name, compared without regard to case or spaces.
   */
  material?: string;
  /**
   * The lowest grade of zone that it may lie on. Without it, it avoids all zones.
   */
  min_grade?: number;
  /**
   * Whether it may be turned over.
   */
  mirror?: boolean;
  /**
   * A label for people, which need not be unique. The default is the id.
   */
  name?: string;
  outline: Ring;
  /**
   * Higher ones are never left out for lower ones, and at equal cost lie on the earliest layouts. The default is 0.
   */
  priority?: number;
  quantity?: Quantity;
  rotations?: Rotations;
  /**
   * Texts by key, such as `customer`, `order` and `due`.
   */
  tags?: {
    [k: string]: string;
  };
  /**
   * It lies only on stock as thick, within 0.01 mm.
   */
  thickness?: number;
  /**
   * It may lie up to so many degrees to either side of each of its rotations.
   */
  tilt?: number;
  /**
   * What one copy is worth to the goal `value`. The default is its area less holes.
   */
  value?: number;
}

/**
 * A part that lies at `placement` on `layout` during a drag.
 */
export interface PartMove {
  layout: number;
  placement: Placement;
  /**
   * Where it was in the solution when the drag began.
   */
  source: PlacementIndex;
}

/**
 * `x` and `y` are the least corner of the box around it, in the job's coordinates.
 */
export interface PartShape {
  area: number;
  id: string;
  length: number;
  marks?: Marks;
  /**
   * With its holes and islands, for the even-odd rule.
   */
  outline: Outline;
  value: number;
  width: number;
  x: number;
  y: number;
}

/**
 * Stripes or plaid. Either repeat may be absent.
 */
export interface Pattern {
  /**
   * A point at which a repeat starts.
   */
  origin: [number, number];
  /**
   * The distance along the stock after which the pattern repeats.
   */
  repeat_x?: number;
  /**
   * The same across the stock.
   */
  repeat_y?: number;
}

/**
 * Stripes or plaid. Either repeat may be absent.
 */
export interface PatternInput {
  /**
   * A point at which a repeat starts.
   */
  origin?: [number, number];
  /**
   * The distance along the stock after which the pattern repeats.
   */
  repeat_x?: number;
  /**
   * The same across the stock.
   */
  repeat_y?: number;
}

/**
 * A drawing under one reading. The paths are measured from the lower left of a frame, in millimetres with y upwards.
 */
export interface Picture {
  /**
   * Copies of all parts.
   */
  count: number;
  /**
   * Marks and slits.
   */
  engraved: Outline;
  /**
   * A line across each gap that stays open or uncut.
   */
  gaps: Outline;
  /**
   * The box around the largest part.
   *
   * @minItems 2
   * @maxItems 2
   */
  largest: [number, number];
  /**
   * Sheets, and lines that are ignored or bound nothing.
   */
  left_out: Outline;
  length: number;
  /**
   * To be filled by the even-odd rule.
   */
  parts: Outline;
  width: number;
}

/**
 * One piece of a garment, in all its sizes.
 */
export interface PieceFound {
  /**
   * In one garment, left and right together. It is 0 if no chosen size has the piece.
   */
  count: number;
  fabric?: string;
  is_cut: boolean;
  /**
   * Whether it is cut as a half where its cloth is folded or tubular.
   */
  is_on_fold: boolean;
  is_pair: boolean;
  /**
   * A name for `JobSettings.pieces`.
   */
  name: string;
}

/**
 * A piece is named in full, without regard to case, or by an ending that only its name has.
 */
export interface PieceSettings {
  /**
   * The fabric of a piece, or a new name for one of the file's fabrics. A piece's own comes first.
   */
  fabrics?: {
    [k: string]: string;
  };
  /**
   * Whether a piece is cut as a half on the fold where its cloth is doubled. Those with a mirror line are.
   */
  folds?: {
    [k: string]: boolean;
  };
  /**
   * Whether a piece is cut as left and right, or all alike.
   */
  pairs?: {
    [k: string]: boolean;
  };
  /**
   * Pieces that are not cut, such as the alternatives to one that is.
   */
  without?: string[];
}

/**
 * Pins with the same `stock` and `sheet` lie on the same sheet.
 */
export interface Pin {
  mirrored: boolean;
  part: string;
  rotation: number;
  sheet: number;
  stock: string;
  x: number;
  y: number;
}

/**
 * Pins with the same `stock` and `sheet` lie on the same sheet.
 */
export interface PinInput {
  mirrored?: boolean;
  part: string;
  rotation?: number;
  sheet?: number;
  stock: string;
  x: number;
  y: number;
}

/**
 * Negates x if `mirrored`, turns by `rotation` degrees counter-clockwise about (0, 0), then adds `x` and `y`.
 */
export interface Placement {
  mirrored: boolean;
  part: string;
  rotation: number;
  x: number;
  y: number;
}

/**
 * A placement, by its positions in a solution.
 */
export interface PlacementIndex {
  index: number;
  layout: number;
}

/**
 * Negates x if `mirrored`, turns by `rotation` degrees counter-clockwise about (0, 0), then adds `x` and `y`.
 */
export interface PlacementInput {
  mirrored?: boolean;
  part: string;
  rotation?: number;
  x: number;
  y: number;
}

export interface PlannedLay {
  /**
   * A position among the fabric's `markers`.
   */
  marker: number;
  plies: number;
}

/**
 * How DXF, SVG and PDF are written for one program. Lengths are in millimetres.
 */
export interface Preset {
  /**
   * The drawings' layers, or colours such as `#ff0000`, whose marks are bends although no name says so.
   */
  bend_layers?: string[];
  /**
   * Each layer of a sheet is one path in SVG, for a program that would arrange separate paths anew.
   */
  compound_paths?: boolean;
  /**
   * The width of lines in SVG and PDF, from 0.001 to 0.025, which is the default.
   */
  hairline?: number;
  layers: PresetLayers;
  /**
   * By which a shop keeps it, without regard to case.
   */
  name: string;
  /**
   * DXF of release 12, which has only lines and arcs.
   */
  r12?: boolean;
  /**
   * SVG's coordinates to an inch, for a program that ignores the stated size of the page.
   */
  svg_dpi?: number;
  /**
   * Text is written in capitals of single strokes, for a program that drops text.
   */
  text_as_strokes?: boolean;
  /**
   * Splines and ellipses become lines and arcs within this distance, from 0.002 to 1. With `r12` the default is
   * 0.01; otherwise curves are kept.
   */
  tolerance?: number;
  /**
   * Of the files. The default is the job's.
   */
  units?: Units;
  version: number;
}

export interface PresetLayer {
  /**
   * Such as `#ff0000`.
   */
  colour: string;
  name: string;
}

/**
 * Where each kind of line goes.
 */
export interface PresetLayers {
  /**
   * Bend and fold lines. The default is `etch`.
   */
  bend?: PresetLayer;
  /**
   * Engraved lines and drill points.
   */
  etch: PresetLayer;
  /**
   * Engraved areas. The default is `etch`.
   */
  fill?: PresetLayer;
  /**
   * Holes and slits. The default is `outer`.
   */
  inner?: PresetLayer;
  /**
   * All cuts of a part that lies in a hole, and so must be cut before that hole. The default is `outer` and `inner`.
   */
  nested?: PresetLayer;
  /**
   * Captions and zones, which are otherwise left out.
   */
  notes?: PresetLayer;
  /**
   * Outlines.
   */
  outer: PresetLayer;
  /**
   * The stock's outline, which is otherwise left out.
   */
  stock?: PresetLayer;
  /**
   * Text, and etched numbers and ids. The default is `etch`.
   */
  text?: PresetLayer;
}

/**
 * All that makes the price of a nest. A missing rate is 0.
 */
export interface Prices {
  /**
   * Which material is paid for; whole sheets unless given.
   */
  charge?: Charge;
  /**
   * An ISO 4217 code, which sets the minor unit.
   */
  currency: string;
  /**
   * For outlines, holes and slits.
   */
  cut_per_m?: number | string;
  /**
   * In millimetres a minute.
   */
  cut_speed?: number | string;
  /**
   * In g/cm³, such as 7.85 for steel. With a thickness, it gives the parts' weights.
   */
  density?: number | string;
  /**
   * Of these, a part gets the one with the highest `from` that its quantity reaches.
   */
  discounts?: Discount[];
  /**
   * For engraved lines and the edges of engraved areas.
   */
  engrave_per_m?: number | string;
  /**
   * In millimetres a minute; absent means `cut_speed`.
   */
  engrave_speed?: number | string;
  /**
   * All of them are charged.
   */
  extras?: Extra[];
  /**
   * In millimetres: a hole must hold a circle of this diameter.
   */
  least_hole?: number | string;
  /**
   * In millimetres: a part must be this wide in every direction.
   */
  least_part?: number | string;
  /**
   * In millimetres: the material between two cuts must be this wide.
   */
  least_web?: number | string;
  /**
   * For the time of cutting, engraving and piercing. It needs `cut_speed`.
   */
  machine_per_hour?: number | string;
  /**
   * For the weight of the material that is paid for. It needs `density` and a thickness.
   */
  material_per_kg?: number | string;
  material_per_m2?: number | string;
  /**
   * Rates for single materials. If there are any, a job may name no other material.
   */
  materials?: MaterialRates[];
  /**
   * The least price before tax, after discounts.
   */
  minimum?: number | string;
  /**
   * For each copy.
   */
  per_part?: number | string;
  /**
   * Each outline, hole and slit has one pierce.
   */
  per_pierce?: number | string;
  /**
   * For each pierce.
   */
  pierce_seconds?: number | string;
  /**
   * Once for the order. A material that has its own pays that instead.
   */
  setup?: number | string;
  /**
   * Added last.
   */
  tax_percent?: number | string;
  /**
   * In millimetres, for the weight of parts that state none.
   */
  thickness?: number;
  version?: number;
  /**
   * The search's budget, in counted steps. The default is 400 for each copy, from 10,000 to 400,000.
   */
  work?: number;
}

/**
 * How far a run has come.
 */
export interface Progress {
  /**
   * Only from a method that searches for a proof.
   */
  proof?: Proof;
  seconds: number;
  /**
   * The share of the budget spent, from 0 to 1.
   */
  share: number;
  threads: number;
  work: number;
}

/**
 * How far the search for a proof has come, in the job's units.
 */
export interface Proof {
  /**
   * No layout is shorter.
   */
  bound: number;
  /**
   * How far the bound is below the incumbent, as a share of the incumbent.
   */
  gap?: number;
  /**
   * The length of the best layout so far.
   */
  incumbent?: number;
  nodes: number;
  /**
   * Whether the bound holds only for layouts on the method's grid.
   */
  on_grid: boolean;
}

export type Quantity = number | 'unlimited';

/**
 * Until it is answered, the drawing is read as its first choice says.
 */
export interface Question {
  choices: Choice[];
  file: string;
  kind: QuestionKind;
  /**
   * Whether the first choice leaves out something that looks like a part.
   */
  loses_part: boolean;
  /**
   * In English.
   */
  message: string;
  /**
   * The spots in the drawing that it is about, in millimetres with y upwards.
   */
  positions: [number, number][];
}

/**
 * What a question is about. A file raises at most one of each kind, and they are asked in this order.
 */
export type QuestionKind =
  'unit' | 'border' | 'gaps' | 'overlap' | 'corner' | 'inner_lines' | 'colours' | 'lost_part' | 'missing_piece';

/**
 * The price of a nest.
 */
export interface Quote {
  /**
   * Of the material that is paid for, in square millimetres.
   */
  charged_area: number;
  currency: string;
  /**
   * The items by their parts' tag `customer`, if any has one.
   */
  customers?: CustomerSubtotal[];
  /**
   * In millimetres. A cut that two parts share counts once.
   */
  cut_length: number;
  /**
   * Decimal places of the currency's minor unit.
   */
  decimals: number;
  /**
   * In millimetres.
   */
  engrave_length: number;
  /**
   * What each part comes to, in the job's order. Only quotes of release 66b2c49 lack them.
   */
  items?: QuoteItem[];
  lines: Line[];
  /**
   * Of cutting, engraving and piercing, if every material has a speed.
   */
  machine_seconds?: number;
  /**
   * Of the parts less their holes, in square millimetres.
   */
  net_area: number;
  /**
   * Copies of all parts together.
   */
  parts: number;
  pierces: number;
  solution: Solution;
  /**
   * Before tax: the sum of the items. Only quotes of release 66b2c49 lack it, and those have no items.
   */
  subtotal?: number;
  /**
   * The sum of the lines.
   */
  total: number;
  version: number;
  /**
   * Of the parts, in kilograms, if every one has a density and a thickness.
   */
  weight?: number;
}

/**
 * What a printed quote says beside its figures.
 */
export interface QuoteHeading {
  /**
   * Shows only this customer's items, and nothing of the other work on the sheets.
   */
  customer?: string;
  /**
   * Such as a number or a date. Absent means the job's name.
   */
  reference?: string;
  /**
   * The shop's name and address, in lines.
   */
  seller?: string;
}

/**
 * The price of a nest.
 */
export interface QuoteInput {
  /**
   * Of the material that is paid for, in square millimetres.
   */
  charged_area: number;
  currency: string;
  /**
   * The items by their parts' tag `customer`, if any has one.
   */
  customers?: CustomerSubtotalInput[];
  /**
   * In millimetres. A cut that two parts share counts once.
   */
  cut_length: number;
  /**
   * Decimal places of the currency's minor unit.
   */
  decimals: number;
  /**
   * In millimetres.
   */
  engrave_length: number;
  /**
   * What each part comes to, in the job's order. Only quotes of release 66b2c49 lack them.
   */
  items?: QuoteItemInput[];
  lines: LineInput[];
  /**
   * Of cutting, engraving and piercing, if every material has a speed.
   */
  machine_seconds?: number;
  /**
   * Of the parts less their holes, in square millimetres.
   */
  net_area: number;
  /**
   * Copies of all parts together.
   */
  parts: number;
  pierces: number;
  solution: SolutionInput;
  /**
   * Before tax: the sum of the items. Only quotes of release 66b2c49 lack it, and those have no items.
   */
  subtotal?: number | string;
  /**
   * The sum of the lines.
   */
  total: number | string;
  version: number;
  /**
   * Of the parts, in kilograms, if every one has a density and a thickness.
   */
  weight?: number;
}

/**
 * All copies of one part, with their share of every line but the tax.
 */
export interface QuoteItem {
  /**
   * Before tax.
   */
  amount: number;
  customer?: string;
  /**
   * As the job names it. In an order of several materials, the catalogue's id.
   */
  material?: string;
  name: string;
  /**
   * Its id in the job.
   */
  part: string;
  /**
   * Without `extra` copies, which are free.
   */
  quantity: number;
  /**
   * In millimetres.
   */
  thickness?: number;
  /**
   * The amount over the quantity, with two more decimals than the currency. It is for showing: charge the amount.
   */
  unit_price: number;
  /**
   * Of all its copies, in kilograms.
   */
  weight?: number;
}

/**
 * All copies of one part, with their share of every line but the tax.
 */
export interface QuoteItemInput {
  /**
   * Before tax.
   */
  amount: number | string;
  customer?: string;
  /**
   * As the job names it. In an order of several materials, the catalogue's id.
   */
  material?: string;
  name: string;
  /**
   * Its id in the job.
   */
  part: string;
  /**
   * Without `extra` copies, which are free.
   */
  quantity: number;
  /**
   * In millimetres.
   */
  thickness?: number;
  /**
   * The amount over the quantity, with two more decimals than the currency. It is for showing: charge the amount.
   */
  unit_price: number | string;
  /**
   * Of all its copies, in kilograms.
   */
  weight?: number;
}

/**
 * A price, or why there is none. In JSON, only the latter has `unplaced`.
 */
export type QuoteOutcome = Quote | NoQuote;

/**
 * A solution's rank among those of its job. Smaller is better, and the first entry that differs decides.
 */
export type Rank = number[];

/**
 * What a catalogue or one of its materials says of the prices.
 */
export interface Rates {
  /**
   * Which material is paid for; whole sheets unless given.
   */
  charge?: Charge;
  /**
   * For outlines, holes and slits.
   */
  cut_per_m?: number | string;
  /**
   * In millimetres a minute.
   */
  cut_speed?: number | string;
  /**
   * In g/cm³, such as 7.85 for steel. With a thickness, it gives the parts' weights.
   */
  density?: number | string;
  /**
   * Of these, a part gets the one with the highest `from` that its quantity reaches.
   */
  discounts?: Discount[];
  /**
   * For engraved lines and the edges of engraved areas.
   */
  engrave_per_m?: number | string;
  /**
   * In millimetres a minute; absent means `cut_speed`.
   */
  engrave_speed?: number | string;
  /**
   * In millimetres: a hole must hold a circle of this diameter.
   */
  least_hole?: number | string;
  /**
   * In millimetres: a part must be this wide in every direction.
   */
  least_part?: number | string;
  /**
   * In millimetres: the material between two cuts must be this wide.
   */
  least_web?: number | string;
  /**
   * For the time of cutting, engraving and piercing. It needs `cut_speed`.
   */
  machine_per_hour?: number | string;
  /**
   * For the weight of the material that is paid for. It needs `density` and a thickness.
   */
  material_per_kg?: number | string;
  material_per_m2?: number | string;
  /**
   * The least price before tax, after discounts.
   */
  minimum?: number | string;
  /**
   * For each copy.
   */
  per_part?: number | string;
  /**
   * Each outline, hole and slit has one pierce.
   */
  per_pierce?: number | string;
  /**
   * For each pierce.
   */
  pierce_seconds?: number | string;
  /**
   * Once for the order. A material that has its own pays that instead.
   */
  setup?: number | string;
  /**
   * Added last.
   */
  tax_percent?: number | string;
  /**
   * The search's budget, in counted steps. The default is 400 for each copy, from 10,000 to 400,000.
   */
  work?: number;
}

/**
 * The job that some files make.
 */
export interface Reading {
  /**
   * For each part, the key of every copy that is drawn. The first is the part's own.
   */
  copy_keys: string[][];
  drawings: DrawingSummary[];
  job: Job;
  /**
   * `notices` again, in the same order, with their fields apart.
   */
  notes: Notice[];
  /**
   * What was guessed or left out. Show them to the user.
   */
  notices: string[];
  /**
   * For each part of the job, the name of the file that it came from.
   */
  part_files: string[];
  /**
   * For each part, what tells it from the others of its file. Unlike its id, no setting changes it.
   */
  part_keys: string[];
  /**
   * Where a drawing can be read another way, or loses a part. Those of refused files are among them.
   */
  questions: Question[];
  /**
   * `refused` again, likewise.
   */
  refusals: Notice[];
  /**
   * Why each file that is not in the job was refused.
   */
  refused: string[];
  /**
   * The names of the files that were read as orders.
   */
  spreadsheets: string[];
}

/**
 * An area that explains a decision, to be filled by the even-odd rule.
 */
export interface Region {
  contours: Ring[];
  label: string;
}

/**
 * The verdict on a solution.
 */
export interface Report {
  /**
   * At most 100; none means that the solution is valid.
   */
  faults: Fault[];
  figures: Figures;
}

/**
 * Points as `[x, y]`, or as `[x, y, bulge]` to start an arc.
 */
export type Ring = number[][];

/**
 * What is done with the lines of a layer or a colour.
 */
export type Role = 'ignore' | 'cut' | 'engrave' | 'stock';

/**
 * Material of one width and any length.
 */
export interface Roll {
  width: number;
}

/**
 * Whether the dragged part has room. While it is `sought`, another frame at the same position continues the search.
 */
export type RoomStatus = 'found' | 'sought' | 'none';

/**
 * The allowed angles, in degrees counter-clockwise.
 */
export type Rotations = number[] | 'free';

export interface RunOptions {
  /**
   * The default is `auto`.
   */
  method?: string;
  /**
   * The default is 10.
   */
  seconds?: number;
  /**
   * The default is 1.
   */
  seed?: number;
  /**
   * The method's own settings.
   */
  settings?: {
    [k: string]: string;
  };
  /**
   * A solution of the same job to go on from.
   */
  start?: Solution;
  /**
   * A budget in counted steps, in place of `seconds`: it gives the same layouts everywhere.
   */
  work?: number;
}

/**
 * The material's stock gets `guillotine`, and these two fields.
 */
export interface Saw {
  first_cut?: CutDirection;
  /**
   * The most stages of parallel cuts. The default is any number, or 3 with a `first_cut`.
   */
  stages?: number;
}

/**
 * One cut from edge to edge. Its pieces are positions in the plan's `pieces`.
 */
export interface SawCut {
  /**
   * The piece between the fence and the blade.
   */
  at_fence: number;
  /**
   * The piece beyond the blade. Absent if the blade turns all of that to dust.
   */
  beyond?: number;
  direction: CutDirection;
  /**
   * From the fence to the near side of the blade.
   */
  fence: number;
  /**
   * The ends of the middle of the kerf.
   */
  from: [number, number];
  /**
   * Whether it only takes waste off an edge of the sheet or of one part.
   */
  is_trim: boolean;
  /**
   * From 1.
   */
  number: number;
  /**
   * The piece that it is made on.
   */
  piece: number;
  to: [number, number];
}

/**
 * A rectangle on the way from the sheet to the parts.
 */
export interface SawPiece {
  kind: SawPieceKind;
  /**
   * Of a panel: the letters to chalk on it, which what is left of it keeps. The sheet is `A`.
   */
  label?: string;
  max: [number, number];
  /**
   * The lower left corner, and the upper right one.
   */
  min: [number, number];
  /**
   * Of a part: its position among the layout's placements.
   */
  placement?: number;
}

export type SawPieceKind = 'waste' | 'panel' | 'part' | 'offcut';

/**
 * The cuts that part one layout, in their order. Lengths are in the job's units, and positions are the layout's.
 */
export interface SawPlan {
  cuts: SawCut[];
  /**
   * The width of each cut, which is the stock's gap.
   */
  kerf: number;
  /**
   * The layout's position in the solution, from 0.
   */
  layout: number;
  /**
   * The sheet, and then all that the cuts make of it. A roll's sheet is the layout's length of it.
   */
  pieces: SawPiece[];
  /**
   * How many stages part the parts from one another. Trimming a single part to size is none.
   */
  stages: number;
}

/**
 * One key that a method takes in `Options.settings`.
 */
export interface Setting {
  /**
   * The text that stands for it when it is absent, if any does.
   */
  default?: string;
  key: string;
  /**
   * One sentence on what it changes, which also says what its absence means if there is no `default`.
   */
  summary: string;
  values: SettingValues;
}

/**
 * What a setting may be. In JSON, `kind` tells the variants apart.
 */
export type SettingValues =
  | {
      choices: string[];
      kind: 'choice';
    }
  | {
      kind: 'number';
      least: number;
      most: number;
      whole: boolean;
    }
  | {
      kind: 'boolean';
    };

export interface ShapeWithHoles {
  holes?: Ring[];
  outline: Ring;
}

/**
 * What it takes to draw a job and to sum up its solutions, in the job's order.
 */
export interface Shapes {
  goal: Goal;
  millimetresPerUnit: number;
  parts: PartShape[];
  stock: StockShape[];
}

/**
 * How many whole sheets there are of one of a material's sizes.
 */
export interface SheetCount {
  count: number;
  length: number;
  width: number;
}

/**
 * The size of a rectangular sheet, in millimetres.
 */
export interface SheetSize {
  length: number;
  width: number;
}

/**
 * Sheets of one size.
 */
export interface Sheets {
  length: number;
  /**
   * How many one order may use; absent means any number.
   */
  quantity?: number;
  width: number;
}

/**
 * What there is of one material.
 */
export interface Shelf {
  /**
   * In place of the shop's.
   */
  least_offcut?: SheetSize;
  /**
   * The id of a material in the catalogue.
   */
  material: string;
  offcuts?: Offcut[];
  /**
   * What is left on the roll; absent means that it is not measured.
   */
  roll_length?: number;
  /**
   * Given if the shop cuts this material with a saw.
   */
  saw?: Saw;
  /**
   * Of a size that is not listed here, there is any number.
   */
  sheets?: SheetCount[];
}

/**
 * A shop's materials, prices and rack. Lengths are in millimetres.
 */
export interface Shop {
  /**
   * What the shop offers, as the widget takes it, except that the list of materials may be empty.
   */
  catalogue: Catalogue;
  /**
   * The nests that were marked as cut, the latest last.
   */
  cuts?: CutRecord[];
  /**
   * Tells a shop file from a job.
   */
  format: 'nestling-shop';
  /**
   * The highest number that a cut has had.
   */
  last_cut?: number;
  /**
   * The highest number that an offcut has had.
   */
  last_offcut?: number;
  /**
   * A piece that does not hold this rectangle, either way round, is scrap.
   */
  least_offcut?: SheetSize;
  /**
   * Each with a name of its own.
   */
  machines?: Machine[];
  /**
   * For export. One that has the name of a built-in preset takes its place.
   */
  presets?: Preset[];
  /**
   * At most one shelf for each material.
   */
  rack?: Shelf[];
  version: number;
}

/**
 * One change of a shop. A `material` that is a text is its id. A `patch` is a JSON merge patch (RFC 7386): it lists
 * the fields that change, and `null` removes one.
 */
export type ShopCommand =
  | {
      edit_catalogue: {
        patch: Record<string, unknown>;
      };
    }
  | {
      add_material: {
        material: Material;
        shelf?: Shelf;
      };
    }
  | {
      edit_material: {
        material: string;
        patch: Record<string, unknown>;
      };
    }
  | {
      remove_material: {
        material: string;
      };
    }
  | {
      add_sheets: {
        material: string;
        sheets: Sheets;
      };
    }
  | {
      remove_sheets: {
        length: number;
        material: string;
        width: number;
      };
    }
  | {
      count_sheets: {
        count?: number;
        length: number;
        material: string;
        width: number;
      };
    }
  | {
      measure_roll: {
        length?: number;
        material: string;
      };
    }
  | {
      set_least_offcut: {
        material?: string;
        size?: SheetSize;
      };
    }
  | {
      set_saw: {
        material: string;
        saw?: Saw;
      };
    }
  | {
      add_offcut: {
        material: string;
        offcut: Offcut;
      };
    }
  | {
      edit_offcut: {
        offcut: string;
        patch: Record<string, unknown>;
      };
    }
  | {
      remove_offcut: {
        offcut: string;
      };
    }
  | {
      set_preset: {
        preset: Preset;
      };
    }
  | {
      remove_preset: {
        name: string;
      };
    }
  | {
      set_machine: {
        machine: Machine;
      };
    }
  | {
      remove_machine: {
        name: string;
      };
    }
  | {
      undo_cut: {
        cut: number;
      };
    };

/**
 * The garments of one size.
 */
export interface SizeCount {
  /**
   * By the chosen plan.
   */
  cut: number;
  ordered: number;
  size: string;
}

/**
 * One size of a garment.
 */
export interface SizeFound {
  /**
   * How many garments of this size are in the job.
   */
  count: number;
  /**
   * A key for `JobSettings.sizes`.
   */
  name: string;
  /**
   * How many kinds of piece the file has in this size.
   */
  pieces: number;
}

/**
 * Where a job's parts lie on its stock.
 */
export interface Solution {
  /**
   * A proven limit on the length, cost or value.
   */
  bound?: number;
  bound_on_grid?: number;
  /**
   * The parts' area over that of the stock used.
   */
  density: number;
  details?: {
    [k: string]: number;
  };
  /**
   * When the run had its first valid layout.
   */
  first_seconds?: number;
  gap?: number;
  layouts: Layout[];
  method: string;
  nodes?: number;
  /**
   * True only with a proof.
   */
  optimal: boolean;
  optimal_on_grid?: boolean;
  seconds: number;
  seed: number;
  unplaced: Unplaced[];
  version: number;
  /**
   * The steps spent, as a work budget counts them.
   */
  work: number;
}

/**
 * Where a job's parts lie on its stock.
 */
export interface SolutionInput {
  /**
   * A proven limit on the length, cost or value.
   */
  bound?: number;
  bound_on_grid?: number;
  /**
   * The parts' area over that of the stock used.
   */
  density: number;
  details?: {
    [k: string]: number;
  };
  /**
   * When the run had its first valid layout.
   */
  first_seconds?: number;
  gap?: number;
  layouts: LayoutInput[];
  method?: string;
  nodes?: number;
  /**
   * True only with a proof.
   */
  optimal?: boolean;
  optimal_on_grid?: boolean;
  seconds?: number;
  seed?: number;
  unplaced?: UnplacedInput[];
  version?: number;
  /**
   * The steps spent, as a work budget counts them.
   */
  work?: number;
}

/**
 * How the plies of one fabric face.
 */
export type Spread = 'face_up' | 'face_to_face' | 'folded' | 'tubular';

/**
 * How all fabrics of a garment are spread, and which way its pieces may point.
 */
export interface Spreading {
  /**
   * By the name of a fabric, in place of `spread`.
   */
  fabrics: {
    [k: string]: Spread;
  };
  /**
   * All pieces point one way.
   */
  nap: boolean;
  /**
   * The pieces of each garment point one way, and every other garment the opposite way. `nap` comes first.
   */
  one_way: boolean;
  spread: Spread;
}

/**
 * How all fabrics of a garment are spread, and which way its pieces may point.
 */
export interface SpreadingInput {
  /**
   * By the name of a fabric, in place of `spread`.
   */
  fabrics?: {
    [k: string]: Spread;
  };
  /**
   * All pieces point one way.
   */
  nap?: boolean;
  /**
   * The pieces of each garment point one way, and every other garment the opposite way. `nap` comes first.
   */
  one_way?: boolean;
  spread?: Spread;
}

/**
 * One column of a spreadsheet, as it is read.
 */
export interface SpreadsheetColumn {
  /**
   * Empty if it has none.
   */
  heading: string;
  /**
   * As a spreadsheet program shows it.
   */
  letter: string;
  role: ColumnRole;
  /**
   * Those that its heading gives.
   */
  units?: Units;
}

/**
 * The cells of a spreadsheet, with what was made of them.
 */
export interface SpreadsheetPreview {
  columns: SpreadsheetColumn[];
  faults: CellFault[];
  file: string;
  missing: MissingFile[];
  /**
   * Those under the headings that hold something.
   */
  rows: SpreadsheetRow[];
  /**
   * The one that is read. Absent for a text.
   */
  worksheet?: string;
  worksheets: string[];
}

export interface SpreadsheetRow {
  /**
   * One for each column.
   */
  cells: string[];
  /**
   * The name of the file that it was found to mean.
   */
  drawing?: string;
  /**
   * Whether it gives parts. A total, a remark and a row with a fault do not.
   */
  is_used: boolean;
  /**
   * From 1, as a spreadsheet program shows it.
   */
  number: number;
}

/**
 * What a spreadsheet leaves open, or has wrong.
 */
export interface SpreadsheetSettings {
  /**
   * Texts that take the place of cells, by addresses such as `C7`.
   */
  cells?: {
    [k: string]: string;
  };
  /**
   * Roles by a column's number from 1, its heading, or its letter.
   */
  columns?: {
    [k: string]: ColumnRole;
  };
  /**
   * Tells whether `1,200` is twelve hundred.
   */
  decimal?: DecimalMark;
  /**
   * The numbers of rows that are passed over.
   */
  left_out?: number[];
  /**
   * Of bare numbers under a heading that gives none; millimetres unless given.
   */
  units?: Units;
  /**
   * The one to read of a workbook; the first that holds an order unless given.
   */
  worksheet?: string;
}

/**
 * One decision of a method, in the coordinates of the stock.
 */
export interface Step {
  /**
   * Such as `place`; each method's page lists its own.
   */
  action: string;
  candidates: Candidate[];
  /**
   * The index of the candidate that was taken.
   */
  chosen?: number;
  circles: Circle[];
  dots: Dots[];
  /**
   * The length of roll that the method is working with.
   */
  length?: number;
  links: Link[];
  node?: TreeNode;
  /**
   * What lay on the stock before the decision.
   */
  placed: Placement[];
  regions: Region[];
  stock: string;
  text: string;
}

/**
 * A sheet of labels by Avery's number, which other makers also state. The L series and 3474 are A4, and the rest Letter.
 */
export type StickerSheet = 'L7160' | 'L7159' | 'L7163' | 'L7165' | '3474' | '5160' | '5162' | '5163';

/**
 * A roll (`width` alone), a sheet (`length` and `width`), or an offcut or hide (`outline`).
 */
export interface Stock {
  /**
   * The price of one. The default is its area.
   */
  cost?: number;
  /**
   * With `guillotine`: the way that the first stage runs.
   */
  first_cut?: CutDirection;
  /**
   * Takes the place of the job's on this stock.
   */
  gap?: number;
  /**
   * Whether cuts from edge to edge, each as wide as the gap, must part the boxes of all parts.
   */
  guillotine?: boolean;
  holes?: Ring[];
  id: string;
  length?: number;
  /**
   * Takes the place of the job's on this stock.
   */
  margin?: number;
  /**
   * It takes only parts of the same `material` and `thickness`.
   */
  material?: string;
  outline?: Ring;
  /**
   * The fabric's stripes or plaid.
   */
  pattern?: Pattern;
  /**
   * How many are in hand. The default is no limit for the goal `sheets`, and otherwise 1.
   */
  quantity?: number;
  /**
   * With `guillotine`: the most stages of parallel cuts. The default is any number, or 3 with a `first_cut`.
   */
  stages?: number;
  thickness?: number;
  width?: number;
  zones?: Zone[];
}

/**
 * A roll (`width` alone), a sheet (`length` and `width`), or an offcut or hide (`outline`).
 */
export interface StockInput {
  /**
   * The price of one. The default is its area.
   */
  cost?: number;
  /**
   * With `guillotine`: the way that the first stage runs.
   */
  first_cut?: CutDirection;
  /**
   * Takes the place of the job's on this stock.
   */
  gap?: number;
  /**
   * Whether cuts from edge to edge, each as wide as the gap, must part the boxes of all parts.
   */
  guillotine?: boolean;
  holes?: Ring[];
  id: string;
  length?: number;
  /**
   * Takes the place of the job's on this stock.
   */
  margin?: number;
  /**
   * It takes only parts of the same `material` and `thickness`.
   */
  material?: string;
  outline?: Ring;
  /**
   * The fabric's stripes or plaid.
   */
  pattern?: PatternInput;
  /**
   * How many are in hand. The default is no limit for the goal `sheets`, and otherwise 1.
   */
  quantity?: number;
  /**
   * With `guillotine`: the most stages of parallel cuts. The default is any number, or 3 with a `first_cut`.
   */
  stages?: number;
  thickness?: number;
  width?: number;
  zones?: Zone[];
}

/**
 * A roll has no length, area or cost; only an offcut or a hide has an outline.
 */
export interface StockShape {
  area?: number;
  cost?: number;
  holes: Outline[];
  id: string;
  length?: number;
  outline?: Outline;
  width: number;
  x: number;
  y: number;
  zones: Outline[];
}

/**
 * A job with the shop's stock.
 */
export interface SuppliedJob {
  job: Job;
  /**
   * What the shop lacks, and which materials were taken for which.
   */
  notices: string[];
}

/**
 * The paper of a PDF's tiles, which lie upright or on their side, whichever takes fewer.
 */
export type TilePaper = 'a4' | 'letter' | 'a0';

/**
 * What a solution adds up to, for a user interface.
 */
export interface Totals {
  cost: number;
  /**
   * Absent for a job without `common_line`.
   */
  cut_saving?: CutSaving;
  /**
   * For each layout, the share of its stock that parts cover.
   */
  densities: number[];
  density: number;
  /**
   * As `density`, but one sheet of each material's shortest layout counts only as far as it is used.
   */
  density_to_last_cut: number;
  /**
   * Absent for a job that names no material.
   */
  materials?: MaterialTotals[];
  placed: number;
  score: Rank;
  sheets: number;
  value: number;
}

/**
 * One node of a branch-and-bound tree.
 */
export interface TreeNode {
  /**
   * The bound of the whole search, and its best length, after this node.
   */
  bound: number;
  id: number;
  incumbent?: number;
  /**
   * `branched`, `pruned`, `infeasible` or `layout`.
   */
  outcome: string;
  /**
   * Absent at the root.
   */
  parent?: number;
  /**
   * The least length below this node; absent if nothing fits there.
   */
  value?: number;
}

/**
 * A place on a part that is too fine for its material.
 */
export interface Uncuttable {
  kind: UncuttableKind;
  /**
   * The material's limit, in millimetres.
   */
  least: number;
  /**
   * In millimetres.
   */
  measure: number;
  /**
   * In English, without the part's name.
   */
  message: string;
  /**
   * Its id in the job.
   */
  part: string;
  /**
   * In the part's own coordinates, and the job's units.
   *
   * @minItems 2
   * @maxItems 2
   */
  position: [number, number];
}

export type UncuttableKind = 'hole' | 'web' | 'part';

/**
 * What one unit of the drawing's coordinates was taken to be.
 */
export interface UnitUsed {
  /**
   * Neither the file nor the settings gave it.
   */
  assumed: boolean;
  millimetres: number;
  /**
   * Absent for a scale that has no name.
   */
  name?: DrawingUnit;
}

export type Units = 'mm' | 'cm' | 'm' | 'in';

export interface Unplaced {
  part: string;
  quantity: number;
  reason: string;
}

export interface UnplacedInput {
  part: string;
  quantity: number;
  reason?: string;
}

export type UnplacedKind = 'too_large' | 'no_room';

/**
 * Copies that stand in the way of a price.
 */
export interface UnplacedPart {
  kind: UnplacedKind;
  /**
   * Of the box around it, in millimetres.
   */
  length: number;
  /**
   * Its id in the job.
   */
  part: string;
  quantity: number;
  /**
   * In English.
   */
  reason: string;
  width: number;
}

/**
 * Whether a submitted order may be taken at its price.
 */
export interface Verdict {
  faults: OrderFault[];
  /**
   * What was ordered, in millimetres: this is what to cut. Absent if the files are at fault.
   */
  job?: Job;
  /**
   * The catalogue's material for each part of `job`, by their ids.
   */
  materials: {
    [k: string]: string;
  };
  /**
   * What was guessed or left out in reading the files.
   */
  notices: string[];
  /**
   * The shop's own price for the submitted nest. Absent if the nest is at fault.
   */
  quote?: Quote;
  /**
   * Where the faults of the kind `uncuttable` are.
   */
  uncuttable?: Uncuttable[];
  /**
   * True if there are no faults.
   */
  valid: boolean;
}

/**
 * A patch of lesser material. Higher grades are better.
 */
export interface Zone {
  grade: number;
  outline: Ring;
}
