// Finds each part again after its files were read anew.
//
// The reader numbers unnamed parts in order, so neither an id nor a position in the list identifies one. Parts are
// matched by their file and their outline, measured in the file's own coordinates so that its unit may change.

import type { Ring } from '../../../sdk/engine/types';
import { MILLIMETRES } from '../project/units';
import type { ReadSource } from './reading';

/** Curves are approximated anew at another unit. This is more than that moves an outline, in millimetres. */
const CURVE_TOLERANCE = 0.1;
/** The same for the area and the centroid, which are estimated from the vertices, as a share of the part's size. */
const MOMENT_TOLERANCE = 0.02;

/** Lengths are in the file's coordinates. */
interface Descriptor {
  id: string;
  file: string | undefined;
  box: number[];
  /** The root of the outline's area, and its centroid from the corner of the box. */
  moments: number[];
  /** Less the holes, which a change of roles may add or remove. */
  netArea: number;
  tolerance: number;
}

/** The area and the centroid of the polygon through a ring's vertices and the middles of its arcs. */
function momentsOf(ring: Ring, originX: number, originY: number): number[] {
  const points = ring.flatMap(([x = 0, y = 0, bulge = 0], index) => {
    const [nextX = 0, nextY = 0] = ring[(index + 1) % ring.length] ?? [];
    const middle = { x: (x + nextX + bulge * (nextY - y)) / 2, y: (y + nextY - bulge * (nextX - x)) / 2 };
    return [{ x, y }, middle].map((point) => ({ x: point.x - originX, y: point.y - originY }));
  });
  let [doubleArea, sumX, sumY] = [0, 0, 0];
  for (const [index, from] of points.entries()) {
    const to = points[(index + 1) % points.length] ?? from;
    const cross = from.x * to.y - to.x * from.y;
    doubleArea += cross;
    sumX += (from.x + to.x) * cross;
    sumY += (from.y + to.y) * cross;
  }
  return [Math.sqrt(Math.abs(doubleArea) / 2), sumX / (3 * doubleArea), sumY / (3 * doubleArea)];
}

function describe({ source: { job }, reading }: ReadSource, knowsFiles: boolean): Descriptor[] {
  const units = new Map(reading.drawings.map(({ file, unit }) => [file, unit.millimetres]));
  return reading.partShapes.map(({ id, x, y, length, width, area }, index) => {
    const file = knowsFiles ? reading.part_files[index] : undefined;
    const unit = (file === undefined ? undefined : units.get(file)) ?? 1;
    const scale = MILLIMETRES[job.units] / unit;
    const moments = momentsOf(job.parts[index]?.outline ?? [], x, y).map((value) => value * scale);
    const box = [length * scale, width * scale];
    return { id, file, box, moments, netArea: area * scale ** 2, tolerance: CURVE_TOLERANCE / unit };
  });
}

function groupByShape(parts: Descriptor[]): Map<string, Descriptor[]> {
  const groups = new Map<string, Descriptor[]>();
  for (const part of parts) {
    const key = JSON.stringify([part.file, [...part.box, ...part.moments, part.netArea].map((n) => n.toPrecision(6))]);
    if (!groups.get(key)?.push(part)) groups.set(key, [part]);
  }
  return groups;
}

function hasSimilarOutline(one: Descriptor, other: Descriptor): boolean {
  if (one.file !== other.file) return false;
  const tolerance = Math.max(one.tolerance, other.tolerance);
  const areWithin = (values: 'box' | 'moments', limit: number) =>
    one[values].every((value, index) => Math.abs(value - (other[values][index] ?? NaN)) <= limit);
  return areWithin('box', tolerance) && areWithin('moments', tolerance + MOMENT_TOLERANCE * Math.max(...one.box));
}

const hasSimilarShape = (one: Descriptor, other: Descriptor) =>
  hasSimilarOutline(one, other) &&
  Math.abs(Math.sqrt(one.netArea) - Math.sqrt(other.netArea)) <= Math.max(one.tolerance, other.tolerance);

/** The new id of each old part that is still there. A part whose successor is in doubt has none. */
export function matchParts(old: ReadSource, fresh: ReadSource): Map<string, string> {
  const knowsFiles = old.reading.part_files.length > 0;
  const [oldParts, freshParts] = [new Set(describe(old, knowsFiles)), new Set(describe(fresh, knowsFiles))];
  const successors = new Map<string, string>();
  const pair = (part: Descriptor, successor: Descriptor | undefined) => {
    if (successor && oldParts.delete(part) && freshParts.delete(successor)) successors.set(part.id, successor.id);
  };

  // Equal parts keep their order. If their number has changed, only their ids tell them apart.
  const freshGroups = groupByShape([...freshParts]);
  for (const [key, before] of groupByShape([...oldParts])) {
    const after = freshGroups.get(key) ?? [];
    for (const [index, part] of before.entries())
      pair(part, before.length === after.length ? after[index] : after.find(({ id }) => id === part.id));
  }
  // Parts that are only similar are matched if there are as many as before.
  for (const isSimilar of [hasSimilarShape, hasSimilarOutline]) {
    for (const part of oldParts) {
      const similarIn = (parts: Set<Descriptor>) => [...parts].filter((other) => isSimilar(part, other));
      const [before, after] = [similarIn(oldParts), similarIn(freshParts)];
      if (before.length === after.length) before.forEach((similar, index) => pair(similar, after[index]));
    }
  }
  return successors;
}
