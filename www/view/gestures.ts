// Turns mouse, touch and keys on an element into panning, zooming, selecting and dragging.

import type { Vector } from './camera';
import type { PanZoom } from './pan-zoom';

/** What a view does with its items. Points are in CSS pixels from the element's corner. */
export interface ItemGestures {
  hover(point?: Vector): void;
  tap(point: Vector): void;
  /** Selects the next or the previous item. */
  selectNext(direction: 1 | -1): void;
  /** Acts on the selected item. */
  activate(): void;
  deselect(): void;
  /** Gets drags and keys first. */
  readonly dragHandler?: DragHandler;
}

export interface DragHandler {
  /** Says whether it takes the drag that starts here. */
  press(point: Vector): boolean;
  drag(point: Vector): void;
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

function keyActions(panZoom: PanZoom, items?: ItemGestures): Partial<Record<string, () => void>> {
  const pan = (x: number, y: number) => () => panZoom.pan({ x: x * KEY_PAN_PIXELS, y: y * KEY_PAN_PIXELS });
  return {
    arrowleft: pan(1, 0),
    arrowright: pan(-1, 0),
    arrowup: pan(0, 1),
    arrowdown: pan(0, -1),
    '+': () => panZoom.zoom(ZOOM_STEP),
    '=': () => panZoom.zoom(ZOOM_STEP),
    '-': () => panZoom.zoom(1 / ZOOM_STEP),
    '0': () => panZoom.fit(),
    n: () => items?.selectNext(1),
    p: () => items?.selectNext(-1),
    enter: () => items?.activate(),
    ' ': () => items?.activate(),
    escape: () => items?.deselect(),
  };
}

/** Without `items`, the view is only panned and zoomed. */
export function listenForGestures(element: HTMLElement, panZoom: PanZoom, items?: ItemGestures): void {
  const pressed = new Map<number, Vector>();
  const keys = keyActions(panZoom, items);
  // Not `offsetX`, which is measured from whichever child the pointer is over.
  const at = ({ clientX, clientY }: MouseEvent) => {
    const { left, top } = element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  const distance = (one: Vector, other: Vector) => Math.hypot(one.x - other.x, one.y - other.y);
  let gesture: 'click' | 'pan' | 'drag' | undefined;

  element.addEventListener('pointerdown', (event) => {
    if (event.button > MIDDLE_BUTTON) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, at(event));
    // A second finger means a pinch, whatever the first has begun.
    if (gesture === 'drag') items?.dragHandler?.cancel();
    gesture = pressed.size === 1 && event.button !== MIDDLE_BUTTON ? 'click' : 'pan';
  });
  element.addEventListener('pointermove', (event) => {
    const [before, now] = [pressed.get(event.pointerId), at(event)];
    if (!before) {
      items?.hover(now);
      return;
    }
    if (gesture === 'click') {
      if (distance(before, now) < CLICK_PIXELS) return;
      gesture = !event.shiftKey && items?.dragHandler?.press(before) ? 'drag' : 'pan';
    }
    pressed.set(event.pointerId, now);
    if (gesture === 'drag') return items?.dragHandler?.drag(now);
    const other = [...pressed.values()].find((point) => point !== now);
    panZoom.pan({ x: (now.x - before.x) / pressed.size, y: (now.y - before.y) / pressed.size });
    if (!other) return;
    panZoom.zoom(distance(now, other) / Math.max(distance(before, other), 1), {
      x: (now.x + other.x) / 2,
      y: (now.y + other.y) / 2,
    });
  });
  for (const type of ['pointerup', 'pointercancel'] as const) {
    element.addEventListener(type, (event) => {
      if (!pressed.delete(event.pointerId)) return;
      if (gesture === 'drag') items?.dragHandler?.[type === 'pointerup' ? 'release' : 'cancel']();
      if (gesture === 'click' && type === 'pointerup') items?.tap(at(event));
      if (pressed.size === 0) gesture = undefined;
    });
  }
  element.addEventListener('pointerleave', () => items?.hover());
  element.addEventListener('blur', () => items?.dragHandler?.release());
  element.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad arrives as small steps of the wheel with Control held.
      panZoom.zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), at(event));
    },
    { passive: false },
  );
  element.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const action = keys[event.key.toLowerCase()];
    const isHandled = items?.dragHandler?.key(event);
    if (isHandled || action) event.preventDefault();
    if (!isHandled) action?.();
  });
}
