// What must hold of the npm package once it is installed outside the checkout.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { promisify } from 'node:util';

import * as vite from 'vite';
import webpack from 'webpack';

import { launch } from '../../../scripts/browser.js';
import { ISOLATION, serve } from '../../../scripts/serve.js';
import { inRoot } from '../../../scripts/shell.js';
import { MARKER, PATIENCE_MS, catalogue, nestling, scratchFolder, succeed } from '../support.js';

/** For whatever compiles. */
export const timeout = 20 * PATIENCE_MS;
export const scratch = scratchFolder();
const marker = readFileSync(MARKER, 'utf8');
export const NEST = ['nest', MARKER, '--work', '5000'];
export const { layouts } = nestling(...NEST);

/** 200 mm of cut, at 2 a metre. */
const TILE = `<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">
  <rect width="50" height="50"/></svg>`;
const SHOP = { ...catalogue(), rates: { cut_per_m: 2, work: 1000 } };

/** Without what `npm run` has set, which would point a new npm at the checkout. */
export const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$)/.test(name)));

const browser = await launch();
after(() => browser.close());

function assertNested(result, hasThreads) {
  assert.deepEqual(result.faults, []);
  assert.equal(result.placed, 43);
  assert.deepEqual(result.layouts, layouts);
  assert.match(result.drawing, /<svg/);
  assert.equal(result.threads > 1, hasThreads);
}

async function nestOnPage(url, isolated) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  try {
    await page.goto(url, { timeout: PATIENCE_MS });
    const isReady = (isolated) => globalThis.nestMarker && globalThis.crossOriginIsolated === isolated;
    await page.waitForFunction(isReady, isolated, { timeout: PATIENCE_MS });
    assertNested(await page.evaluate((text) => globalThis.nestMarker(text), marker), isolated);
    assert.equal(await page.evaluate(([tile, shop]) => globalThis.priceInWidget(tile, shop), [TILE, SHOP]), 0.4);
    assert.deepEqual(errors, []);
  } finally {
    await page.close();
  }
}

async function nestOnSite(folder) {
  for (const isolated of [true, false]) {
    const site = await serve({ folder, isolated });
    await nestOnPage(site.url, isolated).finally(site.close);
  }
}

/** `prepare` gives the `address` for `npm install`, and the environment `variables` that it needs. */
export function describeInstalled(title, prepare) {
  describe(title, () => {
    const cwd = path.join(scratch, 'project');
    const inProject = (...parts) => path.join(cwd, ...parts);
    const node = (code) => succeed(process.execPath, ['--input-type=module', '--eval', code], { cwd });

    before(() => {
      const { address, variables } = prepare();
      cpSync(inRoot('tests/package/consumer'), cwd, { recursive: true });
      writeFileSync(inProject('package.json'), JSON.stringify({ private: true, type: 'module' }));
      const quiet = ['--prefer-offline', '--no-audit', '--no-fund'];
      succeed('npm', ['install', ...quiet, address], { cwd, env: { ...env, ...variables }, timeout });
    });

    test('it brings no other package and no sources, and every export is there', () => {
      assert.deepEqual(
        readdirSync(inProject('node_modules')).filter((name) => !name.startsWith('.')),
        ['nestling'],
      );
      const shipped = ['LICENSE', 'README.md', 'dist', 'lib', 'package.json', 'schemas'];
      assert.deepEqual(readdirSync(inProject('node_modules/nestling')).sort(), shipped);
      const { exports } = JSON.parse(readFileSync(inProject('node_modules/nestling/package.json')));
      for (const file of Object.values(exports).flatMap((to) => (typeof to === 'string' ? to : Object.values(to)))) {
        assert.ok(existsSync(inProject('node_modules/nestling', file.replace('*', ''))), file);
      }
    });

    test('it nests in Node, which then ends by itself', () => {
      const code = `import './src/index.js'; console.log(JSON.stringify(await nestMarker(${JSON.stringify(marker)})))`;
      assertNested(JSON.parse(node(code)), true);
    });

    test('it nests under webpack', { timeout }, async () => {
      const result = await promisify(webpack)({
        mode: 'production',
        context: cwd,
        output: { path: inProject('webpack') },
      });
      assert.ok(!result.hasErrors(), result.toString());
      writeFileSync(inProject('webpack/index.html'), '<!doctype html><script src="main.js"></script>');
      await nestOnSite(inProject('webpack'));
    });

    test("it nests in Vite's build", { timeout }, async () => {
      await vite.build({ root: cwd, logLevel: 'error' });
      await nestOnSite(inProject('dist'));
    });

    test('it gets threads on a host that sets no headers, as the README says', { timeout }, async () => {
      const [, tag] = /```html\n(.*coi-serviceworker.*)\n/.exec(
        readFileSync(inProject('node_modules/nestling/README.md')),
      );
      const folder = inProject('static');
      cpSync(inProject('dist'), folder, { recursive: true });
      cpSync(inRoot('node_modules/coi-serviceworker/coi-serviceworker.js'), path.join(folder, 'coi-serviceworker.js'));
      const page = path.join(folder, 'index.html');
      writeFileSync(page, readFileSync(page, 'utf8').replace('</title>', `</title>${tag}`));
      const site = await serve({ folder, isolated: false });
      await nestOnPage(site.url, true).finally(site.close);
    });

    test("it nests on Vite's development server", { timeout }, async () => {
      for (const isolated of [true, false]) {
        const listening = { host: '127.0.0.1', port: 0, headers: isolated ? ISOLATION : {} };
        const server = await (await vite.createServer({ root: cwd, logLevel: 'error', server: listening })).listen();
        await nestOnPage(server.resolvedUrls.local[0], isolated).finally(() => server.close());
      }
    });

    test("the verifier's command is there", () => {
      assert.match(succeed(inProject('node_modules/.bin/nestling-verify'), ['--help']), /--catalogue/);
    });

    test("the queue's command says what it lacks", () => {
      const command = inProject('node_modules/.bin/nestling-worker');
      assert.match(succeed(command, ['--help']), /--redis/);
      const { status, stderr } = spawnSync(command, ['--redis', 'not an address'], { encoding: 'utf8' });
      assert.equal(status, 2);
      assert.match(stderr, /npm install bullmq ioredis/);
    });

    test('its types satisfy a strict compiler, for a page and for Node', () => {
      const strict = [
        '--noEmit',
        '--strict',
        '--noUncheckedIndexedAccess',
        '--skipDefaultLibCheck',
        '--target',
        'es2022',
      ];
      const tsc = (...args) =>
        succeed(process.execPath, [inRoot('node_modules/typescript/bin/tsc'), ...strict, ...args], { cwd });
      // The release's program takes `pdf` for a format that does not exist.
      writeFileSync(inProject('typed.ts'), readFileSync(inProject('typed.ts'), 'utf8').replace("'pdf'", "'dwg'"));
      tsc('--module', 'esnext', '--moduleResolution', 'bundler', 'typed.ts');
      for (const name of ['bullmq', '@types'])
        symlinkSync(inRoot('node_modules', name), inProject('node_modules', name));
      tsc('--module', 'nodenext', '--lib', 'es2022', '--types', 'node', '--skipLibCheck', 'typed.ts', 'typed-queue.ts');
    });
  });
}
