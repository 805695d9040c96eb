// A small job to run while the page is idle. A browser compiles wasm when it is first called and optimises it only
// once it is hot, which would otherwise take a good part of the user's first second.

import type { Job, Part } from './types';

export const WARM_UP_SECONDS = 0.3;

/** Enough for the building of their penetration maps to become hot too. */
const PART_TYPES = 16;

/** An uneven star, concave at every other corner. */
function star(type: number): Part {
  const corners = 5 + (type % 7);
  const corner = (_: unknown, index: number): [number, number] => {
    const [angle, radius] = [(2 * Math.PI * index) / corners, (10 + type) * (index % 2 === 0 ? 1 : 0.55)];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  const outline = Array.from({ length: corners }, corner);
  return { id: `star ${type}`, quantity: 2, rotations: [0, 90, 180, 270], mirror: false, outline };
}

export const WARM_UP_JOB: Job = {
  version: 1,
  units: 'mm',
  gap: 0,
  margin: 0,
  stock: [{ id: 'roll', width: 120 }],
  parts: Array.from({ length: PART_TYPES }, (_, type) => star(type)),
};
