// `node scripts/bench/limits.js [PROGRAM] [--only TEXT] [--section NAME]`: the time and peak memory of the command line as it refuses
// a file past each limit, and as it reads one of the usual size and one of ten times that. It needs GNU time.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { zipSync } from 'fflate';

import { inTarget, main, onPath, ScriptError } from '../shell.js';
import { commitOf, methodLine, writeSection } from './report.js';

const [USUAL_PARTS, POINTS_OF_A_PART] = [200, 100];
const TRIANGLE = '"outline":[[0,0],[9,0],[0,9]]';

const joinRange = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');
const list = (entry, count) => `[${Array(count).fill(entry).join(',')}]`;
const part = (fields) => `{"version":1,"parts":[{"id":"a",${fields}}]}`;
const nestlib = (pieces) => `Sizes: 1 * M\nWidth: 1500\n${pieces}`;
const svg = (body, entities = '') =>
  `<!DOCTYPE svg [${entities}]><svg xmlns="http://www.w3.org/2000/svg" width="9mm" viewBox="0 0 9 9">${body}</svg>`;
/** DXF group codes and values, written here as `code=value`. */
const groups = (text) => text.replace(/[= ]/g, '\n');
const dxf = (blocks, entities) =>
  `${groups(`0=SECTION 2=BLOCKS ${blocks}0=ENDSEC 0=SECTION 2=ENTITIES `)}${entities}${groups('0=ENDSEC 0=EOF ')}`;
const block = (name, body) => `0=BLOCK 2=b${name} ${body}0=ENDBLK `;
const insert = (name) => `0=INSERT 2=b${name} 10=0 20=0 `;
const line = groups('0=LINE 10=0 20=0 11=9 21=9 ');
const esicup = (lot, polygons) =>
  `<nesting><problem><lot>${lot}</lot></problem><polygons>${polygons}</polygons></nesting>`;
const piece = (index) => `<piece id="p${index}" quantity="1"><component idPolygon="p${index}"/></piece>`;

function nestedClones(original, levels) {
  const level = (index) => `<g id="g${index + 1}">${`<use href="#g${index}"/>`.repeat(2)}</g>`;
  return svg(`<defs><g id="g0">${original}</g>${joinRange(levels, level)}</defs><use href="#g${levels}"/>`);
}

/** Each gives a file's content, or its length. */
const REFUSALS = {
  'file size': () => 2 ** 28 + 1,
  'part types': () => `{"version":1,"parts":${list(`{"id":"a",${TRIANGLE}}`, 100_001)}}`,
  'stock types': () => `{"version":1,"stock":${list('{"id":"a","width":9}', 10_001)}}`,
  copies: () => part(`${TRIANGLE},"quantity":1000001`),
  'rotations of a part': () => part(`${TRIANGLE},"rotations":${list('0', 3601)}`),
  'rotations of all parts': () =>
    nestlib('Name: a\nQuantity: 1\nRotStep: 0.1\nNum_Points: 3\n0 0\n9 0\n0 9\n'.repeat(1400)),
  coordinates: () => part('"outline":[[0,0],[2e9,0],[0,9]]'),
  'points in a ring': () => part(`"outline":${list('[10.5,20.5]', 100_001)}`),
  'points, JSON': () => part(`${TRIANGLE},"holes":${list(list('[10.5,20.5]', 100_000), 50)}`),
  'points, NESTLIB': () => nestlib(`Name: a\nNum_Points: 100000\n${'10.5 20.5\n'.repeat(100_000)}`.repeat(51)),
  'points, Terashima': () => `51\n99 99\n${`100000 ${'10 20 '.repeat(100_000)}\n`.repeat(51)}`,
  'points, ESICUP XML': () =>
    esicup(piece(0).repeat(5001), `<polygon id="p0"><lines>${'<segment/>'.repeat(1000)}</lines></polygon>`),
  'points, SVG': () => svg(`<path d="M0 0l${'1.5 2.5 '.repeat(5_000_001)}"/>`),
  'points, DXF': () => dxf('', groups('0=LWPOLYLINE ') + groups('10=10.5 20=20.5 ').repeat(3_000_001)),
  'points of curves': () => svg('<path d="M0 0C4e8 0 0 4e8 9 9z"/>'.repeat(4000)),
  'elements, SVG': () => svg('<path d="M0 0h9"/>\n'.repeat(2_000_000)),
  'entities, DXF': () => dxf('', line.repeat(2_000_001)),
  'texts and comments': () => svg('<!----> '.repeat(2_500_001)),
  attributes: () => svg(`<g${joinRange(1000, (index) => ` a${index}=""`)}/>`.repeat(10_001)),
  'attributes of an element': () => svg(`<g${joinRange(60_000, (index) => ` a${index}=""`)}/>`),
  namespaces: () => svg(`<g${joinRange(250, (index) => ` xmlns:a${index}="b"`)}/>`),
  'nested groups': () => svg('<g>'.repeat(100_000) + '</g>'.repeat(100_000)),
  'nested blocks': () =>
    dxf(
      joinRange(99, (name) => block(name, insert(name + 1))),
      groups(insert(0)),
    ),
  'clones: elements': () => nestedClones('<path d="M0 0h9"/>', 40),
  'clones: points': () => nestedClones(`<path d="M0 0h${'1 '.repeat(1000)}"/>`, 13),
  'clones: cycles': () =>
    svg(joinRange(20, (id) => `<g id="g${id}">${joinRange(20, (other) => `<use href="#g${other}"/>`)}</g>`)),
  'style rules': () => svg(`<style>${'a{fill:red}'.repeat(4000)}</style>${'<g/>'.repeat(4000)}`),
  'INSERT array': () => dxf(block(0, line), groups(`${insert(0)}70=30000 71=30000 44=9 45=9 `)),
  'block cycle': () => dxf(block(0, insert(0)), groups(insert(0))),
  'XML entities: number': () => svg('', '<!ENTITY a "">'.repeat(10_001)),
  'XML entities: bytes': () => svg('&a;'.repeat(10_000), `<!ENTITY a "${'x'.repeat(100_000)}">`),
  'XML entities: cycle': () => svg('&a;', '<!ENTITY a "&a;">'),
};

