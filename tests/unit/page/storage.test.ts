// Every stored format opens whole, and tabs, defaults and damaged projects are dealt with.

import { openDB } from 'idb';
import { beforeEach, describe, expect, test, vi } from 'vitest';

import type { Job, Solution } from '../../../sdk/engine/types';
import { projectToDownload } from '../../../www/app/actions/downloads';
import { startEmpty } from '../../../www/app/actions/open';
import { openRecent } from '../../../www/app/actions/recent';
import { setCutting, setPricing, setUnits } from '../../../www/app/edits/choices';
import { setSpacing } from '../../../www/app/edits/rules';
import { type Choices, DEFAULT_CHOICES, type Setup } from '../../../www/app/project/project';
import { connection } from '../../../www/app/storage/connection';
import { toStored } from '../../../www/app/storage/stored-project';
import { TILES, Tab, drawing, file, fixture, newBrowser } from './support';

const PROJECT = fixture('project-1.nestling');
const UPGRADED = { ...(JSON.parse(PROJECT) as object), version: 2 };

beforeEach(newBrowser);

/** The fixtures hold each file's bytes as text. */
const records = (name: string) =>
  JSON.parse(fixture(name), (key, value: unknown) =>
    key === 'bytes' ? new TextEncoder().encode(String(value)) : value,
  ) as Record<string, unknown>;

/** Opens the page in a browser whose database is as release 0.1.0 made it, with these records. */
async function visitWith(stored: Record<string, unknown>): Promise<Tab> {
  const database = await openDB('nestling', 1, { upgrade: (database) => void database.createObjectStore('nests') });
  for (const [key, record] of Object.entries(stored)) await database.put('nests', record, key);
  database.close();
  return new Tab().reloaded();
}

const savedProject = async ({ store }: Tab): Promise<unknown> => JSON.parse((await projectToDownload(store)).text);

describe('what release 0.1.0 stored', () => {
  test.each(['saved-nest-1.json', 'saved-nest-1-all-fields.json', 'saved-nest-1-suggested-stock.json'])(
    '%s opens whole, and again after a reload',
    async (name) => {
      const latest = records(name) as {
        job: Job;
        solution: Solution;
        threads: number;
        files: unknown;
        choices?: object;
      };
      const tab = await (await visitWith({ latest })).reloaded();
      const { job, nest, project } = tab.shown;
      expect(job).toEqual({ pinned: [], ...latest.job });
      expect([nest.solution, nest.faults, tab.store.state.threads]).toEqual([latest.solution, [], latest.threads]);
      expect([project.source.files, project.choices]).toEqual([latest.files, latest.choices ?? DEFAULT_CHOICES]);
      expect(tab.store.state.recent).toHaveLength(1);
    },
  );

  test('saved-nest-2.json opens whole, and its choices become the defaults', async () => {
    const tab = await visitWith(records('saved-nest-2.json'));
    expect(await savedProject(tab)).toEqual(UPGRADED);
    await tab.done(tab.open(TILES));
    expect(tab.shown.project.choices).toMatchObject({ cutting: { kerf: 0.2 }, units: 'in' });
  });

  test('project-1.nestling opens whole', async () => {
    const tab = new Tab();
    await tab.done(tab.open(file('job.nestling', PROJECT)));
    expect(await savedProject(tab)).toEqual(UPGRADED);
  });
});

describe('a project with materials', () => {
  const text = fixture('project-2.nestling');

  test('saved-nest-3.json opens whole', async () => {
    const tab = await visitWith(records('saved-nest-3.json'));
    expect([await savedProject(tab), tab.shown.nest.faults]).toEqual([JSON.parse(text), []]);
    expect(tab.shown.job.parts[0]).toMatchObject({ material: 'Plywood', thickness: 3, tags: { customer: 'North' } });
  });

  test('project-2.nestling opens whole, and is stored in the records of saved-nest-3.json', async () => {
    const tab = new Tab();
    await tab.done(tab.open(file('job.nestling', text)));
    expect(await savedProject(tab)).toEqual(JSON.parse(text));
    const parsed = (record: unknown) => ({
      ...(record as object),
      json: JSON.parse((record as { json: string }).json) as unknown,
    });
    const database = await openDB('nestling');
    for (const [key, record] of Object.entries(records('saved-nest-3.json')).slice(1))
      expect(parsed(await database.get('nests', key.replace(/:.*/, `:${tab.shown.id}`)))).toEqual(parsed(record));
  });
});

describe('a project file that cannot be read', () => {
  const changed = (from: string, to: string) => PROJECT.replace(from, to);
  test.each([
    ['', /empty/],
    [PROJECT.slice(0, 300), /cut short/],
    ['null', /no version/],
    [changed('"version": 1', '"version": 3'), /newer version/],
    [changed('"quantity":3', '"quantity":"many"'), /work\.edits\.parts\[0\]\.quantity must be/],
    [changed('"x":167.68270198845198', '"x":null'), /work\.pins\[0\]\.x must be number/],
    [changed('"files": [', '"drawings": ['), /source must have required property 'files'/],
    [changed('"base64":"', '"base64":"?'), /plate\.svg is not in base64/],
    [changed('[[0,96],[192,96],[192,0],[0,0]]', '[]'), /plate/],
    [changed('"gap":3.175', '"gap":-1'), /gap/],
  ])('is named with its fault, and the nest stays (%#)', async (text, fault) => {
    const tab = new Tab();
    await tab.done(tab.open(TILES));
    const { open, nest } = tab.store.state;
    expect(await tab.settled(tab.open(file('bad.nestling', text)))).toBe('error');
    expect(tab.store.state.error).toMatch(/^bad\.nestling/);
    expect(tab.store.state.error).toMatch(fault);
    expect(tab.store.state).toMatchObject({ open, nest });
  });
});

