// Adds up a solution from the areas, costs and values that the core gives for its parts and stock.

import type { PartShape, Shapes, Solution } from '../../sdk/engine/types';

export interface Tally {
  sheets: number;
  cost: number;
  value: number;
  placed: number;
  /** For each layout, the share of its stock that parts cover. */
  densities: number[];
  /** As the solution's density, but the emptiest sheet counts only as far as it is used, which is what a search shortens. */
  densityToLastCut: number;
}

const partsById = new WeakMap<Shapes, Map<string, PartShape>>();
const tallies = new WeakMap<Solution, Tally>();

function addUp(shapes: Shapes, solution: Solution): Tally {
  const parts = partsById.get(shapes) ?? new Map(shapes.parts.map((part) => [part.id, part]));
  partsById.set(shapes, parts);
  const stocks = new Map(shapes.stock.map((stock) => [stock.id, stock]));
  const sum: Tally = { sheets: 0, cost: 0, value: 0, placed: 0, densities: [], densityToLastCut: solution.density };
  let [usedArea, emptiest] = [0, { density: Infinity, spareArea: 0 }];
  for (const { stock: id, repeat, length, placements } of solution.layouts) {
    const stock = stocks.get(id);
    const total = (field: 'area' | 'value') =>
      placements.reduce((before, { part }) => before + (parts.get(part)?.[field] ?? 0), 0);
    const area = stock?.area ?? (stock?.width ?? 0) * length;
    const density = total('area') / area || 0;
    sum.sheets += repeat;
    sum.cost += repeat * (stock?.cost ?? 0);
    sum.value += repeat * total('value');
    sum.placed += repeat * placements.length;
    sum.densities.push(density);
    usedArea += repeat * area;
    const isRectangle = stock?.length !== undefined && !stock.outline;
    if (density < emptiest.density) emptiest = { density, spareArea: isRectangle ? area - length * stock.width : 0 };
  }
  if (shapes.goal === 'sheets' && usedArea > emptiest.spareArea)
    sum.densityToLastCut *= usedArea / (usedArea - emptiest.spareArea);
  return sum;
}

export function tally(shapes: Shapes, solution: Solution): Tally {
  const sum = tallies.get(solution) ?? addUp(shapes, solution);
  tallies.set(solution, sum);
  return sum;
}
