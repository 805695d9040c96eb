// Exported SVG and the report, as a browser renders them. The command line writes them, so this needs no wasm.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { after, test } from 'node:test';

import { launch } from '../../scripts/browser.js';
import { NESTLING_BINARY, inRoot } from '../../scripts/shell.js';

const PIXELS = { mm: 96 / 25.4, cm: 96 / 2.54, m: 96 / 0.0254, in: 96 };

const browser = await launch();
after(() => browser.close());

function nestling(args, input) {
  const { status, stdout, stderr } = spawnSync(NESTLING_BINARY, args, { input, encoding: 'utf8' });
  assert.ok(status === 0 || status === 3, stderr);
  return stdout;
}

function assertNear(actual, expected) {
  const isNear = expected.every((pixels, index) => Math.abs(actual[index] - pixels) < 0.1);
  assert.ok(isNear, `${actual} should be ${expected}`);
}

for (const [units, size] of Object.entries({ mm: 20, cm: 2, m: 0.02, in: 1 })) {
  test(`a sheet and its part render at true size in ${units}`, async () => {
    // Half a disc, pinned with its flat side down and its left corner at (size, size).
    const outline = [
      [0, 0],
      [4 * size, 0, 1],
    ];
    const job = {
      version: 1,
      units,
      stock: [{ id: 'sheet', length: 10 * size, width: 6 * size }],
      parts: [{ id: 'dome', outline }],
      pinned: [{ stock: 'sheet', sheet: 0, part: 'dome', x: size, y: size, rotation: 0, mirrored: false }],
    };
    const drawing = nestling(['nest', '-', '--work', '1', '--format', 'svg'], JSON.stringify(job));
    const page = await browser.newPage();
    await page.goto(`data:image/svg+xml,${encodeURIComponent(drawing)}`);
    const [sheet, part] = await page.evaluate(() =>
      ['svg', 'path:has(title)'].map((selector) => {
        const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
        return [x, y, width, height];
      }),
    );
    const inPixels = (...lengths) => lengths.map((length) => length * size * PIXELS[units]);
    assertNear(sheet, inPixels(0, 0, 10, 6));
    assertNear(part, inPixels(1, 3, 4, 2));
    await page.close();
  });
}

test('the report prints a page for each layout, and loads nothing', async () => {
  const files = ['job-v1.json', 'solution-v1.json'].map((name) => inRoot('tests/fixtures', name));
  const page = await browser.newPage();
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.setContent(nestling(['export', ...files, '--format', 'html']));
  assert.deepEqual(await page.locator('td.name').allTextContents(), ['flange', 'gusset <A>', 'flange']);
  const pdf = await page.pdf({ preferCSSPageSize: true });
  assert.equal(pdf.toString('latin1').match(/\/Type\s*\/Page\b/g).length, 2);
  assert.deepEqual(requests, []);
  await page.close();
});
