// Draws parts, regions and marks in SVG, which stays sharp on a projector and takes its colours from the page.

import { type SVGTemplateResult, type TemplateResult, html, nothing, svg } from 'lit-html';

import type { PartShape, Placement, Ring, Shapes } from '../../sdk/engine/types';
import { partColour } from '../shared/palette';

export type Point = [x: number, y: number];
/** Anything that may stand inside an `<svg>`. */
export type Ink = SVGTemplateResult | undefined | Ink[];

export interface Bounds {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** The drawing is this many dots wide, whatever it shows. Marks and text are measured in dots. */
const WIDTH = 1000;
const BORDER = 14;

/** The page's palette without its blues, which here mean room. */
export const colourOf = (index: number): string => partColour([2, 3, 4, 1, 6, 7, 8][index % 7] ?? 0);

export function boundsOf(points: number[][]): Bounds {
  const [xs, ys] = [points.map(([x = 0]) => x), points.map(([, y = 0]) => y)];
  return { left: Math.min(...xs), bottom: Math.min(...ys), right: Math.max(...xs), top: Math.max(...ys) };
}

/** Where a point of a part lies once the part is placed. */
export function carried([x, y]: Point, placement: Placement): Point {
  const radians = (placement.rotation * Math.PI) / 180;
  const [cosine, sine, side] = [Math.cos(radians), Math.sin(radians), placement.mirrored ? -x : x];
  return [placement.x + side * cosine - y * sine, placement.y + side * sine + y * cosine];
}

export const pathOf = (contours: Ring[]): string =>
  contours.map((contour) => `M${contour.map(([x, y]) => `${x} ${y}`).join('L')}Z`).join('');

/** Stripes, so that no meaning rests on colour alone. The style sheet finds them through the variables. */
export function hatches(name: string, spacing: number): { definitions: Ink; variables: string } {
  const tones = Object.entries({ bad: 45, quiet: -45 });
  const pattern = ([tone, angle]: [string, number]) =>
    svg`<pattern id="${name}-${tone}" class="hatch ${tone}" width="1" height="1" patternUnits="userSpaceOnUse"
      patternTransform="rotate(${angle}) scale(${spacing})"><rect width="1" height="1" /><rect width="0.3" height="1" /></pattern>`;
  return {
    definitions: tones.map(pattern),
    variables: tones.map(([tone]) => `--hatch-${tone}: url(#${name}-${tone})`).join(';'),
  };
}

const hearts = new WeakMap<PartShape, Point>();

/** Of a coarse grid of points, the one that is painted deepest inside the part. */
function heartOf(shape: PartShape): Point {
  const pen = hearts.has(shape) ? null : new OffscreenCanvas(1, 1).getContext('2d');
  if (!pen) return hearts.get(shape) ?? [shape.x, shape.y];
  const path = new Path2D(shape.outline.path);
  const shares = Array.from({ length: 17 }, (_, index) => (index - 0.5) / 15);
  const points = shares.flatMap((along) => shares.map((across): Point => [along * shape.length, across * shape.width]));
  const outside = points.filter((point) => !pen.isPointInPath(path, ...point, 'evenodd'));
  const depths = points.map(([x, y]) => Math.min(...outside.map((other) => Math.hypot(other[0] - x, other[1] - y))));
  const [x = 0, y = 0] = points[depths.indexOf(Math.max(...depths))] ?? [];
  hearts.set(shape, [shape.x + x, shape.y + y]);
  return [shape.x + x, shape.y + y];
}

let figures = 0;

/** A view of a rectangle of the job's plane, with y upwards. */
export class Figure {
  /** One dot of the drawing, in the job's units. */
  readonly dot: number;
  /** Keeps its patterns apart from those of other figures on the page. */
  readonly #name = `figure-${++figures}`;
  readonly #parts = new Map<string, { shape: PartShape; colour: string }>();

  constructor(
    readonly bounds: Bounds,
    shapes?: Shapes,
  ) {
    this.dot = (bounds.right - bounds.left) / (WIDTH - 2 * BORDER);
    for (const [index, shape] of shapes?.parts.entries() ?? [])
      this.#parts.set(shape.id, { shape, colour: colourOf(index) });
  }

