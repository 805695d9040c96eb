// Measures the widget's wasm: its size, a first quote of the workshop order on one thread, and verifying that quote.

import { gzipSync } from 'node:zlib';

import { CATALOGUE, QUIET, fixture, loadBuild, wasmBytes } from '../pkg.js';

async function timed(label, task) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const result = await task();
  const { user, system } = process.cpuUsage(used);
  const [wall, processor] = [performance.now() - start, (user + system) / 1000].map((time) => time.toFixed(0));
  console.log(`${label}: ${wall} ms (${processor} ms of processor time)`);
  return result;
}

const files = [fixture('drawings/workshop-order.dxf')];
const order = { version: 1, material: 'steel-2', files: [{ name: files[0].name }] };

const quote = await timed('compile, read and quote', async () => {
  const widget = await loadBuild('widget');
  widget.readOrder(files, order, CATALOGUE);
  return widget.quoteOrder(files, order, CATALOGUE, 1, QUIET);
});
console.log(`${quote.parts} parts, work ${quote.solution.work}: ${quote.total} ${quote.currency}`);

const { verify } = await loadBuild('plain');
for (const label of ['verify, first', 'verify, again']) {
  const verdict = await timed(label, () => verify({ ...order, quote }, files, CATALOGUE));
  if (!verdict.valid) throw new Error(verdict.faults[0].message);
}
console.log(`pkg/widget: ${gzipSync(wasmBytes('widget'), { level: 9 }).length} bytes of wasm, gzipped`);
