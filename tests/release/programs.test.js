// The release's own tests are programs that were written against it. They run unchanged on today's build.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { RELEASE } from '../../scripts/release.js';
import { NESTLING_BINARY, inRoot } from '../../scripts/shell.js';
import { scratchFolder, succeed } from '../package/support.js';

/** Those that use only what was promised: no hidden module of the crate but the checker, and not the page's insides. */
const JAVASCRIPT = [
  ...['api', 'price', 'schemas', 'slow/queue'].map((name) => `tests/package/${name}.test.js`),
  ...['shop', 'widget', 'widget-form', 'widget-host'].map((name) => `tests/browser/${name}.test.js`),
];
const RUST =
  'checker command_line dxf/main job_json limits/main nestlib one_pass/main pricing/main remnants research/main';

/** The tests that fail on purpose, each with its reason. */
const CHANGED = {
  'what is wrong with an argument is named': 'PDF is written now',
  'tasks of version 1 are done, and those of another refused': 'there is a version 2 now',
  'events tell of each change, the progress, and the price or the problem': 'the event has gained fields',
  'every change takes the price out of the form at once': 'it reaches into the shadow tree',
  'it weighs 30 KB until a file is chosen, and then 600 KB more': 'the budget is 900 KB',
  'a material that runs out says so': 'the message is reworded',
  'a quantity is not handed on to another part that takes over the name': 'each part now keeps its own quantity',
  'a wrong unit is pointed out, and fixed in one click for that file alone': 'a guessed unit is now a question',
  "notices are in a customer's words, with the reader's own behind them": 'an open outline is now a question',
  'an unusable file says why, spoils no other, and can be removed': 'an open outline is now a question',
  'entities::a_tilted_circle_is_seen_from_above_and_an_upright_drawing_from_the_side':
    'a tilted plate is read at its true size',
  'entities::all_that_is_left_out_is_reported': 'points are read as marks',
  'garments::grain_nap_and_tilt_set_the_rotations': 'a tilt is a range of angles, no longer its two ends',
};
/** It expects `--out a.pdf` to be refused, and would wait 9,999 s for that PDF. */
const ENDLESS = 'bad_usage_is_refused_before_any_search_and_changes_nothing';

const stage = scratchFolder();
for (const name of ['docs', 'examples', 'scripts', 'tests', 'www'])
  cpSync(path.join(RELEASE, name), path.join(stage, name), { recursive: true });
for (const name of ['dist', 'lib', 'schemas', 'package.json'])
  cpSync(inRoot(name), path.join(stage, name), { recursive: true });
mkdirSync(path.join(stage, 'target/debug'), { recursive: true });
symlinkSync(inRoot('node_modules'), path.join(stage, 'node_modules'));
symlinkSync(NESTLING_BINARY, path.join(stage, 'target/debug/nestling'));

/** The patterns find the name of each test that passed, and of each that failed. */
function assertRuns(context, program, words, [passed, failed]) {
  // Or Node's runner would take itself for a child of this one, and run nothing.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const { stdout } = spawnSync(program, words, { cwd: stage, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const [good, bad] = [passed, failed].map((pattern) => [...stdout.matchAll(pattern)].map(([, name]) => name));
  context.diagnostic(`${good.length} pass, and ${bad.length} fail`);
  assert.ok(good.length > 0, stdout);
  const surprises = [...bad.filter((name) => !(name in CHANGED)), ...good.filter((name) => name in CHANGED)];
  assert.deepEqual(surprises, [], stdout);
}

for (const file of JAVASCRIPT) {
  test(file, (context) =>
    assertRuns(
      context,
      process.execPath,
      ['--test', '--test-reporter=tap', file],
      [/^ok \d+ - (.*)/gm, /^not ok \d+ - (.*)/gm],
    ),
  );
}

const built = succeed('cargo', ['build', '--locked', '--features=schemas', '--test=rust', '--message-format=json']);
const artifacts = built.trim().split('\n').map(JSON.parse);
const libraryOf = (name) =>
  artifacts
    .flatMap(({ target, filenames }) => (target?.name === name && filenames) || [])
    .find((file) => file.endsWith('.rlib'));
const LINKED = ['nestling', 'proptest', 'serde_json'].map((name) => `--extern=${name}=${libraryOf(name)}`);

for (const name of RUST.split(' ')) {
  test(`tests/${name}.rs`, (context) => {
    const [target, program] = ['target', 'target/test'].map((place) => path.join(stage, place));
    const cargo = { CARGO_BIN_EXE_nestling: NESTLING_BINARY, CARGO_MANIFEST_DIR: stage, CARGO_TARGET_TMPDIR: target };
    const flags = ['--edition=2024', '--test', '--cap-lints=allow', '-L', path.dirname(libraryOf('serde_json'))];
    const source = path.join(stage, `tests/${name}.rs`);
    succeed('rustc', [...flags, ...LINKED, source, '-o', program], { env: { ...process.env, ...cargo } });
    assertRuns(context, program, ['--skip', ENDLESS], [/^test (\S+) \.\.\. ok$/gm, /^test (\S+) \.\.\. FAILED$/gm]);
  });
}
