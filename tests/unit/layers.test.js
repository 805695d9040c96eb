// The TypeScript and JavaScript import one way: no circle among files or folders, and no import of a higher layer.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

import { cruise } from 'dependency-cruiser';
import { expect, onTestFinished, test } from 'vitest';

import { ROOT } from '../../scripts/shell.js';

const FRONT_END = ['sdk/engine', 'www/shared', 'www/view', 'www/offline', 'www/samples'];

/** What each layer may import besides itself, the wasm module and npm's packages. Any other folder may import nothing. */
const LAYERS = {
  'sdk/engine': [],
  'sdk/npm': ['sdk/engine'],
  'www/offline': [],
  'www/shared': ['sdk/engine'],
  'www/view': ['sdk/engine', 'www/shared'],
  'www/app': FRONT_END,
  'www/classroom': FRONT_END,
  'www/widget': ['sdk/engine', 'www/shared'],
};

const within = (folders) => `^(${folders.join('|')})/`;

const RULES = [
  { name: 'circle of files', from: {}, to: { circular: true } },
  { name: 'unresolved', from: { path: within(['sdk', 'www']) }, to: { couldNotResolve: true } },
  { name: 'no layer', from: { path: within(['sdk', 'www']), pathNot: within(Object.keys(LAYERS)) }, to: {} },
  ...Object.entries(LAYERS).map(([layer, below]) => ({
    name: 'upward import',
    from: { path: within([layer]) },
    to: { pathNot: within([layer, ...below]), dependencyTypesNot: ['core'], couldNotResolve: false },
  })),
];

/**
 * The imports among the entries of each folder, a subfolder counting as one entry. dependency-cruiser's own rule for
 * folders misses a circle through a subfolder, and one between a subfolder and a file beside it.
 */
function siblingImports(modules) {
  const graph = new Map();
  for (const { source, dependencies } of modules) {
    for (const { resolved } of dependencies) {
      const paths = [source.split('/'), resolved.split('/')];
      const depth = paths[0].findIndex((name, index) => name !== paths[1][index]);
      const [from, to] = paths.map((names) => names.slice(0, depth + 1).join('/'));
      graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

function leadsTo(graph, start, goal) {
  const reached = new Set([start]);
  for (const entry of reached) for (const next of graph.get(entry) ?? []) reached.add(next);
  return reached.has(goal);
}

async function faultsIn(baseDir, folders) {
  const { output } = await cruise(
    folders,
    {
      baseDir,
      validate: true,
      ruleSet: { forbidden: RULES },
      tsPreCompilationDeps: true,
      preserveSymlinks: true,
      exclude: '(^|/)(node_modules|pkg|lib|dist)/',
    },
    { conditionNames: ['import', 'default'], exportsFields: ['exports'] },
  );
  const graph = siblingImports(output.modules);
  const circular = [...graph]
    .filter(([from]) => !path.extname(from))
    .flatMap(([from, targets]) =>
      [...targets].filter((to) => leadsTo(graph, to, from)).map((to) => `${from} -> ${to}`),
    );
  return [
    ...output.summary.violations.map(({ rule, from, to }) => `${rule.name}: ${from} -> ${to}`),
    ...circular.map((link) => `circle of folders: ${link}`),
  ].sort();
}

test('the project imports one way', async () => {
  expect(await faultsIn(ROOT, ['sdk', 'www', 'scripts', 'tests', 'examples'])).toEqual([]);
});

test.each([
  [
    'imports of types in a circle',
    { 'www/app/a': ['./b'], 'www/app/b': ['./a'] },
    ['circle of files: www/app/a.ts -> www/app/b.ts'],
  ],
  [
    'a circle through a subfolder',
    { 'www/app/a/x': ['../b/deep/y'], 'www/app/b/deep/y': [], 'www/app/b/z': ['../a/w'], 'www/app/a/w': [] },
    ['circle of folders: www/app/a -> www/app/b', 'circle of folders: www/app/b -> www/app/a'],
  ],
  [
    'a circle of a file and a folder',
    { 'www/app/x': ['./a/y'], 'www/app/a/y': [], 'www/app/a/z': ['../x'] },
    ['circle of folders: www/app/a -> www/app/x.ts'],
  ],
  [
    'the sdk on a page',
    { 'sdk/npm/a': ['../../www/shared/b'], 'www/shared/b': [] },
    ['upward import: sdk/npm/a.ts -> www/shared/b.ts'],
  ],
  [
    'the widget on the canvas',
    { 'www/widget/a': ['../view/b'], 'www/view/b': [] },
    ['upward import: www/widget/a.ts -> www/view/b.ts'],
  ],
  [
    'one front end on another',
    { 'www/app/a': ['../classroom/b'], 'www/classroom/b': [] },
    ['upward import: www/app/a.ts -> www/classroom/b.ts'],
  ],
  [
    'a folder that is no layer',
    { 'www/new/a': ['../shared/b'], 'www/shared/b': [] },
    ['no layer: www/new/a.ts -> www/shared/b.ts'],
  ],
  ['an import that it cannot follow', { 'www/app/a': ['./gone'] }, ['unresolved: www/app/a.ts -> ./gone']],
])('it finds %s', async (_, files, faults) => {
  const folder = mkdtempSync(path.join(tmpdir(), 'nestling-layers-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, imports] of Object.entries(files)) {
    const file = path.join(folder, `${name}.ts`);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, imports.map((other) => `import type { Thing } from '${other}';\n`).join(''));
  }
  expect(await faultsIn(folder, ['.'])).toEqual(faults);
});
