// Runs other programs for the scripts, and ends a script with a message instead of a stack.

import { AsyncLocalStorage } from 'node:async_hooks';
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const inRoot = (...parts) => path.join(ROOT, ...parts);

export const inTarget = (...parts) => path.resolve(ROOT, process.env.CARGO_TARGET_DIR || 'target', ...parts);

/** The command line that the tests call. */
export const NESTLING_BINARY = process.env.NESTLING_BINARY ?? inTarget('debug/nestling');

/** A failure whose message tells the user all they need. */
export class ScriptError extends Error {}

/** While steps run side by side, each line that a program prints starts with the name of its step. */
export const outputLabel = new AsyncLocalStorage();

function start(program, args, env) {
  const label = outputLabel.getStore();
  const output = label ? 'pipe' : 2;
  const child = spawn(program, args, { cwd: ROOT, stdio: ['ignore', output, output], env: { ...process.env, ...env } });
  for (const stream of label ? [child.stdout, child.stderr] : []) {
    createInterface(stream).on('line', (line) => console.error(`[${label}] ${line}`));
  }
  return child;
}

const succeeded = (child) =>
  new Promise((resolve, reject) => {
    const fail = (why) => reject(new ScriptError(`${child.spawnargs.join(' ')} failed (${why}).`));
    child
      .on('error', (error) => fail(error.message))
      .on('exit', (status, signal) => (status === 0 ? resolve() : fail(signal ?? `exit status ${status}`)));
  });

/** Runs a program in the project's folder, with its output on our standard error, and throws if it fails. */
export const run = (program, args, env) => succeeded(start(program, args, env));

/** Like `run`, at the lowest priority. The program is ended with this process. */
export function runInBackground(program, args) {
  const child = start(program, args);
  setPriority(child.pid, constants.priority.PRIORITY_LOW);
  process.once('SIGTERM', (signal) => {
    child.kill();
    process.kill(process.pid, signal);
  });
  return succeeded(child);
}

/** Calls `work` on each item in turn, even after a failure, and then throws if there was any. */
export async function runAll(items, work) {
  const messages = [];
  for (const item of items) await work(item).catch((error) => messages.push(error.message));
  if (messages.length > 0) throw new ScriptError(messages.join('\n'));
}

/** Makes the calls of an asynchronous function take turns. */
export function oneAtATime(work) {
  let last = Promise.resolve();
  return (...args) => (last = last.catch(() => undefined).then(() => work(...args)));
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

/** The keys of `table` that the command line names, or else all of them. */
export function chosenNames(table) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(table);
  const unknown = names.find((name) => !Object.hasOwn(table, name));
  if (unknown) throw new ScriptError(`There is no step "${unknown}". The steps are: ${Object.keys(table).join(', ')}.`);
  return names;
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
