// `node scripts/bench/page.js [JOB...]`: the built page's longest task while it solves, and its frames a second while it pans.
// Without a job it takes two of 5,000 parts from scale-jobs.js. Processor time is given too, since a busy machine stretches wall time.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

import { launch, settled, visit } from '../browser.js';
import { serve } from '../serve.js';
import { ScriptError, inRoot, main } from '../shell.js';

const SECONDS = 5;
const LONG_TASK_MS = 50;
const FRAMES = 240;
const TIMEOUT_MS = 300_000;

/** The main thread's tasks during `work`, in milliseconds. */
async function tasksDuring(browser, page, work) {
  await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
  await page.evaluate('performance.mark("main thread")');
  await work();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const mark = traceEvents.find(({ name }) => name === 'main thread');
  return traceEvents
    .filter(({ name, pid, tid, dur }) => name.endsWith('RunTask') && pid === mark.pid && tid === mark.tid && dur)
    .map(({ dur, tdur = 0 }) => ({ wall: dur / 1000, processor: tdur / 1000 }));
}

/** Runs in the page. Moves the held mouse round an ellipse, a step in every frame, and gives the frames a second. */
async function panAlongEllipse(canvas, { frames, x, y }) {
  const frame = () => new Promise(globalThis.requestAnimationFrame);
  const began = await frame();
  let now = began;
  for (let step = 1; step <= frames; step++) {
    const [clientX, clientY] = [x + 250 * Math.sin(step / 20), y + 100 * (1 - Math.cos(step / 20))];
    canvas.dispatchEvent(
      new globalThis.PointerEvent('pointermove', { pointerId: 1, shiftKey: true, clientX, clientY }),
    );
    now = await frame();
  }
  return (1000 * frames) / (now - began);
}

async function measurePanning(browser, page) {
  const box = await page.locator('canvas').boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 3];
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.waitForTimeout(1000);
  const before = await picture();
  let rate;
  const tasks = await tasksDuring(
    browser,
    page,
    async () => (rate = await page.locator('canvas').evaluate(panAlongEllipse, { frames: FRAMES, x, y })),
  );
  if ((await picture()) === before) throw new ScriptError('The view did not move.');
  await page.mouse.up();
  return `${rate.toFixed(0)} (${(tasks.reduce((sum, task) => sum + task.processor, 0) / FRAMES).toFixed(1)} ms)`;
}

async function row(browser, url, file) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 780 } });
  try {
    await visit(page, `${url}?time=${SECONDS}`);
    const tasks = await tasksDuring(browser, page, async () => {
      await page.setInputFiles('input[type=file]', file);
      if ((await settled(page, TIMEOUT_MS)) !== 'done')
        throw new ScriptError(await page.getByRole('alert').innerText());
    });
    const longest = (kind) => Math.round(tasks.reduce((most, task) => Math.max(most, task[kind]), 0));
    const cells = [path.basename(file), `${longest('wall')} ms (${longest('processor')} ms)`];
    cells.push(`${tasks.filter(({ wall }) => wall > LONG_TASK_MS).length} of ${tasks.length}`);
    for (const zooms of [0, 2, 5]) {
      await page.locator('canvas').focus();
      for (const key of ['0', ...Array(zooms).fill('+')]) await page.keyboard.press(key);
      cells.push(await measurePanning(browser, page));
    }
    return `| ${cells.join(' | ')} |`;
  } finally {
    await page.close();
  }
}

await main(import.meta.url, async () => {
  const folder = mkdtempSync(path.join(tmpdir(), 'nestling-bench-'));
  const files = process.argv.slice(2);
  if (files.length === 0) {
    execFileSync(process.execPath, [inRoot('scripts/bench/scale-jobs.js'), folder]);
    files.push(...['roll', 'sheets'].map((stock) => path.join(folder, `5000-of-50-${stock}.json`)));
  }
  const [browser, server] = [await launch(), await serve()];
  try {
    console.log('| Job | Longest task | Over 50 ms | Frames a second, whole nest | At 2.25 times | At 7.6 times |');
    console.log('| --- | ---: | ---: | ---: | ---: | ---: |');
    for (const file of files) console.log(await row(browser, server.url, file));
    console.log('\nIn brackets: processor time of the main thread, for that task or for a mean frame.');
  } finally {
    await browser.close();
    server.close();
    rmSync(folder, { recursive: true });
  }
});
