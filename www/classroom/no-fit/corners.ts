// The handles that move, add and remove the corners of the no-fit lesson's shapes.

import { svg } from 'lit-html';

import type { Figure, Ink, Point } from '../figure';
import { clamped, gripped } from '../grip';
import { CORNERS, SHAPE_NAMES, type Scene, type ShapeName, TABLE } from './scenes';

const TITLES: Record<ShapeName, string> = { fixed: 'the fixed shape', moving: 'the moving shape', sheet: 'the sheet' };
/** On a shorter edge the handle for a new corner would hide its ends. */
const SHORTEST_SPLIT = 6;

export const CORNER_SIGN: Ink = svg`<rect class="handle" x="-6" y="-6" width="12" height="12" />`;
export const ADD_SIGN: Ink = svg`<circle class="handle add" r="7" /><path class="plus" d="M-4 0H4M0 -4V4" />`;
const REACH: Ink = svg`<circle class="reach" r="14" />`;

export const onTable = ([x, y]: Point): Point => [
  clamped(x, TABLE.left, TABLE.right),
  clamped(y, TABLE.bottom, TABLE.top),
];

export class Corners {
  #chosen: { name: ShapeName; index: number } | undefined;

  constructor(
    private readonly scene: Scene,
    private readonly changed: () => void,
  ) {}

  get mayRemove(): boolean {
    return this.#chosen !== undefined && this.scene[this.#chosen.name].length > CORNERS.least;
  }

  remove(): void {
    if (!this.#chosen || !this.mayRemove) return;
    const corners = this.scene[this.#chosen.name];
    corners.splice(this.#chosen.index, 1);
    this.#chosen.index %= corners.length;
    this.#focusChosen();
  }

  handles(figure: Figure): Ink {
    return SHAPE_NAMES.map((name) => {
      const corners = this.scene[name];
      const adders = corners.map((_, index) =>
        corners.length < CORNERS.most ? this.#adder(figure, name, index) : undefined,
      );
      return [adders, corners.map((corner, index) => this.#handle(figure, name, index, corner))];
    });
  }

  #origin(name: ShapeName): Point {
    return name === 'moving' ? this.scene.at : [0, 0];
  }

  /** Corners keep to whole numbers, so that edges come out straight and links short. */
  #put(name: ShapeName, index: number, to: Point): void {
    const [[x, y], [left, bottom]] = [onTable(to), this.#origin(name)];
    this.scene[name][index] = [Math.round(x - left), Math.round(y - bottom)];
    this.changed();
  }

  #handle(figure: Figure, name: ShapeName, index: number, [x, y]: Point): Ink {
    const [left, bottom] = this.#origin(name);
    const at: Point = [left + x, bottom + y];
    const isChosen = this.#chosen?.name === name && this.#chosen.index === index;
    const take = () => {
      this.#chosen = { name, index };
      this.changed();
    };
    const label = `Corner ${index + 1} of ${TITLES[name]}`;
    return gripped(
      { label, at, stride: 1, take, move: (to) => this.#put(name, index, to), remove: () => this.remove() },
      figure.mark(at, svg`<g class=${isChosen ? 'chosen' : ''}>${REACH}${CORNER_SIGN}</g>`),
    );
  }

  /** In the middle of the edge after a corner. A click adds a corner there, and a drag takes it along. */
  #adder(figure: Figure, name: ShapeName, index: number): Ink {
    const corners = this.scene[name];
    const [[x1, y1] = [0, 0], [x2, y2] = [0, 0]] = [corners[index], corners[(index + 1) % corners.length]];
    if (Math.hypot(x2 - x1, y2 - y1) < SHORTEST_SPLIT) return undefined;
    const [left, bottom] = this.#origin(name);
    const middle: Point = [(x1 + x2) / 2, (y1 + y2) / 2];
    const at: Point = [left + middle[0], bottom + middle[1]];
    let isAdded = false;
    const add = () => {
      if (isAdded) return;
      isAdded = true;
      corners.splice(index + 1, 0, middle);
      this.#chosen = { name, index: index + 1 };
      this.#focusChosen();
    };
    const move = (to: Point) => {
      add();
      this.#put(name, index + 1, to);
    };
    const label = `Add a corner after corner ${index + 1} of ${TITLES[name]}`;
    return gripped({ label, at, stride: 1, move, release: add }, figure.mark(at, [REACH, ADD_SIGN]));
  }

  /** The handle that had the focus may be gone, or stand for another corner. */
  #focusChosen(): void {
    this.changed();
    queueMicrotask(() => document.querySelector<SVGElement>('.grip:has(.chosen)')?.focus({ preventScroll: true }));
  }
}
