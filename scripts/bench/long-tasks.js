// `node scripts/bench/long-tasks.js JOB...`: the longest tasks of the built page's main thread, from picking each file until it is done.
// scale-jobs.js writes large jobs. Processor time is given beside wall time, which a busy machine stretches.

import path from 'node:path';

import { launch, settled, visit } from '../browser.js';
import { serve } from '../serve.js';
import { Stop, main } from '../shell.js';

const SECONDS = 5;
const LIMIT_MS = 50;
const PATIENCE_MS = 300_000;

async function tasksOf(browser, url, file) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 780 } });
  try {
    await visit(page, `${url}?time=${SECONDS}`);
    await browser.startTracing(page, { categories: ['toplevel', 'blink.user_timing'] });
    await page.evaluate('performance.mark("main thread")');
    await page.setInputFiles('input[type=file]', file);
    if ((await settled(page, PATIENCE_MS)) !== 'done') throw new Stop(await page.getByRole('alert').innerText());
    const { traceEvents } = JSON.parse(await browser.stopTracing());
    const mark = traceEvents.find(({ name }) => name === 'main thread');
    return traceEvents
      .filter(({ name, pid, tid, dur }) => name.endsWith('RunTask') && pid === mark.pid && tid === mark.tid && dur)
      .map(({ dur, tdur = 0 }) => ({ wall: dur / 1000, processor: tdur / 1000 }));
  } finally {
    await page.close();
  }
}

await main(import.meta.url, async () => {
  const files = process.argv.slice(2);
  if (files.length === 0) throw new Stop('usage: node scripts/bench/long-tasks.js JOB...');
  const [browser, server] = [await launch(), await serve()];
  try {
    console.log(`| Job | Longest task | In processor time | Tasks over ${LIMIT_MS} ms |\n| --- | ---: | ---: | ---: |`);
    for (const file of files) {
      const tasks = await tasksOf(browser, server.url, file);
      const longest = (kind) => `${Math.round(tasks.reduce((most, task) => Math.max(most, task[kind]), 0))} ms`;
      const over = tasks.filter(({ wall }) => wall > LIMIT_MS).length;
      console.log(`| ${path.basename(file)} | ${longest('wall')} | ${longest('processor')} | ${over} |`);
    }
  } finally {
    await browser.close();
    server.close();
  }
});