test('the defaults outlast every job, and a colleague’s project does not change them', async () => {
  let tab = new Tab();
  await tab.done(tab.open(TILES));
  await tab.done([tab.store.edit(setCutting({ kerf: 0.5 })), tab.store.edit(setUnits('cm'))]);
  await tab.done(tab.open(file('colleague.nestling', PROJECT)));
  for (const { id } of tab.store.state.recent) await tab.store.storage.forget(id);
  tab = await tab.reloaded();
  await tab.done(tab.open(TILES));
  expect(tab.shown.project.choices).toMatchObject({ cutting: { kerf: 0.5 }, units: 'cm' });
});

describe('the rates in saved-defaults-3.json', () => {
  const stored = records('saved-defaults-3.json');
  const { choices, setup } = stored.defaults as { choices: Choices; setup: Setup };

  test('start a new job with all other defaults, price it, and are stored in the same record again', async () => {
    const tab = await visitWith(stored);
    await tab.done(tab.open(TILES));
    const { project, job, nest } = tab.shown;
    expect([project.choices, tab.store.state.defaults.setup]).toEqual([choices, setup]);
    const quote = await tab.store.engine.price(job, nest.solution, project.choices.pricing?.prices ?? '');
    expect(quote).toMatchObject({ currency: 'CHF', total: 27.03 });
    await tab.done(tab.store.edit(setUnits('cm')));
    const record: unknown = await (await openDB('nestling')).get('nests', 'defaults');
    expect(record).toEqual({ version: 3, choices: { ...choices, units: 'cm' }, setup });
  });

  test('outlast the edits of a project that lacks them, until they are cleared', async () => {
    const tab = await visitWith(stored);
    const pricing = async () => (await tab.store.storage.loadDefaults())?.pricing;
    await tab.done(tab.open(file('colleague.nestling', PROJECT)));
    await tab.done(tab.store.edit(setUnits('cm')));
    expect(await pricing()).toEqual(choices.pricing);
    await tab.done(tab.store.edit(setPricing({ seller: 'South' })));
    expect(await pricing()).toEqual({ ...choices.pricing, seller: 'South' });
    await tab.done(tab.open(TILES));
    await tab.done(tab.store.edit(setPricing({ prices: undefined })));
    expect(await pricing()).toEqual({ prefersOwn: true, seller: 'South' });
  });
});

describe('the choices in saved-drawings-1.json', () => {
  const drawings = records('saved-drawings-1.json').drawings as { known: unknown };
  const DRAWING = drawing('unitgap.dxf');
  const OWN = { answers: { unit: 'in' } };
  const storedRecord = async (): Promise<unknown> => (await openDB('nestling')).get('nests', 'drawings');

  test.each([[drawings], [drawings.known]])('come back with their file, also from a bare list (%#)', async (record) => {
    const tab = await visitWith({ drawings: record });
    await tab.done(tab.open(DRAWING));
    expect(tab.shown.project.source.settings.files).toEqual({ [DRAWING.name]: OWN });
    expect(await storedRecord()).toEqual(drawings);
  });

  test('are neither used nor overwritten if a newer page has stored them', async () => {
    const newer = { ...drawings, version: 2 };
    const { storage } = (await visitWith({ drawings: newer })).store;
    await storage.rememberChoices(TILES, OWN);
    expect([await storage.recallChoices([DRAWING]), await storedRecord()]).toEqual([[], newer]);
  });
});

test('each job without files is saved with its own settings', async () => {
  const tab = new Tab();
  await tab.settled(startEmpty(tab.store));
  const { storage, state } = tab.store;
  const project = state.open?.project;
  if (!project) throw new Error(state.error);
  const source = { ...project.source, settings: { mirror: true } };
  await storage.save('second', toStored({ ...project, source }, undefined, 0), false);
  expect((await storage.load('second')).source.settings).toEqual({ mirror: true });
});

test('a job that is opened again and undone is not taken for another tab’s', async () => {
  const tab = new Tab();
  await tab.done(tab.open(TILES));
  const { id } = tab.shown;
  await tab.done(tab.open({ ...TILES, name: 'other.json' }));
  await tab.done(openRecent(tab.store, id));
  for (let step = 0; step < 2; step++) {
    tab.store.undo();
    await tab.done();
  }
  expect([tab.shown.id, tab.store.state.warnings]).toEqual([id, []]);
});

test('two tabs that change one job are told, and both versions are kept', async () => {
  const first = new Tab();
  await first.done(first.open(TILES));
  const second = await first.reloaded();
  await second.done(second.store.edit(setSpacing('gap', 1)));
  await first.done(first.store.edit(setSpacing('gap', 2)));
  expect(first.store.state.warnings).toEqual([expect.stringMatching(/another tab.*Both versions are kept/)]);
  await second.done(second.store.edit(setSpacing('margin', 3)));
  expect((await first.reloaded()).shown.job).toMatchObject({ gap: 2, margin: 0 });
  expect((await second.reloaded()).shown.job).toMatchObject({ gap: 1, margin: 3 });
});

test('a database that could not be opened is tried again', async () => {
  const open = connection('busy', 'records');
  // An older version than the one that exists is refused.
  (await openDB('other', 2)).close();
  const refused = indexedDB.open('other', 1);
  vi.spyOn(indexedDB, 'open').mockReturnValueOnce(refused);
  await expect(open()).rejects.toThrow();
  expect([...(await open()).objectStoreNames]).toEqual(['records']);
});
