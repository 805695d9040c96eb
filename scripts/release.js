// `npm run test:release`: builds the last release from git's history, and holds today's build to its files and its tests.

import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';

import { build } from './build.js';
import { RUST, runTests } from './checks.js';
import { installRedis } from './setup.js';
import { inTarget, main, run } from './shell.js';

const COMMIT = '66b2c49';
export const RELEASE = inTarget(`release-${COMMIT}`);
export const RELEASE_BINARY = path.join(RELEASE, 'target/quick/nestling');

async function buildRelease() {
  const archive = path.join(RELEASE, 'source.tar');
  mkdirSync(RELEASE, { recursive: true });
  await run('git', ['archive', '--output', archive, COMMIT]);
  await run('tar', ['-xf', archive, '-C', RELEASE]);
  const variables = { NESTLING_PROFILE: 'quick', CARGO_TARGET_DIR: path.join(RELEASE, 'target') };
  await run('npm', ['--prefix', RELEASE, 'run', 'build'], variables);
  await run('cargo', ['build', '--profile=quick', '--manifest-path', path.join(RELEASE, 'Cargo.toml')], variables);
}

await main(import.meta.url, async () => {
  if (!existsSync(RELEASE_BINARY)) await buildRelease();
  await build();
  await RUST.native.run();
  await installRedis();
  await runTests('tests/release');
});