const HEADINGS = 'Name,Length,Width,Quantity';
const cutList = (count, tags = 0, tag = 'x') =>
  `${HEADINGS}${joinRange(tags, (index) => `,tag${index}`)}\n` +
  joinRange(count, (index) => `p${index},${100 + (index % 900)},${50 + index / 100},1${`,${tag}`.repeat(tags)}\n`);
const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])), {
    level: 1,
  });
const named = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));

function workbook(worksheets) {
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const relation = (id, type, target) => `<Relationship Id="r${id}" Type="${relations}/${type}" Target="${target}"/>`;
  const all = (text) => joinRange(worksheets.length, text);
  const cell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const rowsOf = (text) => text.replace(/.+/g, (line) => `<row>${line.split(',').map(cell).join('')}</row>`);
  return zip({
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': `<Relationships>${relation(0, 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${relations}"><sheets>${all((id) => `<sheet name="s${id}" r:id="r${id}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${all((id) => relation(id, 'worksheet', `worksheets/${id}.xml`))}</Relationships>`,
    ...named(worksheets.length, (id) => [
      `xl/worksheets/${id}.xml`,
      `<worksheet><sheetData>${rowsOf(worksheets[id])}</sheetData></worksheet>`,
    ]),
  });
}

const repeatedCells = () =>
  zip({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'META-INF/manifest.xml': '<manifest/>',
    'content.xml':
      '<table><table-row number-rows-repeated="99999"><table-cell number-columns-repeated="999" value="1"/></table-row></table>',
  });

/** Content for a command other than `convert`, which has FILE for its path. */
const givenTo = (line, content) => ({ words: line.split(' '), content });
const material = (index) => ({ id: `m${index}`, sheets: [{ length: 900, width: 600 }] });
function shop(materials, offcuts) {
  const offcut = (_, index) => ({ id: `R${index + 1}`, length: 500, width: 400 });
  const catalogue = {
    version: 1,
    currency: 'EUR',
    materials: Array.from({ length: materials }, (_, index) => material(index)),
  };
  const rack = [{ material: 'm0', offcuts: Array.from({ length: offcuts }, offcut) }];
  const content = JSON.stringify({ format: 'nestling-shop', version: 1, catalogue, rack, last_offcut: offcuts });
  return givenTo('shop add-offcut m0 300x300 --shop FILE', content);
}
const eachPart = (count, fields) =>
  `{"version":1,"parts":[${Array.from({ length: count }, (_, index) => `{"id":"p${index}",${TRIANGLE},${fields(index)}}`)}]}`;
