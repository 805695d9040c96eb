// The data that crosses to and from the Rust core. Generated from its types by `npm run types`.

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
  materials: Material[];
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
 * Which material is paid for.
 */
export type Charge = 'sheets' | 'length' | 'box';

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
  marks?: DrawnMark[];
  texts?: DrawnText[];
}

/**
 * The lines of a drawing, with what was made of them.
 */
export interface DrawingPreview {
  length: number;
  notes: Notice[];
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
   * Each combination of layer, colour and role that has something drawn in it.
   */
  layers: LayerFound[];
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
}

/**
 * Each point says how the path goes on from it: nothing more for a line, a bulge for an arc, or x, y and weight
 * for each control of a curve.
 */
export type DrawnPath = number[][];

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
export type ErrorCode = 'unsupported_format' | 'open_outline' | 'live_text' | 'bitmap' | 'no_cut_layer';

/**
 * The files of an export, and what their user should know.
 */
export interface Export {
  files: ExportFile[];
  notices: string[];
}

export interface ExportFile {
  /**
   * As `ExportFormat.extension`.
   */
  extension: string;
  media_type: string;
  /**
   * What tells its name from the others': `-1`, `-2` and so on with `per_sheet`, and otherwise nothing.
   */
  suffix: string;
  /**
   * To be saved as UTF-8.
   */
  text: string;
}

/**
 * A format in which a solution is written.
 */
export type ExportFormat = ('svg' | 'dxf') | 'json' | 'hpgl' | 'csv' | 'html';

/**
 * How a solution is written. In JSON every field may be left out.
 */
