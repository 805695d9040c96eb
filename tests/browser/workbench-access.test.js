// Every state of the page passes axe, in the light, in the dark and on a phone.

import assert from 'node:assert/strict';

import AxeBuilder from '@axe-core/playwright';

import { drop, settled } from '../../scripts/browser.js';
import {
  ENDLESS,
  button,
  firstLayout,
  fixture,
  jobFile,
  openAdvanced,
  pageTest,
  rectangle,
  sample,
  type,
} from './support.js';

const LOOKS = { light: {}, dark: { colorScheme: 'dark' }, 'on a phone': { viewport: { width: 360, height: 700 } } };

async function stopped(page) {
  await firstLayout(page);
  await button(page, 'Stop').click();
  await settled(page);
}

function overlappingProject() {
  const project = JSON.parse(fixture('page', 'project-1.nestling').bytes);
  for (const placement of project.work.solution.layouts[0].placements) Object.assign(placement, { x: 50, y: 50 });
  return { name: 'overlapping.nestling', bytes: JSON.stringify(project) };
}

const inMenu = (name) => async (page) => {
  await page.keyboard.press('Escape');
  await button(page, name).click();
};

/** Each goes on from the one before. */
const STATES = {
  'first visit': () => undefined,
  'refused drawing': async (page) => {
    await drop(page, fixture('drawings', 'refuse-outline-ends-6-mm-apart.dxf'));
    await settled(page);
  },
  'dialog of a drawing': async (page) => {
    await page.getByRole('button', { name: 'Look at' }).click();
    await page.locator('.preview').waitFor();
  },
  'question for stock': async (page) => {
    await page.keyboard.press('Escape');
    await drop(
      page,
      jobFile({ parts: Array.from({ length: 26 }, (_, index) => ({ id: `tile ${index}`, outline: rectangle(4, 3) })) }),
    );
    await button(page, 'Nest').click();
  },
  'invalid layout': async (page) => {
    await drop(page, overlappingProject());
    await page.getByText('This layout is not valid').waitFor();
  },
  running: async (page) => {
    await drop(
      page,
      sample('workshop-order.dxf'),
      { name: 'quote.pdf', bytes: '%PDF-1.7\n' },
      fixture('dxf', 'aama-graded-inches.dxf'),
    );
    await firstLayout(page);
  },
  'done, with all unfolded and a wrong length': async (page) => {
    await stopped(page);
    await openAdvanced(page);
    await page.locator('.parts .row').first().click();
    await type(page, 'Gap', 'wide');
  },
  ...Object.fromEntries(
    ['Job', 'Samples', 'Rectangle', 'Add stock', 'Options and more'].map((name) => [`menu ${name}`, inMenu(name)]),
  ),
};

for (const [look, options] of Object.entries(LOOKS)) {
  pageTest(
    `no state has an axe violation or sideways scrolling, ${look}`,
    { ...options, query: `${ENDLESS}&threads=1` },
    async (page) => {
      const faults = [];
      for (const [state, reach] of Object.entries(STATES)) {
        await reach(page);
        const { violations } = await new AxeBuilder({ page }).analyze();
        faults.push(...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${state}: ${id}: ${html}`)));
        if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
          faults.push(`${state}: too wide`);
      }
      assert.deepEqual(faults, []);
    },
  );
}
