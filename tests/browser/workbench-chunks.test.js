// Large values cross to the workers and into storage in pieces, and come out the same.

import assert from 'node:assert/strict';

import { downloadFromMenu, checkedSolution, jobFile, nest, pageTest, rectangle, reload } from './support.js';

const ripple = (count) =>
  Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count;
    return [Math.cos, Math.sin].map((wave) => Number((50 + (40 + Math.cos(7 * angle)) * wave(angle)).toFixed(6)));
  });

pageTest(
  'a job that is large in its points and in its copies is nested, kept and saved whole',
  { query: '?work=1' },
  async (page) => {
    const parts = [
      { id: 'before', outline: rectangle(5, 5) },
      { id: 'fine "one"', outline: ripple(20_000) },
      { id: 'many', quantity: 9000, outline: rectangle(4, 3) },
    ];
    const job = jobFile({ stock: [{ id: 'roll', width: 400 }], parts });
    await nest(page, job);
    const solution = await checkedSolution(page, job);
    assert.equal(solution.layouts[0].placements.length, 9002);
    await reload(page);
    const { source, work } = JSON.parse(await downloadFromMenu(page, 'Job', 'Save project'));
    assert.deepEqual(
      source.job.parts.map(({ id, outline }) => ({ id, outline })),
      parts.map(({ id, outline }) => ({ id, outline })),
    );
    assert.deepEqual(work.solution.layouts, solution.layouts);
  },
);
