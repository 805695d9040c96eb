// A browser that has used the release, with its saved jobs and its offline copy, meets today's site at that address.

import assert from 'node:assert/strict';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import { chromium } from 'playwright-core';

import { download, storedOffline } from '../../scripts/browser.js';
import { RELEASE } from '../../scripts/release.js';
import { serve } from '../../scripts/serve.js';
import { installChromium } from '../../scripts/setup.js';
import { inRoot } from '../../scripts/shell.js';
import {
  PATIENCE_MS,
  SHORT,
  button,
  clickInMenu,
  done,
  downloadFromMenu,
  fill,
  nest,
  scratch,
  textbox,
} from '../browser/support.js';

const ofRelease = (name) => ({ name: path.basename(name), bytes: readFileSync(path.join(RELEASE, name)) });
const JOBS = [
  'www/samples/shapes0.txt',
  'www/samples/leather.json',
  'tests/fixtures/job-v1.json',
  'tests/fixtures/drawings/garment-aama-inches.dxf',
  'tests/fixtures/drawings/lightburn-engraving-and-text-inside-part.svg',
  'www/samples/workshop-order.dxf',
].map(ofRelease);

const site = path.join(scratch, 'site');

/** The browser is started anew each time, so that only what is on its disk carries over. */
async function visitWithProfile(url, body) {
  const executablePath = await installChromium();
  const context = await chromium.launchPersistentContext(path.join(scratch, 'profile'), { executablePath });
  const faults = [];
  context.setDefaultTimeout(PATIENCE_MS);
  context.on('weberror', (fault) => faults.push(fault.error().message));
  try {
    const page = await context.newPage();
    await page.goto(url + SHORT);
    await body(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

const layoutsOf = async (page) => JSON.parse(await download(page)).layouts;

test('saved jobs, projects and the offline copy of the release all carry over', async (context) => {
  cpSync(path.join(RELEASE, 'dist'), site, { recursive: true });
  const host = await serve({ folder: site });
  context.after(host.close);
  const [saved, listed] = [[], []];
  await visitWithProfile(host.url, async (page) => {
    await storedOffline(page);
    for (const [index, file] of JOBS.entries()) {
      await nest(page, file);
      const gap = `0.${index + 1}`;
      await fill(page, { Gap: gap });
      const project = { name: `${index}.nestling`, bytes: await downloadFromMenu(page, 'Job', 'Save project') };
      saved.push({ title: file.name, gap, project, layouts: await layoutsOf(page) });
    }
    await button(page, 'Job').click();
    const forgetting = page.getByRole('button', { name: /^Forget / });
    await forgetting.nth(JOBS.length - 2).waitFor();
    const labels = await forgetting.evaluateAll((all) => all.map((one) => one.ariaLabel ?? one.title));
    listed.push(...labels.reverse().map((label) => label.replace('Forget ', '')));
  });

  rmSync(site, { recursive: true });
  cpSync(inRoot('dist'), site, { recursive: true });
  await visitWithProfile(host.url, async (page) => {
    await page.getByText('An update is ready').waitFor();
    await Promise.all([page.waitForEvent('load'), button(page, 'Reload').click()]);
    await page.waitForSelector('main[data-state=done]');
  });

  host.close();
  await visitWithProfile(host.url, async (page) => {
    const [, script] = /(app\.\w+\.js)/.exec(readFileSync(inRoot('dist/index.html'), 'utf8'));
    assert.equal(await page.locator(`script[src$="${script}"]`).count(), 1);
    const assertShown = async ({ title, gap, layouts }) => {
      assert.equal(await textbox(page, 'Gap').inputValue(), gap, title);
      assert.deepEqual(await layoutsOf(page), layouts, title);
    };
    await page.waitForSelector('main[data-state=done]');
    await assertShown(saved.at(-1));
    for (const [index, job] of saved.slice(0, -1).entries()) {
      await clickInMenu(page, 'Job', listed[index]);
      await done(page);
      await assertShown(job);
    }
    for (const job of saved) {
      await nest(page, job.project);
      await assertShown(job);
      // It can also be worked on.
      await fill(page, { Gap: '0.05' });
    }
  });
});
