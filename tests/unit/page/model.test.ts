// Random runs of a user's actions on the store, with the rules that hold after each of them.

import fc from 'fast-check';
import { expect, test } from 'vitest';

import { setPins, togglePin } from '../../../www/app/actions/layout';
import { startEmpty } from '../../../www/app/actions/open';
import { resume } from '../../../www/app/actions/search';
import { setCutting, setMethod, setUnits } from '../../../www/app/edits/choices';
import type { Edit } from '../../../www/app/edits/edit';
import { removeFile } from '../../../www/app/edits/files';
import { addPart, changePart } from '../../../www/app/edits/parts';
import { setGoal, setMirror, setRotations, setSpacing } from '../../../www/app/edits/rules';
import { addStock, changeStock, resetStock, resized, useAsStock } from '../../../www/app/edits/stock';
import type { OpenProject } from '../../../www/app/project/project';
import { TILES, Tab, file, fixture, jobFile, newBrowser, plain, rectangle } from './support';

const FILES = [
  TILES,
  jobFile(
    { units: 'in', stock: [{ id: 'roll', width: 4 }], parts: [{ id: 'bar', outline: rectangle(3, 1) }] },
    'bar.json',
  ),
  jobFile({ stock: [{ id: 'remnant', length: 150, width: 90 }] }, 'remnant.json'),
  file(
    'disc.svg',
    '<svg xmlns="http://www.w3.org/2000/svg"><circle r="40"/><rect x="99" width="70" height="30"/></svg>',
  ),
  file('quote.pdf', '%PDF-1.7\n'),
  file('colleague.nestling', fixture('project-1.nestling')),
];

/** One of the items, by any whole number. */
const pick = <Item>(items: Item[], number: number) => items[number % items.length] as Item;
const partId = ({ rows }: OpenProject, number: number) => rows[number % rows.length]?.part.id ?? '';

type Action = (tab: Tab, number: number) => unknown;

const edit =
  (make: (number: number, open: OpenProject) => Edit): Action =>
  ({ store }, number) =>
    store.state.open && store.edit(make(number, store.state.open));

/** These do not concern the layout. */
const HARMLESS: Record<string, Action> = {
  kerf: edit((number) => setCutting({ kerf: number / 10 })),
  units: edit((number) => setUnits(pick(['mm', 'cm', 'in'], number))),
  renameStock: edit(() => changeStock(0, (stock) => ({ ...stock, id: `${stock.id}'` }))),
};

const ACTIONS: Record<string, Action> = {
  ...HARMLESS,
  open: (tab, number) => tab.open(pick(FILES, number)),
  add: (tab, number) => tab.add(pick(FILES, number)),
  startEmpty: ({ store }) => startEmpty(store),
  resume: ({ store }) => resume(store),
  pin: ({ store }, number) => {
    const placements = store.state.nest?.solution.layouts[0]?.placements ?? [];
    if (placements.length > 0) togglePin(store, 0, pick(placements, number));
  },
  unpinAll: ({ store }) => setPins(store, []),
  removeFile: edit((number, { project: { source } }) => removeFile(source.files[number % 2]?.name ?? '')),
  quantity: edit((number, open) => changePart('Change quantity', { id: partId(open, number), quantity: number % 4 })),
  addPart: edit((number) => addPart({ length: 10 + number, width: 10 }, 1)),
  useAsStock: edit((number, open) => useAsStock(partId(open, number))),
  addStock: edit((number) => addStock([{ id: 'sheet', length: 300, width: 100 + number }])),
  resizeStock: edit((number) => changeStock(0, (stock) => resized(stock, 120, number % 2 ? 250 : undefined))),
  resetStock: edit(resetStock),
  gap: edit((number) => setSpacing('gap', number % 3)),
  goal: edit((number) => setGoal(pick(['sheets', 'value'], number))),
  rotations: edit((number) => setRotations(pick([[0], [0, 90], undefined], number))),
  mirror: edit((number) => setMirror(number % 2 === 0)),
  method: edit((number) => setMethod(pick(['auto', 'one-pass'], number), {})),
};

/** What these actions can rightly be refused for. */
const FAIR_REFUSALS = /PDF|roll|cannot take/;

/** All that the user has set and sees. */
function snapshot({ store }: Tab): unknown {
  const { open, nest, defaults } = store.state;
  return plain({ project: open?.project, job: open?.job, rows: open?.rows, nest, defaults });
}

const positions = ({ store }: Tab) => store.state.nest?.solution.layouts.map(({ placements }) => placements);

async function run(steps: [name: string, number: number][]): Promise<void> {
  newBrowser();
  const tab = new Tab();
  const { store } = tab;
  await tab.done(tab.open(TILES));
  const history = [snapshot(tab)];
  for (const [name, number] of steps) {
    const [before, layout] = [store.state, positions(tab)];
    await tab.settled(ACTIONS[name]?.(tab, number));
    const { open, nest, error } = store.state;
    if (error !== undefined && error !== before.error) expect(error, name).toMatch(FAIR_REFUSALS);
    // An edit that is refused, or that has nothing to work on, is no step.
    if (open === before.open && nest === before.nest && store.state.undoable === before.undoable && name !== 'resume')
      expect(snapshot(tab)).toEqual(history.at(-1));
    else history.push(snapshot(tab));
    if (name in HARMLESS)
      expect([positions(tab), open?.project.pins.length]).toEqual([layout, before.open?.project.pins.length]);
    if (open && nest) expect((await store.engine.check(open.job, nest.solution)).faults).toEqual(nest.faults);
    expect(snapshot(await tab.reloaded()), 'what is saved reopens equal').toEqual(snapshot(tab));
  }
  for (const [direction, expected] of [
    ['undo', history.toReversed()],
    ['redo', history],
  ] as const) {
    for (const state of expected.slice(1)) {
      store[direction]();
      await tab.settled();
      expect(snapshot(tab), `${direction} restores everything`).toEqual(state);
    }
  }
}

test('undo restores everything, what is saved reopens equal, and harmless edits keep the layout', async () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.nat(30));
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 11 }), run), { seed: 15, numRuns: 40 });
}, 600_000);
