// The package and the command line, installed from a git URL.

import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

import { inRoot, inTarget } from '../../../scripts/shell.js';
import { succeed } from '../support.js';
import { NEST, describeInstalled, layouts, scratch, timeout } from './installed.js';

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
  const filter = (file) => !/^(incremental|quick|(lib)?nestling(?!-bindgen).*)$/.test(path.basename(file));
  for (const part of readdirSync(inTarget()).filter((part) => pattern.test(part))) {
    cpSync(inTarget(part), path.join(folder, part), { recursive: true, preserveTimestamps: true, filter });
  }
  return folder;
}

describeInstalled('installed from a git URL', () => ({
  address: `git+${repository('for-npm')}`,
  variables: { CARGO_TARGET_DIR: warmTarget('wasm-target', /^(wasm-(threaded|plain|widget)|bindgen)$/) },
}));

test('cargo install from a git URL gives the command line', () => {
  const root = path.join(scratch, 'cargo');
  const quickly = ['--debug', '--config', unoptimised('dev'), '--target-dir', warmTarget('native-target', /^debug$/)];
  succeed('cargo', ['install', '--locked', '--git', repository('for-cargo'), '--root', root, ...quickly], { timeout });
  assert.deepEqual(readdirSync(path.join(root, 'bin')), ['nestling']);
  assert.deepEqual(JSON.parse(succeed(path.join(root, 'bin/nestling'), NEST)).layouts, layouts);
});
