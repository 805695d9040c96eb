// The handles that move, add and remove the corners of the no-fit lesson's shapes.

import { svg } from 'lit-html';

import { clamp } from '../../shared/math';
import type { Point } from '../../shared/placement';
import { draggable } from '../figure/draggable';
import type { Figure, Svg } from '../figure/figure';
import { CORNERS, EXTENT, SHAPE_NAMES, type Scene, type ShapeName } from './scenes';

const TITLES: Record<ShapeName, string> = { fixed: 'the fixed shape', moving: 'the moving shape', sheet: 'the sheet' };
/** On a shorter edge the handle for a new corner would hide its ends. */
const MIN_SPLIT_LENGTH = 6;

export const CORNER_HANDLE: Svg = svg`<rect class="handle" x="-6" y="-6" width="12" height="12" />`;
export const ADD_HANDLE: Svg = svg`<circle class="handle add" r="7" /><path class="plus" d="M-4 0H4M0 -4V4" />`;
const HIT_AREA: Svg = svg`<circle class="hit-area" r="14" />`;

export const withinExtent = ([x, y]: Point): Point => [
  clamp(x, EXTENT.left, EXTENT.right),
  clamp(y, EXTENT.bottom, EXTENT.top),
];

export class CornerEditor {
  #selected: { name: ShapeName; index: number } | undefined;

  constructor(
    private readonly scene: Scene,
    private readonly changed: () => void,
  ) {}

  get mayRemove(): boolean {
    return this.#selected !== undefined && this.scene[this.#selected.name].length > CORNERS.min;
  }

  remove(): void {
    if (!this.#selected || !this.mayRemove) return;
    const corners = this.scene[this.#selected.name];
    corners.splice(this.#selected.index, 1);
    this.#selected.index %= corners.length;
    this.#focusSelected();
  }

  handles(figure: Figure): Svg {
    return SHAPE_NAMES.map((name) => {
      const corners = this.scene[name];
      const addHandles = corners.map((_, index) =>
        corners.length < CORNERS.max ? this.#addHandle(figure, name, index) : undefined,
      );
      return [addHandles, corners.map((corner, index) => this.#handle(figure, name, index, corner))];
    });
  }

  #origin(name: ShapeName): Point {
    return name === 'moving' ? this.scene.at : [0, 0];
  }

  /** Corners keep to whole numbers, so that edges come out straight and links short. */
  #put(name: ShapeName, index: number, to: Point): void {
    const [[x, y], [left, bottom]] = [withinExtent(to), this.#origin(name)];
    this.scene[name][index] = [Math.round(x - left), Math.round(y - bottom)];
    this.changed();
  }

  #handle(figure: Figure, name: ShapeName, index: number, [x, y]: Point): Svg {
    const [left, bottom] = this.#origin(name);
    const at: Point = [left + x, bottom + y];
    const isSelected = this.#selected?.name === name && this.#selected.index === index;
    const onSelect = () => {
      this.#selected = { name, index };
      this.changed();
    };
    const label = `Corner ${index + 1} of ${TITLES[name]}`;
    return draggable(
      { label, at, keyStep: 1, onSelect, onMove: (to) => this.#put(name, index, to), onRemove: () => this.remove() },
      figure.marker(at, svg`<g class=${isSelected ? 'selected' : ''}>${HIT_AREA}${CORNER_HANDLE}</g>`),
    );
  }

  /** In the middle of the edge after a corner. A click adds a corner there, and a drag takes it along. */
  #addHandle(figure: Figure, name: ShapeName, index: number): Svg {
    const corners = this.scene[name];
    const [[x1, y1] = [0, 0], [x2, y2] = [0, 0]] = [corners[index], corners[(index + 1) % corners.length]];
    if (Math.hypot(x2 - x1, y2 - y1) < MIN_SPLIT_LENGTH) return undefined;
    const [left, bottom] = this.#origin(name);
    const middle: Point = [(x1 + x2) / 2, (y1 + y2) / 2];
    const at: Point = [left + middle[0], bottom + middle[1]];
    let isAdded = false;
    const add = () => {
      if (isAdded) return;
      isAdded = true;
      corners.splice(index + 1, 0, middle);
      this.#selected = { name, index: index + 1 };
      this.#focusSelected();
    };
    const onMove = (to: Point) => {
      add();
      this.#put(name, index + 1, to);
    };
    const label = `Add a corner after corner ${index + 1} of ${TITLES[name]}`;
    return draggable({ label, at, keyStep: 1, onMove, onRelease: add }, figure.marker(at, [HIT_AREA, ADD_HANDLE]));
  }

  /** The handle that had the focus may be gone, or stand for another corner. */
  #focusSelected(): void {
    this.changed();
    queueMicrotask(() =>
      document.querySelector<SVGElement>('.draggable:has(.selected)')?.focus({ preventScroll: true }),
    );
  }
}
