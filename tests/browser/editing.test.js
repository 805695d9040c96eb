// Editing a layout by hand: by mouse, by touch and by keyboard.

import assert from 'node:assert/strict';

import AxeBuilder from '@axe-core/playwright';

import { download } from '../../scripts/browser.js';
import { button, checkedSolution, done, jobFile, nest, pageTest, paintedBox, rectangle, reload } from './support.js';

const PARTS = [
  { id: 'key', rotations: [0, 90], outline: rectangle(20, 30) },
  { id: 'tile', quantity: 3, rotations: [0], outline: rectangle(30, 30) },
];
const pin = (part, x, stock = 'roll') => ({ stock, part, x, y: 0 });
const ROLL = { stock: [{ id: 'roll', width: 30 }], parts: PARTS };
const ROW = [pin('key', 0), pin('tile', 20), pin('tile', 50), pin('tile', 80)];

/** Opens a job with every part in a known place, and takes the pins out. */
async function laidOut(page, job, pinned) {
  await nest(page, jobFile({ ...job, pinned }));
  await page.getByRole('button', { name: /^Unpin \d/ }).click();
  await done(page);
}

const told = (page, text) => page.locator('.legend [aria-live]').getByText(text).waitFor();
const rounded = (value) => Math.round(value) + 0;

/** The x of each placement of a part, in the checked solution. */
async function placesOf(page, job, id) {
  await done(page);
  const placements = (await checkedSolution(page, jobFile(job))).layouts.flatMap((layout) => layout.placements);
  return placements
    .filter(({ part }) => part === id)
    .map(({ x }) => rounded(x))
    .sort((one, other) => one - other);
}

/** A function from millimetres to the right of the key's middle, as it lies now, to a point of the page. */
async function besideKey(page) {
  const [{ x, y, height }, corner] = [await paintedBox(page), await page.locator('canvas').boundingBox()];
  return (millimetres) => [corner.x + x + (millimetres * height) / 30, corner.y + y];
}

async function hold(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
}

async function drag(page, from, to, outcome = 'Moved key') {
  await hold(page, from, to);
  await page.mouse.up();
  await told(page, outcome);
}

async function keys(page, ...names) {
  await page.locator('canvas').focus();
  for (const name of names) await page.keyboard.press(name);
}

for (const build of ['threaded', 'plain']) {
  pageTest(`neighbours make way for a dragged part, and undo and redo follow (${build})`, { build }, async (page) => {
    await laidOut(page, ROLL, ROW);
    const [before, at, tiles] = [await download(page), await besideKey(page), await paintedBox(page, 1)];
    await hold(page, at(0), at(5));
    await told(page, '3 parts make way');
    while ((await paintedBox(page, 1)).left < tiles.left + (at(4)[0] - at(0)[0]));
    await page.mouse.move(...at(-3));
    await told(page, 'It fits');
    await page.mouse.move(...at(5));
    await page.mouse.up();
    await told(page, 'Moved key; 3 parts made way');
    assert.deepEqual([await placesOf(page, ROLL, 'key'), await placesOf(page, ROLL, 'tile')], [[5], [25, 55, 85]]);

    const after = await download(page);
    await button(page, 'Undo: move part').click();
    await done(page);
    assert.equal(await download(page), before);
    await button(page, 'Redo: move part').click();
    await done(page);
    await reload(page);
    assert.equal(await download(page), after);
  });
}

pageTest('a part dropped on a pin is marked, and nothing can be exported until it is moved', {}, async (page) => {
  await laidOut(page, ROLL, ROW);
  let at = await besideKey(page);
  await page.mouse.click(...at(55));
  await button(page, 'Pin').click();
  await done(page);
  at = await besideKey(page);
  const faultPixels = () =>
    page.locator('canvas').evaluate(async (canvas) => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      const colour = parseInt(getComputedStyle(canvas).getPropertyValue('--nest-fault').slice(1), 16);
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const pixels = new DataView(data.buffer);
      return data.filter((_, index) => index % 4 === 0 && pixels.getUint32(index) >>> 8 === colour).length;
    });
  assert.equal(await faultPixels(), 0);
  await drag(page, at(0), at(55), 'The layout is not valid');
  assert.ok((await faultPixels()) > 100);
  assert.match(await page.locator('details.error').innerText(), /cannot be downloaded: 1 fault$/);
  assert.deepEqual((await new AxeBuilder({ page }).analyze()).violations, []);
  await done(page);
  await reload(page);
  assert.ok((await faultPixels()) > 100);
  for (const name of ['Download JSON', 'Tighten']) assert.ok(await button(page, name).isDisabled(), name);

  await keys(page, 'n', ...Array(40).fill('ArrowLeft'), 'Enter');
  await told(page, /^Moved key\.$/);
  assert.deepEqual(await placesOf(page, ROLL, 'key'), [0]);
  assert.equal(await faultPixels(), 0);
});

