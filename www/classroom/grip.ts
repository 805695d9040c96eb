// Makes a thing in a figure movable: by mouse, by finger and by the arrow keys.

import { svg } from 'lit-html';

import type { Ink, Point } from './figure';

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
/** With Shift held. */
const LONG_STRIDE = 5;

export interface Grip {
  label: string;
  /** Where the thing is. */
  at: Point;
  /** How far an arrow key takes it. */
  stride: number;
  move(to: Point, by: 'pointer' | 'key'): void;
  /** When it is pressed, or gets the focus. */
  take?(): void;
  /** When the pointer lets go, and on Enter or Space. */
  release?(): void;
  /** On Delete or Backspace. */
  remove?(): void;
}

function drag(down: PointerEvent, grip: Grip): void {
  const element = down.currentTarget as SVGElement;
  const plane = element.closest<SVGGElement>('.plane');
  if (down.button !== 0 || !plane) return;
  down.preventDefault();
  element.focus({ preventScroll: true });
  grip.take?.();
  const inPlane = ({ clientX, clientY }: PointerEvent) =>
    new DOMPoint(clientX, clientY).matrixTransform(plane.getScreenCTM()?.inverse());
  const start = inPlane(down);
  const ended = new AbortController();
  // On the window, since the element may be drawn anew on the way. Each finger has its own drag.
  const on = (type: 'pointermove' | 'pointerup' | 'pointercancel', act: (event: PointerEvent) => void) =>
    addEventListener(type, (event) => event.pointerId === down.pointerId && act(event), { signal: ended.signal });
  const end = () => {
    ended.abort();
    grip.release?.();
  };
  on('pointermove', (event) => {
    const { x, y } = inPlane(event);
    grip.move([grip.at[0] + x - start.x, grip.at[1] + y - start.y], 'pointer');
  });
  on('pointerup', end);
  on('pointercancel', end);
}

function press(event: KeyboardEvent, grip: Grip): void {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const arrow = ARROWS[event.key];
  const stride = grip.stride * (event.shiftKey ? LONG_STRIDE : 1);
  if (arrow) grip.move([grip.at[0] + arrow[0] * stride, grip.at[1] + arrow[1] * stride], 'key');
  else if (event.key === 'Enter' || event.key === ' ') grip.release?.();
  else if (event.key === 'Delete' || event.key === 'Backspace') grip.remove?.();
  else return;
  event.preventDefault();
}

export const gripped = (grip: Grip, ink: Ink): Ink =>
  svg`<g class="grip" tabindex="0" role="button" aria-roledescription="movable" aria-label=${grip.label}
    @pointerdown=${(event: PointerEvent) => drag(event, grip)}
    @keydown=${(event: KeyboardEvent) => press(event, grip)}
    @focus=${() => grip.take?.()}>${ink}</g>`;

export const clamped = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);
