// `node scripts/bench/verifier.js [--section NAME]`: the time and peak memory of `nestling-verify` as it refuses a request
// past each limit, and as it signs an order of the usual size and of ten times that. It needs Linux, and `npm run build`.

import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';

import { quoteOrder } from 'nestling';

import { ROOT, ScriptError, inRoot, main } from '../shell.js';
import { commitOf, methodLine, writeSection } from './report.js';

const CATALOGUE = inRoot('tests/fixtures/widget/catalogue.json');
const DRAWING = readFileSync(inRoot('tests/fixtures/drawings/workshop-order.dxf'));
const [MOST_SECONDS, MOST_MEGABYTES] = [1, 300];
/** The service's default. */
const MOST_REQUESTS = 16;

function formOf(fields) {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  return form;
}

const upload = (name, bytes) => ['order_files[]', new File([bytes], name)];
const oversized = () => formOf([upload('large.dxf', new Uint8Array(100e6))]);

function withoutLength(form) {
  const { body, headers } = new Response(form);
  return { body, headers, duplex: 'half' };
}

async function orderOf(count) {
  const files = Array.from({ length: count }, (_, index) => ({ name: `${index}.dxf`, bytes: DRAWING }));
  const order = { version: 1, material: 'ply-3', files: files.map(({ name }) => ({ name })) };
  const quote = await quoteOrder(order, files, readFileSync(CATALOGUE, 'utf8'));
  return formOf([
    ['order', JSON.stringify({ ...order, quote })],
    ...files.map(({ name, bytes }) => upload(name, bytes)),
  ]);
}

/** Takes up every place with a request whose body never comes. */
function occupy(url) {
  const headers = { 'Content-Type': 'multipart/form-data; boundary=x', Expect: '100-continue' };
  const begin = () => request(url, { method: 'POST', headers, agent: false }).on('error', () => undefined);
  return Promise.all(Array.from({ length: MOST_REQUESTS }, () => once(begin(), 'continue')));
}

/** Each has the status that it must get, and gives what to post. */
const REQUESTS = {
  'of 100 MB': [413, () => ({ body: oversized() })],
  'of 100 MB, without a stated length': [413, () => withoutLength(oversized())],
  'of 1,201 fields': [413, () => ({ body: formOf(Array.from({ length: 1201 }, (_, index) => [`f${index}`, ''])) })],
  'while 16 others wait': [503, (url) => occupy(url).then(() => ({ body: formOf([]) }))],
  'of 1 drawing with 46 parts': [200, async () => ({ body: await orderOf(1) })],
  'of 10 such drawings': [200, async () => ({ body: await orderOf(10) })],
};

/** On a service of its own, so that the peak is this request's. */
async function measure(prepare) {
  const service = spawn(process.execPath, [inRoot('lib/nestling-verify.js'), '--catalogue', CATALOGUE, '--port', '0'], {
    env: { ...process.env, NESTLING_SECRET: randomUUID() },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [ready] = await once(createInterface(service.stdout), 'line');
    const url = `${JSON.parse(ready).url}/verify?cutting=dxf`;
    const [content, began] = [await prepare(url), performance.now()];
    const response = await fetch(url, { method: 'POST', ...content });
    const [{ message }, seconds] = [await response.json(), (performance.now() - began) / 1000];
    const [, kibibytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${service.pid}/status`, 'utf8'));
    return { status: response.status, message, seconds, megabytes: (kibibytes * 1024) / 1e6 };
  } finally {
    service.kill('SIGKILL');
  }
}

await main(import.meta.url, async () => {
  const { section } = parseArgs({ options: { section: { type: 'string' } } }).values;
  const [rows, faults] = [['| Request | Status | Time | Memory |', '| --- | ---: | ---: | ---: |'], []];
  for (const [name, [wanted, prepare]] of Object.entries(REQUESTS)) {
    const { status, message, seconds, megabytes } = await measure(prepare);
    rows.push(`| ${name} | ${status} | ${seconds.toFixed(2)} s | ${megabytes.toFixed(0)} MB |`);
    const isRefusedBadly = !message?.includes('limit of') || seconds > MOST_SECONDS || megabytes > MOST_MEGABYTES;
    if (status !== wanted || (wanted !== 200 && isRefusedBadly)) faults.push(`${rows.at(-1)} ${message}`);
  }
  const report = `${rows.join('\n')}\n\n${methodLine({ Commit: commitOf(ROOT) })}`;
  console.log(report);
  if (section) writeSection(section, report);
  if (faults.length > 0) throw new ScriptError(faults.join('\n'));
});
