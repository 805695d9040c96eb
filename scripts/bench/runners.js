// The three ways in which the benchmark runs a job, and the checks on what comes back.

import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

import { download, lastRun, launch, settled, storedOffline, visit } from '../browser.js';
import { build } from '../build.js';
import { python } from '../python.js';
import { serve } from '../serve.js';
import { Stop, inRoot, run } from '../shell.js';
import { profile } from '../wasm.js';

const MEMORY_POLL_MS = 10;

/** A run that takes this long is taken to hang. */
const deadline = (seconds) => (3 * seconds + 120) * 1000;

/** Linux's high-water mark of resident memory; it can be read only while the process lives. */
function peakBytes(pid) {
  try {
    return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  } catch {
    return undefined;
  }
}

/** Runs a program, and returns its output, its wall time and its peak memory. */
export function measure(program, args, { statuses = [0], timeout } = {}) {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], timeout, killSignal: 'SIGKILL' });
    const text = { stdout: '', stderr: '' };
    for (const name of Object.keys(text)) child[name].setEncoding('utf8').on('data', (chunk) => (text[name] += chunk));
    let memoryBytes;
    const poll = setInterval(() => (memoryBytes = peakBytes(child.pid) ?? memoryBytes), MEMORY_POLL_MS);
    child.on('error', (error) => (text.stderr = error.message));
    child.on('close', (status, signal) => {
      clearInterval(poll);
      if (statuses.includes(status))
        resolve({ stdout: text.stdout, seconds: (performance.now() - start) / 1000, memoryBytes });
      else
        reject(
          new Stop(`${program} ended with ${signal ?? status}: ${(text.stderr || text.stdout).trim().slice(-400)}`),
        );
    });
  });
}

export async function buildCommandLine(mayBuild) {
  if (mayBuild) await run('cargo', ['build', '--locked', `--profile=${profile()}`]);
  return inRoot('target', profile(), 'nestling');
}

/** Adds the checker's figures to a run of ours, whose solution is in `out`. */
export async function checked(job, measured, { program, checker, out }) {
  const figures = JSON.parse((await measure(program, ['check', job.file, out])).stdout);
  if (checker?.endsWith('.py')) await measure(await python('spyrrow', 'shapely'), [checker, job.file, out]);
  else if (checker) await measure(checker, [job.file, out]);
  const solution = JSON.parse(readFileSync(out, 'utf8'));
  const { first_seconds: firstSeconds, work, optimal, bound } = solution;
  return { ...measured, ...figures, firstSeconds, work, optimal, bound };
}

function native({ program, out }) {
  return {
    async run(job, { seconds, seed, threads }) {
      const args = ['nest', job.file, '--time', seconds, '--seed', seed, '--threads', threads, '--out', out].map(
        String,
      );
      // Status 3 is a solution with unplaced parts.
      const measured = await measure(program, args, { statuses: [0, 3], timeout: deadline(seconds) });
      return { seconds: measured.seconds, memoryBytes: measured.memoryBytes };
    },
  };
}

async function chromium({ mayBuild, out }) {
  if (mayBuild) await build();
  const server = await serve();
  const browser = await launch();
  return {
    // A new profile for each run, so that every one is a first visit, without the optimised code of the last.
    async run(job, { seconds, seed, threads }) {
      const page = await browser.newPage();
      try {
        await visit(page, `${server.url}?time=${seconds}&seed=${seed}&threads=${threads}`);
        await storedOffline(page);
        await page.setInputFiles('input[type=file]', job.file);
        if ((await settled(page, deadline(seconds))) !== 'done')
          throw new Error(await page.getByRole('alert').innerText());
        writeFileSync(out, await download(page));
        const measured = await lastRun(page);
        if (measured.threads !== threads) throw new Error(`it ran on ${measured.threads} threads`);
        return measured;
      } finally {
        await page.close();
      }
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

function beyondSparrow({ goal, data: { parts, stock, margin, pinned } }) {
  const obstacles = {
    'sheets or hides': goal !== 'length',
    holes: parts.some((part) => part.holes?.length),
    arcs: parts.some((part) => part.outline.some((point) => point[2])),
    mirroring: parts.some((part) => part.mirror),
    'a margin': margin > 0,
    zones: stock.some((one) => one.zones?.length),
    pins: pinned?.length > 0,
  };
  return Object.keys(obstacles).find((name) => obstacles[name]);
}

async function sparrow() {
  const interpreter = await python('spyrrow', 'shapely');
  return {
    async run(job, { seconds, seed, threads }) {
      const obstacle = beyondSparrow(job);
      if (obstacle) return { skipped: `sparrow does not take ${obstacle}` };
      const args = [inRoot('scripts/bench/sparrow.py'), job.file, seconds, seed, threads].map(String);
      const { stdout, memoryBytes } = await measure(interpreter, args, { timeout: deadline(seconds) });
      return { ...JSON.parse(stdout), memoryBytes };
    },
  };
}

export const RUNNERS = { native, chromium, sparrow };
