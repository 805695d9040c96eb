// The transform from a scene to the screen.

export interface Vector {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Vector & Size;

/** A point of the scene is at `point * scale + (x, y)` in CSS pixels. */
export interface Camera extends Vector {
  scale: number;
}

/** For the captions above and the buttons below. */
const PADDING = { top: 40, bottom: 60 };

/** What a fitted scene may take of the viewport. */
export function paddedSize({ width, height }: Size): Size {
  const side = width < 600 ? 14 : 36;
  return { width: Math.max(width - 2 * side, 1), height: Math.max(height - PADDING.top - PADDING.bottom, 1) };
}

export function cameraFitting({ x = 0, y = 0, width, height }: Size & Partial<Vector>, viewport: Size): Camera {
  const available = paddedSize(viewport);
  const scale = Math.min(available.width / width, available.height / height);
  return {
    scale,
    x: (viewport.width - width * scale) / 2 - x * scale,
    y: PADDING.top + (available.height - height * scale) / 2 - y * scale,
  };
}

export const screenToScene = ({ scale, x, y }: Camera, point: Vector): Vector => ({
  x: (point.x - x) / scale,
  y: (point.y - y) / scale,
});

/** The part of the scene that is on the screen; for an SVG, its `viewBox`. */
export const visibleBox = (camera: Camera, { width, height }: Size): Box => ({
  ...screenToScene(camera, { x: 0, y: 0 }),
  width: width / camera.scale,
  height: height / camera.scale,
});
