// Which part of a scene is on the screen.

import type { Box, Size } from './scene';

/** A point of the scene is at `point * scale + (x, y)` in CSS pixels. */
export interface Camera {
  scale: number;
  x: number;
  y: number;
}

export interface ScreenPoint {
  x: number;
  y: number;
}

/** Leaves room for the captions above and the buttons below. */
const PADDING = { top: 40, bottom: 60 };

/** What a fitted scene may take of the viewport. */
export function roomIn({ width, height }: Size): Size {
  const side = width < 600 ? 14 : 36;
  return { width: Math.max(width - 2 * side, 1), height: Math.max(height - PADDING.top - PADDING.bottom, 1) };
}

export function fitted(scene: Size & Partial<ScreenPoint>, viewport: Size): Camera {
  const room = roomIn(viewport);
  const scale = Math.min(room.width / scene.width, room.height / scene.height);
  return {
    scale,
    x: (viewport.width - scene.width * scale) / 2 - (scene.x ?? 0) * scale,
    y: PADDING.top + (room.height - scene.height * scale) / 2 - (scene.y ?? 0) * scale,
  };
}

/** Keeps `anchor` in its place. */
export function zoomed({ scale, x, y }: Camera, factor: number, anchor: ScreenPoint): Camera {
  return { scale: scale * factor, x: anchor.x + (x - anchor.x) * factor, y: anchor.y + (y - anchor.y) * factor };
}

/** Stops where the scene would leave the screen. */
export function panned({ scale, x, y }: Camera, step: ScreenPoint, scene: Size, viewport: Size): Camera {
  const inSight = (offset: number, extent: number, room: number) =>
    Math.min(Math.max(offset, 40 - extent * scale), room - 40);
  return {
    scale,
    x: inSight(x + step.x, scene.width, viewport.width),
    y: inSight(y + step.y, scene.height, viewport.height),
  };
}

export const inScene = ({ scale, x, y }: Camera, point: ScreenPoint): ScreenPoint => ({
  x: (point.x - x) / scale,
  y: (point.y - y) / scale,
});

/** The part of the scene that is on the screen. */
export const sightOf = (camera: Camera, { width, height }: Size): Box => ({
  ...inScene(camera, { x: 0, y: 0 }),
  width: width / camera.scale,
  height: height / camera.scale,
});