export interface ExportOptions {
  format?: ExportFormat;
  /**
   * The width of the cut in millimetres. Outlines move out by half of it, and holes in.
   */
  kerf?: number;
  /**
   * Only the layout at this position in the solution, from 0.
   */
  layout?: number;
  /**
   * Leaves out the stock's outline and the captions, for a machine that cuts every line.
   */
  parts_only?: boolean;
  /**
   * A file for each layout, in place of one for all.
   */
  per_sheet?: boolean;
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

export type FaultKind = 'job' | 'malformed' | 'pose' | 'outside' | 'zone' | 'overlap' | 'count' | 'pin' | 'figure';

/**
 * A solution's figures, computed from its placements alone, in the job's units.
 */
export interface Figures {
  cost: number;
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
  unit: UnitUsed;
}

/**
 * Each takes the place, for one drawing, of its namesake in `JobSettings`; `layers` adds to it.
 */
export interface FileSettings {
  drawing_units?: DrawingUnit;
  layers?: {
    [k: string]: Role;
  };
  nap?: boolean;
  sizes?: {
    [k: string]: number;
  };
  tilt?: number;
}

export type Goal = 'length' | 'sheets' | 'value';

/**
 * How a material lets parts turn. Its grain runs along its length.
 */
export type Grain = 'none' | 'two-way' | 'one-way';

/**
 * The content of a file. The name appears in messages, and has no say in the format.
 */
export interface InputFile {
  bytes: Uint8Array;
  name: string;
}

/**
 * Parts, and the stock to nest them on.
 */
export interface Job {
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
  stock?: Stock[];
  /**
   * Of every length in the job and in its solution.
   */
  units?: Units;
  version: number;
}

/**
 * Each setting that is given overrides the files. Lengths are in millimetres, whatever the job's units.
 *
 * At most one of `width`, `sheet` and `stock` may be given; it replaces all the stock of the files.
 */
export interface JobSettings {
  /**
   * Multiplies every part's quantity.
   */
  copies?: number;
  /**
   * What one unit of a drawing's coordinates is.
   */
  drawing_units?: DrawingUnit;
  /**
   * By the name of a file: what holds for that drawing alone.
   */
  files?: {
    [k: string]: FileSettings;
  };
  gap?: number;
  goal?: Goal;
  /**
   * Ends of lines in a drawing that are no further apart are joined; 0.05 mm unless given.
   */
  join_tolerance?: number;
  /**
   * Roles by the name of a layer, or by a colour such as `#ff0000`. A colour's role comes before a layer's.
   */
  layers?: {
    [k: string]: Role;
  };
  margin?: number;
  /**
   * For every part.
   */
  mirror?: boolean;
  /**
   * Whether pieces with a grain line must all point one way.
   */
  nap?: boolean;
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
   * Nest on the stock of this job file, whose parts are passed over, or on the shapes of this drawing.
   */
  stock?: InputFile;
  /**
   * Degrees by which a piece may lie off its grain line.
   */
  tilt?: number;
  /**
   * Nest on a roll of this width.
   */
  width?: number;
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
 * One item of a quote.
 */
export interface Line {
  /**
   * Rounded to the currency's minor unit.
   */
  amount: number;
  kind: LineKind;
  /**
   * In English.
   */
  label: string;
  /**
   * Square metres, metres or a count; for a discount or tax, the sum that it is a share of.
   */
  quantity?: number;
  /**
   * The price of one; for a discount or tax, the percentage; for the minimum, the minimum.
   */
  rate?: number;
}

/**
 * One item of a quote.
 */
export interface LineInput {
  /**
   * Rounded to the currency's minor unit.
   */
  amount: number | string;
  kind: LineKind;
  /**
   * In English.
   */
  label: string;
  /**
   * Square metres, metres or a count; for a discount or tax, the sum that it is a share of.
   */
  quantity?: number | string;
  /**
   * The price of one; for a discount or tax, the percentage; for the minimum, the minimum.
   */
  rate?: number | string;
}

/**
 * What a line charges for, in the order in which lines come.
 */
export type LineKind = 'material' | 'cut' | 'engrave' | 'pierces' | 'parts' | 'setup' | 'discount' | 'minimum' | 'tax';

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
 * What an order with unplaced parts gets in place of a price.
 */
export interface NoQuote {
  /**
   * The nest of the other parts.
   */
  solution: Solution;
  unplaced: UnplacedPart[];
  version: number;
}

/**
 * A guess that was made, or something that was left out.
 */
export interface Notice {
  code: NoticeCode;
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
   * What the user can do about it.
   */
  remedy?: string;
}

/**
 * Which notice this is. A code keeps its meaning in later releases, while its message may change.
 */
export type NoticeCode =
  | 'unit_assumed'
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
  | 'overlapping_outlines'
  | 'loop_removed'
  | 'self_crossing_fill'
  | 'hole_merged'
  | 'closed_by_fill'
  | 'background_left_out'
  | 'frame_taken_for_sheet'
  | 'layer_taken_for_stock'
  | 'file_stock_replaced'
  | 'live_text'
  | 'stray_text'
  | 'coordinate_out_of_range'
  | 'covered_by_fill'
  | 'mark_clipped'
  | 'stray_mark'
  | 'bitmap_left_out'
  | 'entities_left_out'
  | 'hidden_layer_ignored'
  | 'layer_ignored_by_name'
  | 'layer_ignored'
  | 'layer_engraved_by_name'
  | 'dashed_layer_engraved'
  | 'open_line_engraved'
  | 'closed_shape_engraved'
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
  | 'units_converted'
  | 'spacing_differs'
  | 'goal_differs'
  | 'goal_changed'
  | 'duplicate_stock'
  | 'stray_stock_hole'
  | 'unknown_file'
  | 'unknown_layer'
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
  | 'more_of_kind'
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
 * A customer's choices. The files go with it as they are.
 */
export interface Order {
  files: OrderFile[];
  /**
   * The id of one of the catalogue's.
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

export type OrderFaultKind = 'malformed' | 'material' | 'file' | 'quantity' | 'nest' | 'unplaced' | 'price';

/**
 * How one file is to be read, and how many of its parts are wanted.
 */
export interface OrderFile {
  /**
   * Roles by the name of a layer, or by a colour as `#rrggbb`.
   */
  layers?: {
    [k: string]: Role;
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
   * What one unit of the file is, whatever the file says.
   */
  units?: DrawingUnit;
}

/**
 * A notice with a kind, so that it can be put in a customer's words.
 */
export interface OrderNotice {
  code: NoticeCode;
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
   * How often the file has it.
   */
  drawn: number;
  /**
   * Its id in the job: the name, with a suffix if an earlier file has that too.
   */
  id: string;
  /**
   * Of the box around it, in millimetres.
   */
  length: number;
  /**
   * Its key among the file's quantities.
   */
  name: string;
  quantity: number;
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
  holes?: Ring[];
  id: string;
  /**
   * The lowest grade of zone that it may lie on. Without it, it avoids all zones.
   */
  min_grade?: number;
  /**
   * Whether it may be turned over.
   */
  mirror: boolean;
  outline: Ring;
  quantity: Quantity;
  rotations: Rotations;
  /**
   * What one copy is worth to the goal `value`. The default is its area less holes.
   */
  value?: number;
}

export interface PartInput {
  drawing?: Drawing;
  holes?: Ring[];
  id: string;
  /**
   * The lowest grade of zone that it may lie on. Without it, it avoids all zones.
   */
  min_grade?: number;
  /**
   * Whether it may be turned over.
   */
  mirror?: boolean;
  outline: Ring;
  quantity?: Quantity;
  rotations?: Rotations;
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
   * With its holes, for the even-odd rule.
   */
  outline: Outline;
  value: number;
  width: number;
  x: number;
  y: number;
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
   * Of these, a part gets the one with the highest `from` that its quantity reaches.
   */
  discounts?: Discount[];
  /**
   * For engraved lines and the edges of engraved areas.
   */
  engrave_per_m?: number | string;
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
   * Once for the order.
   */
  setup?: number | string;
  /**
   * Added last.
   */
  tax_percent?: number | string;
  version?: number;
  /**
   * The search's budget, in counted steps. The default is 200 for each copy, from 10,000 to 400,000.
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
 * The price of a nest.
 */
export interface Quote {
  /**
   * Of the material that is paid for, in square millimetres.
   */
  charged_area: number;
  currency: string;
  /**
   * In millimetres.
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
  lines: Line[];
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
   * The sum of the lines.
   */
  total: number;
  version: number;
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
   * In millimetres.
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
  lines: LineInput[];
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
   * The sum of the lines.
   */
  total: number | string;
  version: number;
}

/**
 * A price, or why there is none. In JSON, only the latter has `unplaced`.
 */
export type QuoteOutcome = Quote | NoQuote;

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
   * Of these, a part gets the one with the highest `from` that its quantity reaches.
   */
  discounts?: Discount[];
  /**
   * For engraved lines and the edges of engraved areas.
   */
  engrave_per_m?: number | string;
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
   * Once for the order.
   */
  setup?: number | string;
  /**
   * Added last.
   */
  tax_percent?: number | string;
  /**
   * The search's budget, in counted steps. The default is 200 for each copy, from 10,000 to 400,000.
   */
  work?: number;
}

/**
 * The job that some files make.
 */
export interface Reading {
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
   * `refused` again, likewise.
   */
  refusals: Notice[];
  /**
   * Why each file that is not in the job was refused.
   */
  refused: string[];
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
 * A solution's rank. Smaller is better, and the first entry that differs decides: the area of parts left out, the
 * goal's figure (negated for `value`), the length of the shortest layout, and that of the last.
 *
 * The last length lets a search see its progress on one sheet while another sheet is shorter.
 *
 * @minItems 4
 * @maxItems 4
 */
export type Score = [number, number, number, number];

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
 * A roll (`width` alone), a sheet (`length` and `width`), or an offcut or hide (`outline`).
 */
export interface Stock {
  /**
   * The price of one. The default is its area.
   */
  cost?: number;
  holes?: Ring[];
  id: string;
  length?: number;
  outline?: Ring;
  /**
   * How many are in hand. The default is no limit for the goal `sheets`, and otherwise 1.
   */
  quantity?: number;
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
 * What a solution adds up to, for a user interface.
 */
export interface Totals {
  cost: number;
  /**
   * For each layout, the share of its stock that parts cover.
   */
  densities: number[];
  density: number;
  /**
   * As `density`, but one sheet of the shortest layout counts only as far as it is used.
   */
  density_to_last_cut: number;
  placed: number;
  score: Score;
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
   * What was guessed or left out in reading the files.
   */
  notices: string[];
  /**
   * The shop's own price for the submitted nest. Absent if the nest is at fault.
   */
  quote?: Quote;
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
