// The local server gives out the built site and nothing else.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';

import { serve } from '../../scripts/serve.js';

const root = mkdtempSync(path.join(tmpdir(), 'nestling-test-'));
const inside = (name) => path.join(root, name);
for (const name of [
  'site/index.html',
  'site/lesson/index.html',
  'site/.env',
  'site/.git/config',
  'private/notes.txt',
]) {
  mkdirSync(path.dirname(inside(name)), { recursive: true });
  writeFileSync(inside(name), name);
}
symlinkSync(inside('private/notes.txt'), inside('site/link.txt'));
symlinkSync(inside('private'), inside('site/linked'));

const server = await serve({ folder: inside('site') });
after(() => {
  server.close();
  rmSync(root, { recursive: true });
});

/** Not by `fetch`, which would tidy the address first. */
const ask = (address, method = 'GET') =>
  new Promise((resolve, reject) => {
    const hear = async (response) => resolve([response.statusCode, (await response.toArray()).join('')]);
    request(server.url, { path: address, method }, hear).on('error', reject).end();
  });

test('the files of the site are served', async () => {
  assert.deepEqual(await ask('/?time=1'), [200, 'site/index.html']);
  assert.deepEqual(await ask('/lesson/'), [200, 'site/lesson/index.html']);
  assert.equal((await ask('/', 'POST'))[0], 405);
});

test('no address leads to a file outside it, a link or a dotfile', async () => {
  const ways = ['/../', '/lesson/../../', '/..%2f', '/%2e%2e/', '/..\\', `${root}/`, `/${root}/`];
  const others = ['/link.txt', '/linked/notes.txt', '/.env', '/.git/config', '/lesson', '/%', '/index.html%00'];
  for (const address of [...ways.map((way) => `${way}private/notes.txt`), ...others]) {
    assert.deepEqual(await ask(address), [404, 'Not found.'], address);
  }
});
