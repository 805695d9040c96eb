// Every link within the manual, and every page of it that the source names, exists.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import path from 'node:path';

import { expect, test } from 'vitest';

import { ROOT, inRoot } from '../../scripts/shell.js';

const PAGES = ['README.md', ...readdirSync(inRoot('docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

const proseOf = (file) => readFileSync(inRoot(file), 'utf8').replace(/^```[^]*?^```/gm, '');

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** A page's relative links, as paths from the repository's root with their anchors. */
const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) =>
    link.startsWith('#') ? page + link : path.posix.join(path.posix.dirname(page), link),
  );

function isBroken(link) {
  const [file, anchor] = link.split('#');
  return !existsSync(inRoot(file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
}

test.each(PAGES)('the links of %s lead to files and headings', (page) => {
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test('the README links to every page', () => {
  expect(['README.md', ...linksOf('README.md')]).toEqual(expect.arrayContaining(PAGES));
});

test('every picture is shown', () => {
  const pictures = readdirSync(inRoot('docs/images')).filter((name) => /\.(png|svg)$/.test(name));
  expect(PAGES.flatMap(linksOf)).toEqual(expect.arrayContaining(pictures.map((name) => `docs/images/${name}`)));
});

test('every page that the source names exists', () => {
  const search = ['grep', '--untracked', '-IoE', 'docs/[a-z0-9/-]+\\.md(#[a-z0-9-]+)?'];
  const mentions = execFileSync('git', search, { cwd: ROOT, encoding: 'utf8' }).trim().split('\n');
  expect(mentions.filter((mention) => isBroken(mention.split(':').at(-1)))).toEqual([]);
});