function lay(sizes, garments) {
  const order = Array.from({ length: sizes }, (_, index) => `s${index}=${garments}`);
  const job = eachPart(sizes, (index) => `"tags":{"size":"s${index}"}`);
  return givenTo(`lay FILE --order ${order} --width 90 --table-length 900 --max-plies 40 --work 0`, job);
}

const ORDERS_AND_SHOPS = {
  rows: () => cutList(20_001),
  'rows, in 100 MB': () => cutList(4_000_000),
  columns: () => cutList(1, 300),
  cells: () => cutList(19_000, 60),
  'text of cells': () => cutList(19_000, 2, 'x'.repeat(900)),
  'rows of a workbook': () => workbook([cutList(20_001)]),
  'size of a workbook': () => workbook([cutList(19_000, 4, 'x'.repeat(900))]),
  worksheets: () => workbook(Array(251).fill(cutList(1))),
  'repeated cells': repeatedCells,
  'files in a ZIP': () => zip(named(10_001, (index) => [`${index}.svg`, '<svg/>'])),
  'size of a ZIP': () => zip(named(3, (index) => [`${index}.svg`, Buffer.alloc(90e6)])),
  materials: () => eachPart(1001, (index) => `"material":"m${index}"`),
  "a shop's materials": () => shop(1001, 0),
  offcuts: () => shop(1, 5001),
  'sizes in a lay': () => lay(201, 1),
  'garments in a lay': () => lay(1, 1_000_001),
};

/** Each gives the content for a usual count, or for ten times that. */
const DOCUMENTS = {
  'CSV, rows': [200, cutList],
  'XLSX, rows': [200, (count) => workbook([cutList(count)])],
  'ZIP, drawings': [200, (count) => zip(named(count, (index) => [`${index}.svg`, FORMATS.SVG(outlines(1))]))],
  'job, materials': [20, (count) => eachPart(count, (index) => `"material":"m${index}"`)],
  'shop, offcuts': [200, (count) => shop(20, count)],
  'lay, sizes': [6, (count) => lay(count, 40)],
};

const fullSvg = () => svg(`<path class="é${'x'.repeat(99)}" d="M0 0h9"/>\r\n`.repeat(2_000_000));
const fullLine = groups(
  `0=LINE 8=OUTLINE ${joinRange(4, (index) => `${[10, 20, 11, 21][index]}=1000.1234567890123 `)}`,
);
const fullPoint = (between) => `1000.1234567890123${between}2000.1234567890123`.padStart(46);
const withCrlf = (text) => text.replaceAll('\n', '\r\n');

/** Nearly as large as a file may be, with Windows line ends, and past a limit only at the end. */
const LARGEST_FILES = {
  SVG: fullSvg,
  DXF: () => dxf('', withCrlf(fullLine).repeat(2_000_001)),
  JSON: () => part(`${TRIANGLE},"holes":${list(list(`\r\n[${fullPoint(',')}]`, 100_000), 50)}`),
  NESTLIB: () => nestlib(withCrlf(`Name: a\nNum_Points: 100000\n${`${fullPoint(' ')}\n`.repeat(100_000)}`).repeat(51)),
};

const lines = (data) => svg(`<path fill="none" stroke="red" d="${data}"/>`);
const discs = (count, attributes) => svg(joinRange(count, (index) => `<circle ${attributes(index)}/>`));
const teeth = (count) => joinRange(count, (index) => `[${index},0],[${index + count},${count}],`);

const OVERLAPPING_LINES = {
  'T-junctions': () => lines(joinRange(2100, (index) => `M${index} 0h3000`)),
  grid: () => lines(joinRange(501, (index) => `M${index} 0v500M0 ${index}h500`)),
  hatching: () => lines(`M0 0h15000M15000 15000h15000${joinRange(15_001, (index) => `M${index} 0l15000 15000`)}`),
  'overlapping outlines': () => discs(2600, (index) => `cx="${index}" r="5000"`),
  'concentric outlines': () => discs(18_000, (index) => `r="${index + 1}"`),
  'slanting teeth': () => part(`"outline":[${teeth(6000)}[6000,0],[6000,-9],[0,-9]]`),
  'edges on one another': () => part(`"outline":[${'[0,0],[-9,-9],'.repeat(49_000)}[0,0],[9,0],[0,9]]`),
};

