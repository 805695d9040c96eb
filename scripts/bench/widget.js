// `node scripts/bench/widget.js`, after `npm run build`: the widget's weight, and its time from a drop to the price.

import { readFileSync } from 'node:fs';

import { dropOn, launch } from '../browser.js';
import { inRoot, main } from '../shell.js';
import { gzippedBytes, hostWidget } from '../widget/host.js';

const VISITS = 7;
const ORDER = { name: 'workshop-order.dxf', bytes: readFileSync(inRoot('tests/fixtures/drawings/workshop-order.dxf')) };

/** A first visit: nothing is cached, and the time includes the download from loopback and the compilation. */
async function visit(browser) {
  const host = await hostWidget();
  const page = await browser.newPage();
  try {
    await page.goto(host.url, { waitUntil: 'networkidle' });
    const early = host.fetched.splice(0);
    await page.evaluate(() => {
      addEventListener('drop', () => performance.mark('drop'), true);
      addEventListener('nestling-quote', () => requestAnimationFrame(() => performance.measure('price', 'drop')));
    });
    await dropOn(page, 'nestling-quote .frame', [ORDER]);
    const time = await page.waitForFunction(() => performance.getEntriesByName('price')[0]?.duration, null, {
      polling: 250,
    });
    return { early, late: host.fetched, seconds: (await time.jsonValue()) / 1000 };
  } finally {
    await page.close();
    host.close();
  }
}

await main(import.meta.url, async () => {
  const browser = await launch();
  const visits = [];
  try {
    while (visits.length < VISITS) visits.push(await visit(browser));
  } finally {
    await browser.close();
  }
  const [{ early, late }] = visits;
  const sizes = (names) =>
    `${gzippedBytes(names)} (${names.map((name) => `${name} ${gzippedBytes([name])}`).join(', ')})`;
  const seconds = visits
    .map(({ seconds }) => seconds)
    .sort((one, other) => one - other)
    .map((time) => time.toFixed(2));
  console.log(`Gzipped bytes before a file is chosen: ${sizes(early)}`);
  console.log(`Gzipped bytes after that: ${sizes(late)}`);
  console.log(`Seconds from the drop of ${ORDER.name} to its price, on one thread, in ${VISITS} first visits:`);
  console.log(`  median ${seconds[VISITS >> 1]}, least ${seconds[0]}, most ${seconds.at(-1)}`);
});
