// `node scripts/bench/widget.js [--section NAME]`, after `npm run build`: the widget's size and time to a price.

import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';

import { dropOn, launch } from '../browser.js';
import { ROOT, inRoot, main } from '../shell.js';
import { gzippedBytes, hostWidget } from '../widget/host.js';
import { commitOf, methodLine, writeSection } from './report.js';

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
  const { section } = parseArgs({ options: { section: { type: 'string' } } }).values;
  const browser = await launch();
  const visits = [];
  try {
    while (visits.length < VISITS) visits.push(await visit(browser));
  } finally {
    await browser.close();
  }
  const [{ early, late }] = visits;
  const kilobytes = (names) => `${(gzippedBytes(names) / 1000).toFixed(1)} KB`;
  const times = visits.map(({ seconds }) => seconds).sort((one, other) => one - other);
  const report = `| Measure | Figure |
| --- | ---: |
| Gzipped, before a file is chosen | ${kilobytes(early)} |
| Gzipped, after that | ${kilobytes(late)} |
| From the drop to the price, median of ${VISITS} first visits on loopback | ${times[VISITS >> 1].toFixed(2)} s |

${methodLine({ Job: `\`${ORDER.name}\``, Threads: 1, Commit: commitOf(ROOT), Chromium: browser.version() })}`;
  for (const name of [...early, ...late]) console.error(`${name}: ${kilobytes([name])}`);
  console.log(report);
  if (section) writeSection(section, report);
});
