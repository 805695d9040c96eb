// Small pictures for buttons, as strokes in a box of 24 by 24.

import type { TemplateResult } from 'lit';

import { pathIcon } from '../../shared/controls';

const PATHS = {
  undo: 'M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3',
  redo: 'm15 5 5 5-5 5m5-5H10a5 5 0 0 0 0 10h3',
  close: 'm7 7 10 10M17 7 7 17',
  plus: 'M12 6v12M6 12h12',
  minus: 'M6 12h12',
  down: 'm7 10 5 5 5-5',
  left: 'm14 7-5 5 5 5',
  right: 'm10 7 5 5-5 5',
  turnLeft: 'M5 4v5h5M5.5 9A7.5 7.5 0 1 1 5 14.5',
  turnRight: 'M19 4v5h-5m4.5 0a7.5 7.5 0 1 0 .5 5.5',
  flip: 'M12 3v18M8.5 7v10H3zm7 0v10H21z',
  file: 'M6 3h8l4 4v14H6zM14 3v4h4',
  drop: 'M12 4v11m-4.5-4.5L12 15l4.5-4.5M4 15v5h16v-5',
};

export type Icon = keyof typeof PATHS;

export const icon = (name: Icon): TemplateResult => pathIcon(PATHS[name]);
