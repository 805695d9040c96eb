// A small job to run while the page is idle. A browser compiles wasm when it is first called and optimises it only
// once it is hot, which would otherwise take a good part of the user's first second.

import type { Job, Part } from './types';

export const REHEARSAL_SECONDS = 0.3;

/** Enough for the building of their fields to become hot too. */
const KINDS = 16;

/** An uneven star, with a hollow at every other corner. */
function star(kind: number): Part {
  const corners = 5 + (kind % 7);
  const corner = (_: unknown, index: number): [number, number] => {
    const [angle, radius] = [(2 * Math.PI * index) / corners, (10 + kind) * (index % 2 === 0 ? 1 : 0.55)];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  const outline = Array.from({ length: corners }, corner);
  return { id: `star ${kind}`, quantity: 2, rotations: [0, 90, 180, 270], mirror: false, outline };
}

export const REHEARSAL: Job = {
  version: 1,
  units: 'mm',
  gap: 0,
  margin: 0,
  stock: [{ id: 'roll', width: 120 }],
  parts: Array.from({ length: KINDS }, (_, kind) => star(kind)),
};
