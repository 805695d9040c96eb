// `node scripts/bench/scale-jobs.js FOLDER`: writes the large jobs on which time to the first layout and memory are measured.

import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** The Park-Miller generator, so that the jobs are the same everywhere. */
function generator() {
  let state = 20_000_003;
  return (least, most) => {
    state = (state * 48_271) % 2_147_483_647;
    return least + ((most - least) * state) / 2_147_483_647;
  };
}

/** A star-shaped polygon of 5 to 14 vertices, or a smooth, finely rippled one of `points` vertices. */
function outline(uniform, points) {
  const [size, stretch, count] = [uniform(30, 110), uniform(0.6, 1.4), points ?? Math.floor(uniform(5, 15))];
  const waves = [2, 3, 4, 5, 6].map((order) => ({ order, height: uniform(0, 0.3 / order), phase: uniform(0, 7) }));
  const smooth = (angle) =>
    waves.reduce((sum, wave) => sum + wave.height * Math.cos(wave.order * angle + wave.phase), 1) +
    0.004 * Math.cos(90 * angle);
  return Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count;
    const radius = size * (points ? smooth(angle) : uniform(0.55, 1));
    return [radius * stretch * Math.cos(angle), (radius / stretch) * Math.sin(angle)].map((at) => +at.toFixed(4));
  });
}

const ORDERS = {
  '5000-of-50': { partTypes: 50, quantity: 100 },
  '50000-of-50': { partTypes: 50, quantity: 1000 },
  '500-all-different': { partTypes: 500, quantity: 1 },
  '5000-all-different': { partTypes: 5000, quantity: 1 },
  '30-of-2000-points': { partTypes: 30, quantity: 1, points: 2000 },
};
const STOCKS = { roll: { width: 1250 }, sheets: { length: 2500, width: 1250 } };

const folder = process.argv[2];
if (!folder) {
  console.error('usage: node scripts/bench/scale-jobs.js FOLDER');
  process.exit(2);
}
mkdirSync(folder, { recursive: true });
for (const [name, { partTypes, quantity, points }] of Object.entries(ORDERS)) {
  const uniform = generator();
  const parts = Array.from({ length: partTypes }, (_, index) => ({
    id: `part ${index}`,
    quantity,
    rotations: [0, 90, 180, 270],
    outline: outline(uniform, points),
  }));
  for (const [id, size] of Object.entries(STOCKS)) {
    const job = { version: 1, gap: 2, stock: [{ id, ...size }], parts };
    writeFileSync(path.join(folder, `${name}-${id}.json`), JSON.stringify(job));
  }
}