  /** `role` is `group` for a drawing with things to move in it. */
  template(label: string, ink: Ink, role: 'img' | 'group' = 'img'): TemplateResult {
    const { left, top, bottom } = this.bounds;
    const height = (top - bottom) / this.dot + 2 * BORDER;
    const { definitions, variables } = hatches(this.#name, 9 * this.dot);
    const plane = `translate(${BORDER} ${BORDER}) scale(${1 / this.dot} ${-1 / this.dot}) translate(${-left} ${-top})`;
    return html`<div class="figure" style="--shape: ${WIDTH / height}">
      <svg class="drawing" viewBox="0 0 ${WIDTH} ${height}" role=${role} aria-label=${label} style=${variables}>
        <defs>${definitions}</defs>
        <g class="plane" transform=${plane}>${ink}</g>
      </svg>
    </div>`;
  }

  box({ left, bottom, right, top }: Bounds, style: string): Ink {
    return svg`<rect class=${style} x=${left} y=${bottom} width=${right - left} height=${top - bottom} />`;
  }

  region(contours: Ring[], style: string): Ink {
    return svg`<path class=${style} d=${pathOf(contours)} />`;
  }

  line([x1, y1]: Point, [x2, y2]: Point, style: string, thickness?: number): Ink {
    const width = thickness === undefined ? nothing : `stroke-width: ${thickness}rem`;
    return svg`<line class=${style} x1=${x1} y1=${y1} x2=${x2} y2=${y2} style=${width} />`;
  }

  /** Drawn in dots around a point, with y downwards, and enlarged on a small screen. */
  mark([x, y]: Point, ink: Ink): Ink {
    return svg`<g transform="translate(${x} ${y}) scale(${this.dot} ${-this.dot})"><g class="mark">${ink}</g></g>`;
  }

  spot(at: Point, radius: number, style: string): Ink {
    return this.mark(at, svg`<circle class=${style} r=${radius} />`);
  }

  text(at: Point, words: string, style = ''): Ink {
    return this.mark(at, svg`<text class="label ${style}">${words}</text>`);
  }

  arrow(from: Point, to: Point): Ink {
    const degrees = (Math.atan2(from[1] - to[1], to[0] - from[0]) * 180) / Math.PI;
    const head = svg`<path class="arrow-head" d="M0 0l-16 -7v14z" transform="rotate(${degrees})" />`;
    return [this.line(from, to, 'arrow-edge'), this.line(from, to, 'arrow'), this.mark(to, head)];
  }

  part(placement: Placement, style = 'part'): Ink {
    const known = this.#parts.get(placement.part);
    if (!known) return undefined;
    const { shape, colour } = known;
    const { x, y, rotation, mirrored } = placement;
    const transform = `translate(${x} ${y}) rotate(${rotation}) scale(${mirrored ? -1 : 1} 1) translate(${shape.x} ${shape.y})`;
    return svg`<path class=${style} d=${shape.outline.path} fill=${colour} transform=${transform} />`;
  }

  parts(placements: Placement[], style = 'part'): Ink {
    return placements.map((placement) => this.part(placement, style));
  }

  /** Paints each part through a stencil of those before it, which leaves ink only where two overlap. */
  overlaps(placements: Placement[]): Ink {
    return placements.map(
      (placement, index) =>
        svg`<clipPath id="${this.#name}-${index}">${this.parts(placements.slice(0, index), 'stencil')}</clipPath>
          <g clip-path="url(#${this.#name}-${index})">${this.part(placement, 'overlap')}</g>`,
    );
  }

  /** Of the box around the part as drawn. */
  middle(placement: Placement): Point {
    const { x = 0, y = 0, length = 0, width = 0 } = this.#parts.get(placement.part)?.shape ?? {};
    return carried([x + length / 2, y + width / 2], placement);
  }

  /** A point well inside the part, for a label: the middle of its box may lie outside it. */
  heart(placement: Placement): Point {
    const shape = this.#parts.get(placement.part)?.shape;
    return carried(shape ? heartOf(shape) : [0, 0], placement);
  }

  /** A small picture of a part, to stand in a line of text. */
  thumbnail(id: string): TemplateResult | typeof nothing {
    const known = this.#parts.get(id);
    if (!known) return nothing;
    const { length, width, outline } = known.shape;
    return html`<svg class="drawing thumbnail" viewBox="0 ${-width} ${length} ${width}" aria-hidden="true">
      <path class="part" d=${outline.path} fill=${known.colour} transform="scale(1 -1)" />
    </svg>`;
  }
}
