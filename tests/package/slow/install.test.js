// The package and the command line, installed outside the checkout in each way that a user might.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

import * as vite from 'vite';
import webpack from 'webpack';

import { launch } from '../../../scripts/browser.js';
import { ISOLATION, serve } from '../../../scripts/serve.js';
import { inRoot } from '../../../scripts/shell.js';
import { MARKER, PATIENCE_MS, catalogue, nestling, scratchFolder, succeed } from '../support.js';

/** For whatever compiles. */
const timeout = 20 * PATIENCE_MS;
const scratch = scratchFolder();
const marker = readFileSync(MARKER, 'utf8');
const NEST = ['nest', MARKER, '--work', '5000'];
const { layouts } = nestling(...NEST);

/** 200 mm of cut, at 2 a metre. */
const TILE = `<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">
  <rect width="50" height="50"/></svg>`;
const SHOP = { ...catalogue(), rates: { cut_per_m: 2, work: 1000 } };

/** Without what `npm run` has set, which would point a new npm at the checkout. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD$)/.test(name)));

/** Optimising our own crate takes minutes, and has no bearing on whether it installs. */
const unoptimised = (profile) => `profile.${profile}.package.nestling.opt-level=0`;

/** A repository of the checkout's files as they are now. */
function repository(name) {
  const folder = path.join(scratch, name);
  const files = succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files.filter((file) => file && existsSync(inRoot(file)))) {
    cpSync(inRoot(file), path.join(folder, file));
  }
  mkdirSync(path.join(folder, '.cargo'), { recursive: true });
  writeFileSync(path.join(folder, '.cargo/config.toml'), `${unoptimised('release')}\n`, { flag: 'a' });
  const git = (...args) => succeed('git', ['-c', 'user.name=test', '-c', 'user.email=', ...args], { cwd: folder });
  git('init');
  git('add', '--all');
  git('commit', '--no-gpg-sign', '--message=Test');
  assert.doesNotMatch(git('ls-files'), /^(pkg|lib|dist)\//m);
  return pathToFileURL(folder).href;
}

/** A target folder with the dependencies that the checkout has compiled. A copy, so that its build stays as it is. */
function warmTarget(name, pattern) {
  const folder = path.join(scratch, name);
  const filter = (file) => !/^(incremental|(lib)?nestling(?!-bindgen).*)$/.test(path.basename(file));
  for (const part of readdirSync(inRoot('target')).filter((part) => pattern.test(part))) {
    cpSync(inRoot('target', part), path.join(folder, part), { recursive: true, preserveTimestamps: true, filter });
  }
  return folder;
}

const SOURCES = {
  'npm pack'() {
    succeed('npm', ['pack', '--pack-destination', scratch], { env, timeout });
    return {
      address: path.join(
        scratch,
        readdirSync(scratch).find((name) => name.endsWith('.tgz')),
      ),
    };
  },
  'a git URL': () => ({
    address: `git+${repository('for-npm')}`,
    variables: { CARGO_TARGET_DIR: warmTarget('wasm-target', /^(wasm-|bindgen$)/) },
  }),
};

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
    await page.waitForFunction(() => globalThis.nestMarker, undefined, { timeout: PATIENCE_MS });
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

for (const [source, prepare] of Object.entries(SOURCES)) {
  describe(`installed from ${source}`, () => {
    const cwd = path.join(scratch, source.replaceAll(' ', '-'));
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

    test("it nests on Vite's development server", { timeout }, async () => {
      for (const isolated of [true, false]) {
        const listening = { host: '127.0.0.1', port: 0, headers: isolated ? ISOLATION : {} };
        const server = await (await vite.createServer({ root: cwd, logLevel: 'error', server: listening })).listen();
        await nestOnPage(server.resolvedUrls.local[0], isolated).finally(() => server.close());
      }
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
      tsc('--module', 'esnext', '--moduleResolution', 'bundler', 'typed.ts');
      for (const name of ['bullmq', '@types'])
        symlinkSync(inRoot('node_modules', name), inProject('node_modules', name));
      tsc('--module', 'nodenext', '--lib', 'es2022', '--types', 'node', '--skipLibCheck', 'typed.ts', 'typed-queue.ts');
    });
  });
}

test('cargo install from a git URL gives the command line', () => {
  const root = path.join(scratch, 'cargo');
  const quickly = ['--debug', '--config', unoptimised('dev'), '--target-dir', warmTarget('native-target', /^debug$/)];
  succeed('cargo', ['install', '--locked', '--git', repository('for-cargo'), '--root', root, ...quickly], { timeout });
  assert.deepEqual(readdirSync(path.join(root, 'bin')), ['nestling']);
  assert.deepEqual(JSON.parse(succeed(path.join(root, 'bin/nestling'), NEST)).layouts, layouts);
});