/** Wavy discs on a grid, all different. */
const outlines = (count) =>
  Array.from({ length: count }, (_, index) =>
    Array.from({ length: POINTS_OF_A_PART }, (_, step) => {
      const angle = (2 * Math.PI * step) / POINTS_OF_A_PART;
      const radius = 20 + index / 100 + 3 * Math.sin((3 + (index % 5)) * angle);
      const [x, y] = [index % 50, Math.floor(index / 50)].map((cell) => 100 * cell);
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)].map((value) => Number(value.toFixed(4)));
    }),
  );

const each = (items, text) => items.map(text).join('');
const sides = (ring, text) => each(ring, (point, index) => text(...point, ...ring[(index + 1) % ring.length]));
const rows = (ring) => each(ring, ([x, y]) => `${x} ${y}\n`);
const segment = (x0, y0, x1, y1) => `<segment x0="${x0}" y0="${y0}" x1="${x1}" y1="${y1}"/>\n`;
const item = (data) => ({ demand: 1, shape: { type: 'simple_polygon', data } });

const FORMATS = {
  JSON: (rings) => JSON.stringify({ version: 1, parts: rings.map((outline, id) => ({ id: `p${id}`, outline })) }),
  SVG: (rings) => svg(each(rings, (ring) => `<polygon fill="none" stroke="red" points="${ring.join(' ')}"/>\n`)),
  'DXF of loose lines': (rings) =>
    dxf('', groups(each(rings, (ring) => sides(ring, (x, y, u, v) => `0=LINE 10=${x} 20=${y} 11=${u} 21=${v} `)))),
  NESTLIB: (rings) =>
    nestlib(each(rings, (ring, id) => `Name: p${id}\nQuantity: 1\nNum_Points: ${ring.length}\n${rows(ring)}`)),
  'jagua-rs': (rings) => JSON.stringify({ strip_height: 1500, items: rings.map(item) }),
  'ESICUP XML': (rings) =>
    esicup(
      joinRange(rings.length, piece),
      each(rings, (ring, id) => `<polygon id="p${id}"><lines>${sides(ring, segment)}</lines></polygon>`),
    ),
  'ESICUP table': (rings) =>
    each(rings, (ring, id) => `PIECE ${id}\nQUANTITY 1\nNUMBER OF VERTICES ${ring.length}\nVERTICES\n${rows(ring)}`),
  Terashima: (rings) => `${rings.length}\n999 999\n${each(rings, (ring) => `${ring.length} ${rows(ring)}`)}`,
};

/** For each format, a job of `count` parts whose last coordinate is past the limit. */
function withBadLastCoordinate(count, formats) {
  const [ring] = outlines(1);
  const rings = () => [...Array(count - 1).fill(ring), ring.with(-1, [2e9, 0])];
  return Object.fromEntries(formats.map((format) => [format, () => FORMATS[format](rings())]));
}

const FLAT_FORMATS = ['JSON', 'NESTLIB', 'ESICUP table', 'Terashima'];
const TREE_FORMATS = ['jagua-rs', 'ESICUP XML'];
const REFUSAL_BUDGET = { seconds: 1, megabytes: 300 };

/** The refused files in groups, each with the time and memory that docs/limits.md promises for it. */
const GROUPS = [
  ['just past a limit', REFUSALS, REFUSAL_BUDGET],
  ['an order or a shop past a limit', ORDERS_AND_SHOPS, REFUSAL_BUDGET],
  ['near 256 MB, and past a count at its end', LARGEST_FILES, REFUSAL_BUDGET],
  [
    'a bad last number in 2,000 parts',
    withBadLastCoordinate(10 * USUAL_PARTS, [...FLAT_FORMATS, ...TREE_FORMATS]),
    REFUSAL_BUDGET,
  ],
  ['an SVG near 256 MB, and not UTF-8', { SVG: () => Buffer.from(fullSvg(), 'latin1') }, REFUSAL_BUDGET],
  [
    'a bad last number in 19,000 parts of jagua-rs or ESICUP XML',
    withBadLastCoordinate(19_000, TREE_FORMATS),
    REFUSAL_BUDGET,
  ],
  [
    'a bad last number in 50,000 parts',
    withBadLastCoordinate(50_000, FLAT_FORMATS),
    { megabytes: REFUSAL_BUDGET.megabytes },
  ],
  ['tangled lines', OVERLAPPING_LINES, REFUSAL_BUDGET],
];

