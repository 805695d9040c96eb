// The benchmark's table, and how it is written into the manual.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';

import { expect, onTestFinished, test } from 'vitest';

import { methodLine, writeSection } from '../../scripts/bench/report.js';
import { densityToLastCut, table } from '../../scripts/bench/table.js';
import { storedOffline } from '../../scripts/browser.js';

function markdownFile(text) {
  const folder = mkdtempSync(path.join(tmpdir(), 'nestling-bench-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = path.join(folder, 'benchmark.md');
  writeFileSync(file, text);
  return file;
}

const section = (name, content) => `<!-- bench:${name} -->\n\n${content}\n\n<!-- /bench:${name} -->\n`;

test('a section is replaced, and the rest of the file is kept', () => {
  const page = (rolls) => `# Title\n${section('rolls-free', 'free')}Text.\n${section('rolls', rolls)}End.\n`;
  const file = markdownFile(page('| old |\n| table |'));
  writeSection('rolls', 'first', file);
  writeSection('rolls', 'costs $& more', file);
  expect(readFileSync(file, 'utf8')).toBe(page('costs $& more'));
});

test.each([
  ['missing', section('other', 'old')],
  ['not closed', `<!-- bench:rolls -->\n${section('other', 'old')}`],
  ['closed before it opens', '<!-- /bench:rolls -->\n<!-- bench:rolls -->\n'],
])('a section that is %s is refused, with the marks to add', (_, text) => {
  const file = markdownFile(text);
  expect(() => writeSection('rolls', 'new', file)).toThrow('<!-- bench:rolls --> and <!-- /bench:rolls -->');
  expect(readFileSync(file, 'utf8')).toBe(text);
});

test('the method line gives the facts that apply, and the processor', () => {
  expect(methodLine({ Seeds: '1, 2', Baseline: undefined, Commit: 'abc1234' })).toBe(
    `Seeds: 1, 2. Commit: abc1234. Processor: ${cpus()[0].model.trim()}.`,
  );
});

const JOBS = ['a', 'b'].map((name) => ({ name, goal: 'length', data: { parts: [{}] } }));
const column = (runner, seconds) => ({ name: `${runner}:${seconds}`, runner, seconds });
const run = (job, { name, seconds }, work) => ({
  job,
  column: name,
  seed: 1,
  limit: seconds,
  seconds,
  work,
  density: 0.8,
  firstSeconds: 0.004,
  memoryBytes: 15e6,
});

test('speed is the geometric mean of the ratios to the baseline of the same time', () => {
  const columns = [column('native', 1), column('baseline', 1), column('native', 2)];
  const work = { a: [8000, 1000, 5], b: [10, 20, 5] };
  const results = JOBS.flatMap(({ name }) => columns.map((one, index) => run(name, one, work[name][index])));
  expect(table(JOBS, columns, results).split('\n').at(-1)).toBe('| Work per second, ratio to baseline | 2.000 |  |  |');
});

test('without a baseline there is no ratio, and details add first layout and memory to each job', () => {
  const native = column('native', 1);
  const results = JOBS.map(({ name }) => run(name, native, 1000));
  expect(table(JOBS, [native], results)).toContain('| a | 80.00% |');
  expect(table(JOBS, [native], results)).not.toContain('ratio');
  expect(table(JOBS, [native], results, { hasDetails: true })).toContain('| a | 80.00%, 4 ms, 15 MB |');
});

test('waiting for a site that is never stored ends in an error', async () => {
  const page = { evaluate: async () => false, waitForTimeout: async () => {} };
  await expect(storedOffline(page, 0)).rejects.toThrow('not stored for offline use');
});

test('the density to the last cut counts the shortest sheet as far as it is used', () => {
  const figures = { density: 0.6, sheets: 2, length: 50 };
  const on = (...stock) => densityToLastCut({ goal: 'sheets', data: { stock } }, figures);
  expect(on({ length: 100, width: 10 })).toBeCloseTo(0.8);
  expect(on({ length: 100, width: 10 }, { length: 60, width: 10 })).toBe(0.6);
});
