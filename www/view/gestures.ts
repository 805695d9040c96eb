// Turns mouse, touch and keys on an element into the few things a view can do.

import type { ScreenPoint } from './camera';

export interface Gestures {
  pan(step: ScreenPoint): void;
  /** Without an anchor, about the middle. */
  zoom(factor: number, anchor?: ScreenPoint): void;
  fit(): void;
  hover(point?: ScreenPoint): void;
  tap(point: ScreenPoint): void;
  /** Moves the highlight to the next or the previous part. */
  step(direction: 1 | -1): void;
  /** Acts on the highlighted part. */
  choose(): void;
  /** Takes the highlight away. */
  dismiss(): void;
  /** Gets drags and keys first, if there is one. */
  readonly handler?: DragHandler;
}

/** What moves parts. */
export interface DragHandler {
  /** Says whether it takes the drag that starts here. */
  press(point: ScreenPoint): boolean;
  drag(point: ScreenPoint): void;
  release(): void;
  cancel(): void;
  /** Says whether it has dealt with the key. */
  key(event: KeyboardEvent): boolean;
}

export const ZOOM_STEP = 1.5;
const KEY_PAN_PIXELS = 60;
/** A press that moves less than this is a click. */
const CLICK_PIXELS = 5;
const MIDDLE_BUTTON = 1;

function keyActions(to: Gestures): Partial<Record<string, () => void>> {
  const pan = (x: number, y: number) => () => to.pan({ x: x * KEY_PAN_PIXELS, y: y * KEY_PAN_PIXELS });
  return {
    arrowleft: pan(1, 0),
    arrowright: pan(-1, 0),
    arrowup: pan(0, 1),
    arrowdown: pan(0, -1),
    '+': () => to.zoom(ZOOM_STEP),
    '=': () => to.zoom(ZOOM_STEP),
    '-': () => to.zoom(1 / ZOOM_STEP),
    '0': () => to.fit(),
    n: () => to.step(1),
    p: () => to.step(-1),
    enter: () => to.choose(),
    ' ': () => to.choose(),
    escape: () => to.dismiss(),
  };
}

export function listen(element: HTMLElement, to: Gestures): void {
  const pressed = new Map<number, ScreenPoint>();
  const keys = keyActions(to);
  const at = (event: MouseEvent) => ({ x: event.offsetX, y: event.offsetY });
  const distance = (one: ScreenPoint, other: ScreenPoint) => Math.hypot(one.x - other.x, one.y - other.y);
  let gesture: 'click' | 'pan' | 'part' | undefined;

  element.addEventListener('pointerdown', (event) => {
    if (event.button > MIDDLE_BUTTON) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, at(event));
    // A second finger means a pinch, whatever the first has begun.
    if (gesture === 'part') to.handler?.cancel();
    gesture = pressed.size === 1 && event.button !== MIDDLE_BUTTON ? 'click' : 'pan';
  });
  element.addEventListener('pointermove', (event) => {
    const [before, now] = [pressed.get(event.pointerId), at(event)];
    if (!before) {
      to.hover(now);
      return;
    }
    if (gesture === 'click') {
      if (distance(before, now) < CLICK_PIXELS) return;
      gesture = !event.shiftKey && to.handler?.press(before) ? 'part' : 'pan';
    }
    pressed.set(event.pointerId, now);
    if (gesture === 'part') return to.handler?.drag(now);
    const other = [...pressed.values()].find((point) => point !== now);
    to.pan({ x: (now.x - before.x) / pressed.size, y: (now.y - before.y) / pressed.size });
    if (!other) return;
    to.zoom(distance(now, other) / Math.max(distance(before, other), 1), {
      x: (now.x + other.x) / 2,
      y: (now.y + other.y) / 2,
    });
  });
  for (const type of ['pointerup', 'pointercancel'] as const) {
    element.addEventListener(type, (event) => {
      if (!pressed.delete(event.pointerId)) return;
      if (gesture === 'part') to.handler?.[type === 'pointerup' ? 'release' : 'cancel']();
      if (gesture === 'click' && type === 'pointerup') to.tap(at(event));
      if (pressed.size === 0) gesture = undefined;
    });
  }
  element.addEventListener('pointerleave', () => to.hover());
  element.addEventListener('blur', () => to.handler?.release());
  element.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad arrives as small steps of the wheel with Control held.
      to.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), at(event));
    },
    { passive: false },
  );
  element.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const action = keys[event.key.toLowerCase()];
    const isHandled = to.handler?.key(event);
    if (isHandled || action) event.preventDefault();
    if (!isHandled) action?.();
  });
}
