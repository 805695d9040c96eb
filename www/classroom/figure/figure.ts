// Draws parts, regions and markers in SVG, which stays sharp on a projector and takes its colours from the page.

import { type SVGTemplateResult, type TemplateResult, html, nothing, svg } from 'lit-html';

import type { PartShape, Placement, Ring, Shapes } from '../../../sdk/engine/types';
import { partColour } from '../../shared/palette';
import { type Point, placedCentre, svgTransform, transformPoint } from '../../shared/placement';
import { partThumbnail } from '../../shared/thumbnails';

/** Anything that may stand inside an `<svg>`. */
export type Svg = SVGTemplateResult | undefined | Svg[];

export interface Bounds {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** The `viewBox` is this many pixels wide, whatever it shows. Markers and text are measured in these pixels. */
const WIDTH = 1000;
const BORDER = 14;

/** The page's palette without its blues, which here mean free space. */
export const colourOf = (index: number): string => partColour([2, 3, 4, 1, 6, 7, 8][index % 7] ?? 0);

export function boundsOf(points: Point[]): Bounds {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return { left: Math.min(...xs), bottom: Math.min(...ys), right: Math.max(...xs), top: Math.max(...ys) };
}

export const pathOf = (contours: Ring[]): string =>
  contours.map((contour) => `M${contour.map(([x, y]) => `${x} ${y}`).join('L')}Z`).join('');

/** Stripes, so that no meaning rests on colour alone. The style sheet finds them through the variables. */
export function hatches(name: string, spacing: number): { definitions: Svg; variables: string } {
  const tones = Object.entries({ bad: 45, quiet: -45 });
  const pattern = ([tone, angle]: [string, number]) =>
    svg`<pattern id="${name}-${tone}" class="hatch ${tone}" width="1" height="1" patternUnits="userSpaceOnUse"
      patternTransform="rotate(${angle}) scale(${spacing})"><rect width="1" height="1" /><rect width="0.3" height="1" /></pattern>`;
  return {
    definitions: tones.map(pattern),
    variables: tones.map(([tone]) => `--hatch-${tone}: url(#${name}-${tone})`).join(';'),
  };
}

/** The pole of inaccessibility, roughly: of a coarse grid of points, the one that lies deepest inside the part. */
function innermostPoint(shape: PartShape): Point {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  const path = new Path2D(shape.outline.path);
  const shares = Array.from({ length: 17 }, (_, index) => (index - 0.5) / 15);
  const points = shares.flatMap((along) => shares.map((across): Point => [along * shape.length, across * shape.width]));
  const outside = points.filter((point) => !context?.isPointInPath(path, ...point, 'evenodd'));
  const depths = points.map(([x, y]) => Math.min(...outside.map((other) => Math.hypot(other[0] - x, other[1] - y))));
  const [x = 0, y = 0] = points[depths.indexOf(Math.max(...depths))] ?? [];
  return [shape.x + x, shape.y + y];
}

let figureCount = 0;

/** A view of a rectangle of the job's plane, with y upwards. A `style` is a list of classes from the style sheets. */
export class Figure {
  /** One pixel of the `viewBox`, in the job's units. */
  readonly pixel: number;
  /** Keeps its patterns apart from those of other figures on the page. */
  readonly #name = `figure-${++figureCount}`;
  readonly #partTypes: Map<string, { shape: PartShape; colour: string; labelPoint?: Point }>;

  constructor(
    readonly bounds: Bounds,
    shapes?: Shapes,
  ) {
    this.pixel = (bounds.right - bounds.left) / (WIDTH - 2 * BORDER);
    this.#partTypes = new Map(shapes?.parts.map((shape, index) => [shape.id, { shape, colour: colourOf(index) }]));
  }

