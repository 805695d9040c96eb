// How the test commands run their steps.

import { setImmediate as nextTurn } from 'node:timers/promises';

import { beforeEach, expect, test, vi } from 'vitest';

import { run, runAll } from '../../scripts/shell.js';
import { schedule } from '../../scripts/steps.js';

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => undefined));

const exitWith = (status) => run(process.execPath, ['--eval', `process.exit(${status})`]);

/** Each step's name, with those of the steps that were running as it started. */
async function startsOf(options, names = Object.keys(options)) {
  const [running, starts] = [new Set(), []];
  const work = (name) => async () => {
    starts.push([...running.add(name)].join(' '));
    await nextTurn();
    running.delete(name);
  };
  await schedule(Object.fromEntries(names.map((name) => [name, { ...options[name], run: work(name) }])), names, 2);
  return starts;
}

test('steps run side by side, but after what they need', async () => {
  expect(await startsOf({ a: { needs: ['b', 'c'] }, b: {}, c: {} })).toEqual(['b', 'b c', 'a']);
  expect(await startsOf({ a: { needs: ['b'] }, b: {} }, ['a'])).toEqual(['a']);
});

test('a step that must be alone is', async () => {
  expect(await startsOf({ a: {}, b: { isAlone: true }, c: {}, d: { isAlone: true } })).toEqual(['a', 'a c', 'b', 'd']);
});

test('a failure holds back only the steps that need it', async () => {
  const steps = {
    broken: { run: () => runAll([3, 0, 4], exitWith) },
    dependent: { needs: ['broken'], run: vi.fn() },
    indirect: { needs: ['dependent'], run: vi.fn() },
    other: { run: () => exitWith(0) },
  };
  const results = await schedule(steps, Object.keys(steps), 1);
  expect([...results.values()].map(({ outcome }) => outcome)).toEqual(['FAILED', 'not run', 'not run', 'passed']);
  expect(results.get('broken').problem).toMatch(/exit status 3.*\n.*exit status 4/);
  expect(steps.dependent.run).not.toHaveBeenCalled();
});
