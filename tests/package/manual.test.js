// Runs the commands and the programs that the README and the guides show, each page's in a folder of its own.

import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { NESTLING_BINARY, inRoot } from '../../scripts/shell.js';
import { MARKER, fixturePath, scratchFolder, succeed } from './support.js';

const scratch = scratchFolder();
const PAGES = [
  'README.md',
  ...readdirSync(inRoot('docs')).flatMap((name) => (/\.md$/.test(name) ? `docs/${name}` : [])),
];

/** These build, install, serve or measure, and have tests of their own. */
const IS_TESTED_ELSEWHERE = /^(npm|npx|cargo|cp|curl|openssl|python3|node scripts|NESTLING_SECRET=)/;

const copyOf = (name) => (file) => cpSync(fixturePath(name), file);
const text = (content) => (file) => writeFileSync(file, content);
const madeBy =
  (...words) =>
  (file) =>
    succeed(NESTLING_BINARY, [...words, '--out', file]);
const svg = (body) =>
  text(`<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="0 0 200 200">${body}</svg>`);
const square = (x, y, side) => `M${x} ${y}h${side}v${side}h${-side}z`;
const outline = (data, more = 'stroke="black"') => `<path fill="none" ${more} d="${data}"/>`;
const WORKSHOP = copyOf('drawings/workshop-order.dxf');
const TILE = {
  id: 'tile',
  outline: [
    [0, 0],
    [10, 0],
    [10, 10],
    [0, 10],
  ],
};

/** What stands in for a reader's own files. */
const FILES = {
  'parts.dxf': WORKSHOP,
  'order.dxf': WORKSHOP,
  'bracket.dxf': copyOf('widget/plate.dxf'),
  'more.svg': svg(outline(square(0, 0, 50))),
  'sign.svg': svg(
    outline('M0 0h90v90h-90v-89.5') +
      `<g id="Artwork">${outline(square(9, 9, 9), 'stroke="green"')}</g>` +
      outline(square(40, 40, 9), 'stroke="blue"'),
  ),
  // Contours are numbered by their elements.
  'logo.svg': svg(
    [
      ...[0, 20, 40].map((x) => square(x, 0, 10)),
      square(60, 0, 10) + square(60, 20, 10),
      square(0, 50, 10),
      square(20, 50, 40),
      square(30, 60, 10),
    ]
      .map((data) => outline(data))
      .join(''),
  ),
  'order.csv': text('Name,Length,Width,Quantity,Material,Thickness,Customer\nLid,200,120,4,Plywood,3,Ada\n'),
  'list.xlsx': text('Name,Length,Width,Need,Material,Note\nShelf,30,12,4,Oak,spare\n'),
  'kitchen.csv': copyOf('orders/kitchen.csv'),
  'prices.json': copyOf('pricing/prices-v1.json'),
  'catalogue.json': copyOf('pricing/catalogue-v1.json'),
  'shirts.txt': (file) => cpSync(MARKER, file),
  'fu.xml': madeBy('nest', MARKER, '--work=0'),
  'fu.json': madeBy('convert', MARKER),
  'sparrow-output.json': madeBy('nest', MARKER, '--work=0', '--format=jagua'),
  'fu5.json': text(JSON.stringify({ version: 1, stock: [{ id: 'roll', width: 10 }], parts: [TILE] })),
  'model.sol': text('length 10\nx_0 5\ny_0 5\n'),
};

/** Files that an earlier page has the reader make, or that the widget does. */
const FILES_OF_A_PAGE = {
  'docs/prices.md': {
    'shop.json': copyOf('shop/shop-1.json'),
    async 'order.json'(file) {
      const { quoteOrder } = await import('nestling');
      const [bracket, catalogue] = ['bracket.dxf', 'catalogue.json'].map((name) =>
        readFileSync(path.join(file, '..', name)),
      );
      const order = { version: 1, material: 'felt', files: [{ name: 'bracket.dxf' }] };
      const quote = await quoteOrder(order, [{ name: 'bracket.dxf', bytes: bracket }], JSON.parse(catalogue));
      writeFileSync(file, JSON.stringify({ ...order, quote }));
    },
  },
};

function blocks(page, language) {
  const all = readFileSync(inRoot(page), 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'));
  return [...all].map(([, block]) => block);
}

async function folderFor(page, shown) {
  const folder = path.join(scratch, path.basename(page));
  mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  symlinkSync(inRoot(), path.join(folder, 'node_modules/nestling'));
  for (const name of ['docs', 'tests', 'www']) symlinkSync(inRoot(name), path.join(folder, name));
  for (const [name, make] of Object.entries({ ...FILES, ...FILES_OF_A_PAGE[page] }))
    if (shown.includes(name)) await make(path.join(folder, name));
  return folder;
}

/** Searches get a short budget, and all else stays as it is printed. */
function hurried(command) {
  const line = command.replace(/^(target\/release\/)?nestling /, `"${NESTLING_BINARY}" `);
  if (!/nestling (nest|lay|compare|model) /.test(command)) return line;
  return `${line.replace(/ --time \S+/, '')} --work 20000`;
}

let commandsRun = 0;
for (const page of PAGES) {
  const lines = blocks(page, 'sh').flatMap((block) => block.replaceAll('\\\n', '').split('\n'));
  const commands = lines.filter((line) => line.trim() && !IS_TESTED_ELSEWHERE.test(line));
  const programs = blocks(page, 'js').filter((program) => program.includes("from 'node:fs/promises'"));
  if (commands.length + programs.length === 0) continue;
  test(`what ${page} shows, runs`, async () => {
    const cwd = await folderFor(page, [...commands, ...programs].join());
    for (const command of commands) succeed('sh', ['-c', hurried(command)], { cwd });
    for (const program of programs) succeed(process.execPath, ['--input-type=module', '--eval', program], { cwd });
    commandsRun += commands.length;
  });
}

test('the commands were found', () => assert.ok(commandsRun > 30, `${commandsRun}`));