  /** `role` is `group` for a drawing with things to move in it. */
  template(label: string, content: Svg, role: 'img' | 'group' = 'img'): TemplateResult {
    const { left, top, bottom } = this.bounds;
    const height = (top - bottom) / this.pixel + 2 * BORDER;
    const { definitions, variables } = hatches(this.#name, 9 * this.pixel);
    const plane = `translate(${BORDER} ${BORDER}) scale(${1 / this.pixel} ${-1 / this.pixel}) translate(${-left} ${-top})`;
    return html`<div class="figure" style="--aspect-ratio: ${WIDTH / height}">
      <svg class="drawing" viewBox="0 0 ${WIDTH} ${height}" role=${role} aria-label=${label} style=${variables}>
        <defs>${definitions}</defs>
        <g class="plane" transform=${plane}>${content}</g>
      </svg>
    </div>`;
  }

  box({ left, bottom, right, top }: Bounds, style: string): Svg {
    return svg`<rect class=${style} x=${left} y=${bottom} width=${right - left} height=${top - bottom} />`;
  }

  region(contours: Ring[], style: string): Svg {
    return svg`<path class=${style} d=${pathOf(contours)} />`;
  }

  line([x1, y1]: Point, [x2, y2]: Point, style: string, thickness?: number): Svg {
    const width = thickness === undefined ? nothing : `stroke-width: ${thickness}rem`;
    return svg`<line class=${style} x1=${x1} y1=${y1} x2=${x2} y2=${y2} style=${width} />`;
  }

  /** Drawn in pixels around a point, with y downwards, and enlarged on a small screen. */
  marker([x, y]: Point, content: Svg): Svg {
    return svg`<g transform="translate(${x} ${y}) scale(${this.pixel} ${-this.pixel})"><g class="marker">${content}</g></g>`;
  }

  dot(at: Point, radius: number, style: string): Svg {
    return this.marker(at, svg`<circle class=${style} r=${radius} />`);
  }

  text(at: Point, text: string, style = ''): Svg {
    return this.marker(at, svg`<text class="label ${style}">${text}</text>`);
  }

  arrow(from: Point, to: Point): Svg {
    const degrees = (Math.atan2(from[1] - to[1], to[0] - from[0]) * 180) / Math.PI;
    const head = svg`<path class="arrow-head" d="M0 0l-16 -7v14z" transform="rotate(${degrees})" />`;
    return [this.line(from, to, 'arrow halo'), this.line(from, to, 'arrow'), this.marker(to, head)];
  }

  part(placement: Placement | undefined, style = 'part'): Svg {
    const { shape, colour } = (placement && this.#partTypes.get(placement.part)) ?? {};
    if (!placement || !shape) return undefined;
    return svg`<path class=${style} d=${shape.outline.path} fill=${colour} transform=${svgTransform(shape, placement)} />`;
  }

  parts(placements: Placement[], style = 'part'): Svg {
    return placements.map((placement) => this.part(placement, style));
  }

  /** Clips each part to those before it, which leaves only where two overlap. */
  overlaps(placements: Placement[]): Svg {
    return placements.map(
      (placement, index) =>
        svg`<clipPath id="${this.#name}-${index}" clip-rule="evenodd">${this.parts(placements.slice(0, index), '')}</clipPath>
          <g clip-path="url(#${this.#name}-${index})">${this.part(placement, 'overlap')}</g>`,
    );
  }

  /** Of the part's bounding box. */
  centre(placement: Placement): Point {
    const shape = this.#partTypes.get(placement.part)?.shape;
    return shape ? placedCentre(shape, placement) : [placement.x, placement.y];
  }

  /** A point well inside the part: the centre of its box may lie outside it. */
  labelPoint(placement: Placement): Point {
    const partType = this.#partTypes.get(placement.part);
    return transformPoint(partType ? (partType.labelPoint ??= innermostPoint(partType.shape)) : [0, 0], placement);
  }

  thumbnail(id: string | undefined): TemplateResult | undefined {
    const partType = this.#partTypes.get(id ?? '');
    return partType && partThumbnail(partType.shape, partType.colour);
  }
}
