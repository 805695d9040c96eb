// The colours of parts, the same on a canvas and in SVG.

/** Paul Tol's "light" scheme, which stays distinct under the common kinds of colour blindness. */
const PART_COLOURS = [
  '#77aadd',
  '#ee8866',
  '#eedd88',
  '#44bb99',
  '#ffaabb',
  '#99ddff',
  '#bbcc33',
  '#dddddd',
  '#aaaa00',
];

/** The colour of the job's part number `index`. */
export const partColour = (index: number): string => PART_COLOURS[index % PART_COLOURS.length] ?? 'grey';

export const PART_EDGE = '#22303c';

/** The edge's colour, translucent so that marks are not taken for cuts. */
export const MARK_COLOUR = 'rgb(34 48 60 / 0.62)';
