// What an edit recomputes, and how it meets undo, Stop and downloads.

import { beforeEach, describe, expect, test } from 'vitest';

import { layoutToDownload, projectToDownload } from '../../../www/app/actions/downloads';
import { togglePin } from '../../../www/app/actions/layout';
import { setCutting, setUnits } from '../../../www/app/edits/choices';
import { removeFile } from '../../../www/app/edits/files';
import { changePart } from '../../../www/app/edits/parts';
import { setGoal, setSpacing } from '../../../www/app/edits/rules';
import { changeStock, resized, useAsStock } from '../../../www/app/edits/stock';
import { composeJob } from '../../../www/app/project/job';
import { TILES, Tab, file, fixture, jobFile, newBrowser, rectangle } from './support';

const svg = (name: string, content: string) =>
  file(name, `<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm" viewBox="0 0 99 99">${content}</svg>`);
const PLATE = svg('plate.svg', '<rect width="30" height="20"/>');

let tab: Tab;
beforeEach(async () => {
  newBrowser();
  tab = new Tab();
  await tab.done(tab.open(TILES));
  tab.requests.length = 0;
});

const methods = () => tab.requests.map(({ method }) => method);
const setQuantity = (quantity: number) => tab.store.edit(changePart('Change quantity', { id: 'tile', quantity }));

describe('recomputing', () => {
  test('the kerf and the unit ask nothing of the engine', async () => {
    const { nest } = tab.shown;
    await tab.done([tab.store.edit(setCutting({ kerf: 0.2 })), tab.store.edit(setUnits('in'))]);
    expect(tab.shown.project.choices).toMatchObject({ cutting: { kerf: 0.2 }, units: 'in' });
    expect(tab.shown.nest).toBe(nest);
    expect(methods()).toEqual([]);
  });

  test('a quantity is nested again without reading the files', async () => {
    await tab.done(setQuantity(3));
    expect(tab.shown.nest.totals.placed).toBe(3);
    expect(methods()).not.toContain('read');
  });

  test('a new name for the stock keeps the layout and its pins', async () => {
    const [layout] = tab.shown.nest.solution.layouts;
    for (const placement of layout?.placements ?? []) togglePin(tab.store, 0, placement);
    await tab.done(tab.store.edit(changeStock(0, (stock) => ({ ...stock, id: '3 mm steel' }))));
    expect(tab.shown.nest.solution.layouts).toEqual([{ ...layout, stock: '3 mm steel' }]);
    expect(tab.shown.project.pins.map(({ stock }) => stock)).toEqual(['3 mm steel', '3 mm steel']);
    expect([tab.shown.nest.faults, tab.store.state.warnings]).toEqual([[], []]);
    expect(methods()).not.toContain('nest');
  });

  test('the stock of a job in other units is resized, and keeps its size when a file is added', async () => {
    const parts = [{ id: 'bar', outline: rectangle(4, 3) }];
    await tab.done(tab.open(jobFile({ units: 'cm', stock: [{ id: 'roll', width: 6 }], parts })));
    await tab.done(tab.store.edit(changeStock(0, (stock) => resized(stock, 70, undefined))));
    expect(tab.shown.job).toMatchObject({ units: 'cm', stock: [{ width: 7 }] });
    await tab.done(tab.add(PLATE));
    expect(tab.shown.job).toMatchObject({ units: 'mm', stock: [{ width: 70 }] });
  });

  test('a file that adds no part comes and goes without a search', async () => {
    await tab.done(tab.add(file('quote.pdf', '%PDF-1.7\n')));
    expect(tab.shown.reading.refusals).toHaveLength(1);
    await tab.done(tab.store.edit(removeFile('quote.pdf')));
    expect(methods()).not.toContain('nest');
  });

  test('a refused edit changes nothing', async () => {
    await tab.done(tab.store.edit(setGoal('value')));
    await tab.done(tab.store.edit(changePart('Change quantity', { id: 'tile', quantity: 'unlimited' })));
    const { open, nest, undoable } = tab.store.state;
    expect(await tab.settled(tab.store.edit(setGoal('sheets')))).toBe('error');
    expect(tab.store.state).toMatchObject({ open, nest, undoable });
  });

  test('edits carry along fields that they do not know', () => {
    const open = tab.shown;
    const material = { material: 'birch' };
    const stock = [{ id: 'ply', length: 200, width: 60, ...material }];
    const rows = open.rows.map((row) => ({ ...row, part: { ...row.part, ...material } }));
    const roll = changeStock(0, (type) => resized(type, 50, undefined)).apply({ ...open, job: { ...open.job, stock } });
    expect(composeJob(roll).stock).toEqual([{ id: 'ply', width: 50, ...material }]);
    expect(composeJob(useAsStock('tile').apply({ ...open, rows })).stock.at(-1)).toMatchObject(material);
    expect(composeJob(changePart('', { id: 'tile', ...material }).apply(open)).parts).toMatchObject([material]);
  });
});