/** Runs `nestling convert`, or the command that comes with it, on a file of this content. */
function convert({ time, program, folder }, given) {
  const { words, content } = given.words ? given : givenTo('convert FILE', given);
  const [file, report] = ['input', 'report'].map((name) => path.join(folder, name));
  writeFileSync(file, typeof content === 'number' ? '' : content);
  if (typeof content === 'number') truncateSync(file, content);
  const command = ['-f', '%e %U %S %M', '-o', report, program, ...words.map((word) => (word === 'FILE' ? file : word))];
  const { status, stderr } = spawnSync(time, command, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });
  const figures = readFileSync(report, 'utf8').trim().split('\n').at(-1);
  const [seconds, user, system, kibibytes] = figures.split(' ').map(Number);
  const [size, megabytes] = [statSync(file).size / 1e6, (kibibytes * 1024) / 1e6];
  return { status, message: stderr.trim(), size, seconds, processorSeconds: user + system, megabytes };
}

const row = (...cells) => `| ${cells.join(' | ')} |`;
const head = (title, ...others) => `\n${row(title, ...others)}\n${row('---', ...others.map(() => '---:'))}`;
const cost = ({ seconds, megabytes }) => [`${seconds.toFixed(2)} s`, `${megabytes.toFixed(0)} MB`];

function measure(context, { only, section }) {
  const [faults, refusals, readings] = [[], [], []];
  const run = (name, content) => {
    const result = convert(context, content);
    console.log(row(name, `${result.size.toFixed(1)} MB`, `${result.processorSeconds.toFixed(2)} s`, ...cost(result)));
    return { name, ...result };
  };
  console.log(head('File', 'Size', 'Processor', 'Time', 'Memory'));
  for (const [group, files, most] of GROUPS) {
    const titled = Object.entries(files).map(([name, content]) => [`${group}: ${name}`, content]);
    const results = titled.filter(([name]) => name.includes(only)).map(([name, content]) => run(name, content()));
    for (const { name, status, message, seconds, megabytes } of results) {
      if (status !== 2 || !message.includes('limit of')) faults.push(`${name}: no limit is named. ${message}`);
      if (seconds > most.seconds || megabytes > most.megabytes) faults.push(`${name}: too slow or too large.`);
    }
    const worst = (figure) => Math.max(...results.map((result) => result[figure]));
    const cells = cost({ seconds: worst('seconds'), megabytes: worst('megabytes') });
    if (results.length > 0) refusals.push(row(group, ...cells));
  }
  const jobs = Object.entries(FORMATS).map(([format, write]) => [
    `${format}, parts`,
    [USUAL_PARTS, (count) => write(outlines(count))],
  ]);
  for (const [kind, [usual, write]] of [...jobs, ...Object.entries(DOCUMENTS)]) {
    if (!`reading ${kind}`.includes(only)) continue;
    const results = [usual, 10 * usual].map((count) => run(`reading ${kind}: ${count}`, write(count)));
    faults.push(...results.filter(({ status }) => status !== 0).map(({ name, message }) => `${name}: ${message}`));
    readings.push(row(kind, usual, ...results.map((result) => cost(result).join(', '))));
  }
  const report = [
    ...[head('Refused file', 'Longest time', 'Most memory'), ...refusals],
    ...[head('What is read', 'Usual count', 'That many', 'Ten times as many'), ...readings],
    `\n${methodLine({ Commit: commitOf(path.dirname(context.program)) })}`,
  ].join('\n');
  console.log(report);
  if (section) writeSection(section, report.trim());
  if (faults.length > 0) throw new ScriptError(faults.join('\n'));
}

await main(import.meta.url, () => {
  const options = { only: { type: 'string', default: '' }, section: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const program = path.resolve(positionals[0] ?? inTarget('release/nestling'));
  if (!statSync(program, { throwIfNoEntry: false }))
    throw new ScriptError(`There is no ${program}. Run cargo build --release.`);
  const time = onPath('gtime', 'time');
  if (!time) throw new ScriptError('This needs GNU time: the package "time" of Debian, or "gnu-time" of Homebrew.');
  const folder = mkdtempSync(path.join(tmpdir(), 'nestling-limits-'));
  try {
    measure({ time, program, folder }, values);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