pageTest('a moved part is pinned, and the rest is nested around it', {}, async (page) => {
  await laidOut(page, ROLL, ROW);
  const at = await besideKey(page);
  await drag(page, at(0), at(33));
  const [key] = await placesOf(page, ROLL, 'key');
  await button(page, 'Pin').click();
  await button(page, 'Nest the rest').click();
  assert.deepEqual(await placesOf(page, ROLL, 'key'), [key]);
  assert.deepEqual((await placesOf(page, ROLL, 'tile')).slice(1), [key + 20, key + 50]);
  await keys(page, 'Escape', 'n', 'r');
  await told(page, 'This part is pinned');
});

pageTest('tighten closes the gap that an edit has left', {}, async (page) => {
  await laidOut(page, ROLL, ROW);
  const at = await besideKey(page);
  await drag(page, at(0), at(5));
  await button(page, 'Tighten').click();
  assert.deepEqual(await placesOf(page, ROLL, 'tile'), [20, 50, 80]);
});

const SHEETS = { stock: [{ id: 'ply', length: 70, width: 30 }], parts: PARTS };
const ON_SHEETS = [
  pin('key', 0, 'ply'),
  pin('tile', 30, 'ply'),
  ...[0, 30].map((x) => ({ ...pin('tile', x, 'ply'), sheet: 1 })),
];

pageTest('the keyboard moves, turns, cancels and changes sheets, and each is announced', {}, async (page) => {
  await laidOut(page, SHEETS, ON_SHEETS);
  const before = await download(page);
  await keys(page, 'n', ...Array(7).fill('ArrowRight'));
  await told(page, 'key at x 24 mm, y 15 mm, sheet 1. 1 part makes way.');
  await keys(page, 'Escape');
  await told(page, 'Nothing was moved');
  assert.equal(await download(page), before);

  await keys(page, 'f');
  await told(page, 'may not be flipped');
  await keys(page, 'r', 'Enter');
  await told(page, 'Turned key');
  await keys(page, 's');
  await told(page, /sheet 2, turned 90°\. \d parts? makes? way/);
  await keys(page, 'Enter');
  await told(page, 'Moved key');
  await done(page);
  const { layouts } = await checkedSolution(page, jobFile(SHEETS));
  const contents = layouts.map(({ placements }) =>
    placements.map(({ part, rotation }) => `${part} ${rotation}`).sort(),
  );
  assert.deepEqual(contents, [
    ['tile 0', 'tile 0'],
    ['key 90', 'tile 0'],
  ]);
});

pageTest('a finger drags a part, and a tap selects it for the buttons', { hasTouch: true }, async (page) => {
  await laidOut(page, ROLL, ROW);
  const [at, device] = [await besideKey(page), await page.context().newCDPSession(page)];
  const touch = (type, ...points) =>
    device.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
  await touch('touchStart', at(0));
  for (const step of [3, 6]) await touch('touchMove', at(step));
  await touch('touchEnd');
  await told(page, 'Moved key');
  assert.deepEqual(await placesOf(page, ROLL, 'key'), [6]);

  await page.touchscreen.tap(...at(40));
  assert.ok(await button(page, 'Turn left').isDisabled());
  await page.touchscreen.tap(...at(6));
  await button(page, 'Turn left').tap();
  await told(page, 'Turned key');
  assert.deepEqual(await placesOf(page, ROLL, 'tile'), [31, 61, 91]);
});