describe('reading', () => {
  const parsed = () =>
    tab.requests.flatMap(({ method, args }) => (method.startsWith('read') ? [args[0]].flat() : [])) as {
      name: string;
    }[];

  test('a drawing is parsed once, also when a remnant comes with it', async () => {
    await tab.done(tab.open(PLATE, jobFile({ stock: [{ id: 'rest', length: 50, width: 50 }] }, 'remnant.json')));
    expect(parsed().map(({ name }) => name)).toEqual(['remnant.json', 'plate.svg']);
    expect(tab.shown.job.stock).toMatchObject([{ id: 'rest' }]);
  });

  test('a drawing of stock alone still becomes the stock', async () => {
    const layer = 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" inkscape:groupmode="layer"';
    await tab.done(tab.open(svg('bed.svg', `<g ${layer} inkscape:label="Stock"><rect width="90" height="80"/></g>`)));
    expect(tab.quantities).toEqual({ tile: 2 });
    expect(tab.shown.shapes.stock.map(({ width }) => Math.round(width))).toEqual([80]);
  });

  for (const way of ['stop', 'undo'] as const) {
    test(`${way} ends a read that never answers, and the next one works`, async () => {
      const { open, nest } = tab.store.state;
      const { reached } = tab.hold('read');
      const opening = tab.open(PLATE);
      await reached;
      tab.store[way]();
      await tab.done(opening);
      expect(tab.store.state).toMatchObject({ open, nest });
      await tab.done(tab.open(PLATE));
      expect(tab.quantities).toEqual({ plate: 1 });
    });
  }

  test('Stop keeps a pending edit that reads nothing, and starts no search', async () => {
    const editing = setQuantity(3);
    tab.store.stop();
    expect(await tab.settled(editing)).toBe('empty');
    expect(tab.store.state.open?.job.parts).toMatchObject([{ quantity: 3 }]);
  });
});

describe('undo', () => {
  test('takes back the kerf and the unit of a project that was opened', async () => {
    const { project } = tab.shown;
    await tab.done(tab.open(file('colleague.nestling', fixture('project-1.nestling'))));
    expect(tab.shown.project.choices.units).toBe('in');
    tab.store.undo();
    await tab.done();
    expect((await tab.reloaded()).shown.project.choices).toEqual(project.choices);
  });

  test('of a kerf that was set during a search keeps the result of that search', async () => {
    const { reached, release } = tab.hold('nest');
    await Promise.all([setQuantity(3), reached]);
    await tab.store.edit(setCutting({ kerf: 1 }));
    release();
    await tab.done();
    const { nest } = tab.shown;
    tab.store.undo();
    expect(tab.shown.project.choices.cutting).toEqual({});
    expect(tab.shown.nest).toBe(nest);
    expect(methods().filter((method) => method === 'nest')).toHaveLength(1);
  });

  test('lets go of all but the last 12 jobs', async () => {
    for (let number = 1; number <= 15; number++) await tab.done(tab.open({ ...TILES, name: `${number}.json` }));
    for (let step = 0; step < 14; step++) tab.store.undo();
    expect(tab.shown.project.source.files[0]?.name).toBe('3.json');
  });
});

describe('a download', () => {
  test('holds an edit that was still pending', async () => {
    void setQuantity(9);
    const [{ solution }, { text }] = await Promise.all([layoutToDownload(tab.store), projectToDownload(tab.store)]);
    expect(solution).toBe(tab.shown.nest.solution);
    expect(tab.shown.nest.totals.placed).toBe(9);
    expect(JSON.parse(text)).toMatchObject({ work: { edits: { parts: [{ id: 'tile', quantity: 9 }] } } });
  });

  test('is refused if no layout comes of that edit', async () => {
    void tab.store.edit(setSpacing('gap', 1));
    tab.store.stop();
    await expect(layoutToDownload(tab.store)).rejects.toThrow('no valid layout');
  });

  test('does not wait for a search that has a layout', async () => {
    const { reached } = tab.hold('nest');
    await Promise.all([
      tab.open(jobFile({ stock: [{ id: 'roll', width: 9 }], parts: [{ id: 'peg', outline: rectangle(5, 5) }] })),
      reached,
    ]);
    expect((await layoutToDownload(tab.store)).solution.layouts).toHaveLength(1);
    expect(tab.store.state.progress).toBeDefined();
    tab.store.stop();
    await tab.done();
  });
});
