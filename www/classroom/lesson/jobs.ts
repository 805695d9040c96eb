// A short notation for the lessons' own jobs.

import type { Job, Part, Ring } from '../../../sdk/engine/types';

export const HALF_TURNS = [0, 180];

/** From vertices written as `x,y x,y …`. */
const ring = (vertices: string): Ring => vertices.split(' ').map((vertex) => vertex.split(',').map(Number));

export function part(id: string, quantity: number, rotations: number[], outline: string, ...holes: string[]): Part {
  return { id, quantity, rotations, mirror: false, outline: ring(outline), holes: holes.map(ring) };
}

/** On a roll, or with a `length` on one sheet. */
export function job({ width, length }: { width: number; length?: number }, parts: Part[]): Job {
  const stock = length === undefined ? { id: 'roll', width } : { id: 'sheet', width, length, quantity: 1 };
  const goal = length === undefined ? 'length' : 'value';
  return { version: 1, units: 'cm', goal, gap: 0, margin: 0, stock: [stock], parts };
}
