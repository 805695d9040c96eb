// The colours of a drawing.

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

/** The edge's colour, let through so that marks are not taken for cuts. */
export const MARK_INK = 'rgb(34 48 60 / 0.62)';

export type Theme = Record<'stock' | 'stockEdge' | 'zone' | 'defect' | 'label' | 'accent' | 'fault' | 'font', string>;

/** Read from CSS, so that a drawing follows its page into the dark. */
export function themeOf(element: Element): Theme {
  const style = getComputedStyle(element);
  const colour = (name: string) => style.getPropertyValue(`--nest-${name}`);
  return {
    stock: colour('stock'),
    stockEdge: colour('stock-edge'),
    zone: colour('zone'),
    defect: colour('defect'),
    accent: colour('accent'),
    fault: colour('fault') || 'red',
    label: style.color,
    font: `500 12px ${style.fontFamily}`,
  };
}
