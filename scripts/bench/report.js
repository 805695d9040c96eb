// Writes a benchmark's table, with the line that says how it was measured, into a marked section of a Markdown file.

import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';

import { ScriptError, inRoot, output } from '../shell.js';

const BENCHMARK_PAGE = inRoot('docs/benchmark.md');

/** The commit of the checkout that holds `folder`. Edits to docs/ are ignored, since each benchmark makes one. */
export function commitOf(folder) {
  const git = (...args) => output('git', ['-C', folder, ...args]);
  const commit = git('rev-parse', '--short', 'HEAD');
  if (!commit) return 'unknown';
  const isEdited = git('status', '--porcelain', '--untracked-files=no', '--', ':/', ':/!docs');
  return isEdited ? `${commit} with uncommitted changes` : commit;
}

/** One sentence for each fact that is given, and one for this machine's processor. */
export function methodLine(facts) {
  return Object.entries({ ...facts, Processor: cpus()[0]?.model.trim() })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}: ${value}.`)
    .join(' ');
}

/** The file's text up to the end of the section's opening mark, and from the start of its closing mark. */
export function findSection(name, file = BENCHMARK_PAGE) {
  const text = readFileSync(file, 'utf8');
  const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const start = text.indexOf(opening);
  const end = text.indexOf(closing, start);
  if (start < 0 || end < 0)
    throw new ScriptError(
      `${file} has no section "${name}". Add the lines ${opening} and ${closing} where it belongs.`,
    );
  return { before: text.slice(0, start + opening.length), after: text.slice(end) };
}

export function writeSection(name, content, file = BENCHMARK_PAGE) {
  const { before, after } = findSection(name, file);
  writeFileSync(file, `${before}\n\n${content}\n\n${after}`);
}
