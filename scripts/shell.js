// Runs other programs for the scripts, and ends a script with a message instead of a stack.

import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const inRoot = (...parts) => path.join(ROOT, ...parts);

export const inTarget = (...parts) => path.resolve(ROOT, process.env.CARGO_TARGET_DIR || 'target', ...parts);

/** The command line that the tests call. */
export const NESTLING_BINARY = process.env.NESTLING_BINARY ?? inTarget('debug/nestling');

/** A failure whose message tells the user all they need. */
export class ScriptError extends Error {}

/** Runs a program in the project's folder, with its output on our standard error, and throws if it fails. */
export function run(program, args, env = {}) {
  return new Promise((resolve, reject) => {
    const fail = (why) => reject(new ScriptError(`${[program, ...args].join(' ')} failed (${why}).`));
    spawn(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], env: { ...process.env, ...env } })
      .on('error', (error) => fail(error.message))
      .on('exit', (status, signal) => (status === 0 ? resolve() : fail(signal ?? `exit status ${status}`)));
  });
}

/** Runs a program that one of npm's packages brings. */
export const runTool = (name, args, env) => run(inRoot('node_modules/.bin', name), args, env);

/** Like `run`, for a step that has an alternative. */
export const attempt = (program, args) =>
  run(program, args).then(
    () => true,
    () => false,
  );

/** What a program prints, or `undefined` if it is missing or fails. */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: ROOT, encoding: 'utf8' });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

/** Runs the test files of a folder whose names have the ending, one at a time. */
export function runTests(folder, isWanted = () => true) {
  const files = readdirSync(inRoot(folder)).filter((name) => name.endsWith('.test.js') && isWanted(name));
  const options = ['--test', '--test-concurrency=1', '--test-reporter=spec'];
  return run(process.execPath, [...options, ...files.map((name) => `${folder}/${name}`)]);
}

/** The browser tests that `npm test` runs. The others take far longer, and are left to `npm run test:slow`. */
export const isCoreTest = (name) => /^(engine|page|drawings|export|prices|shop|widget|workbench)\.test/.test(name);

/** The keys of `table` that the command line names, or else all of them. */
export function chosenNames(table) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(table);
  const unknown = names.find((name) => !Object.hasOwn(table, name));
  if (unknown) throw new ScriptError(`There is no step "${unknown}". The steps are: ${Object.keys(table).join(', ')}.`);
  return names;
}

export async function runSteps(steps, setUp) {
  const names = chosenNames(steps);
  await setUp();
  for (const name of names) {
    const start = performance.now();
    await steps[name]();
    console.log(`== ${name} passed in ${Math.round((performance.now() - start) / 1000)} s`);
  }
}

/** Runs `work` only if the module at `url` is the script that Node was given. */
export async function main(url, work) {
  if (fileURLToPath(url) !== process.argv[1]) return;
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
