// `npm run fuzz`: fuzzes the readers one after another with cargo-fuzz, and fails if any input was found to break one.

import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { inRoot, main, output, run, ScriptError } from './shell.js';

/** Each target's dictionary, and what its seeds hold. */
const TARGETS = {
  dxf: ['dxf', /^\s*SECTION\s*$|^AutoCAD Binary/m],
  svg: ['xml', /<svg/],
  nestlib: ['text', /^Num_Points:/m],
  jobs: ['json', /"(parts|items)": ?\[/],
  documents: ['json', /"(layouts|currency)"/],
  'esicup-xml': ['xml', /<nesting/],
  'esicup-table': ['text', /NUMBER OF VERTICES/],
  terashima: ['text', /^[\d\s.]+$/],
  spreadsheet: ['table', /^Name,Length/],
  workbook: ['xml', /<worksheet>|<office:/],
  zip: ['table', /^PK/],
  workshop: ['json', /"(dialect|nestling-shop|lays|r12)"/],
  solutions: ['json', /"(placed_items|layouts)"|<solutions|^x_0 /m],
  gcode: ['gcode', /^G[01] X/m],
};
const MAX_BYTES = 24_000;
const FOLDER = inRoot('target/fuzz');
// The readers have no unsafe code for a sanitizer to watch, and it would need a nightly compiler.
const COMPILER = ['--sanitizer=none', '--debug-assertions', '--codegen-units=16'];
const BUILD = [...COMPILER, '--fuzz-dir=.fuzz', `--target-dir=${FOLDER}`];
const STABLE = { RUSTC_BOOTSTRAP: '1' };
const LIMITS = [`-max_len=${MAX_BYTES}`, '-timeout=10', '-rss_limit_mb=600'];
const KEEP_GOING = ['-fork=1', '-ignore_crashes=1', '-ignore_timeouts=1', '-ignore_ooms=1'];

function seed(corpus, pattern, folders) {
  for (const folder of folders) {
    for (const name of readdirSync(folder, { recursive: true })) {
      const file = path.join(folder, name);
      const stat = statSync(file);
      if (stat.isFile() && stat.size <= MAX_BYTES && pattern.test(readFileSync(file, 'latin1'))) {
        copyFileSync(file, path.join(corpus, name.replaceAll(path.sep, '-')));
      }
    }
  }
}

/** The inputs that break the target. */
async function fuzz(target, seconds, folders) {
  const [dictionary, pattern] = TARGETS[target];
  const [corpus, faults] = ['corpus', 'faults'].map((kind) => path.join(FOLDER, kind, target));
  for (const folder of [corpus, faults]) mkdirSync(folder, { recursive: true });
  seed(corpus, pattern, folders);
  const options = [`-dict=.fuzz/dictionaries/${dictionary}.dict`, `-artifact_prefix=${faults}/`];
  const command = ['fuzz', 'run', ...BUILD, 'readers', corpus, '--', ...LIMITS, ...KEEP_GOING, ...options];
  const environment = { ...STABLE, NESTLING_FUZZ: target };
  const found = () => readdirSync(faults).filter((name) => !name.startsWith('slow-unit'));
  // libFuzzer ends with the status of its last child, so a failure may mean no more than a fault that is listed.
  await run('cargo', [...command, `-max_total_time=${seconds}`], environment).catch((error) => {
    if (found().length === 0) throw error;
  });
  return found().map((name) => path.join(faults, name));
}

await main(import.meta.url, async () => {
  const options = { seconds: { type: 'string', default: '600' }, seeds: { type: 'string', multiple: true } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const targets = positionals.length > 0 ? positionals : Object.keys(TARGETS);
  const unknown = targets.find((name) => !Object.hasOwn(TARGETS, name));
  if (unknown)
    throw new ScriptError(`There is no target "${unknown}". The targets are: ${Object.keys(TARGETS).join(', ')}.`);
  if (!/^[1-9]\d*$/.test(values.seconds)) throw new ScriptError('Give --seconds a whole number, such as 600.');
  const folders = [inRoot('tests/fixtures'), inRoot('.fuzz/seeds'), ...(values.seeds ?? [])];
  const missing = folders.find((folder) => !existsSync(folder));
  if (missing) throw new ScriptError(`There is no folder ${missing}.`);
  if (output('cargo', ['fuzz', '--version']) === undefined)
    await run('cargo', ['install', '--locked', '--debug', 'cargo-fuzz']);
  await run('cargo', ['fuzz', 'build', ...BUILD], STABLE);
  const faults = [];
  for (const target of targets) faults.push(...(await fuzz(target, values.seconds, folders)));
  if (faults.length > 0)
    throw new ScriptError(`These inputs break a reader. Delete each once mended:\n${faults.join('\n')}`);
});
