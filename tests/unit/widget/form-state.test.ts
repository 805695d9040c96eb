import { readFileSync } from 'node:fs';

import { expect, test } from 'vitest';

import { restored, stateOf } from '../../../www/widget/form-state';
import { type Choices, Drawing, safeFileName } from '../../../www/widget/order/drawing';
import { part } from './support';

const CHOICES: Choices = {
  units: 'in',
  layers: { Logo: 'engrave' },
  answers: { gaps: 'leave' },
  contours: { 7: 'cut' },
};
const LARGE = new Uint8Array(3e6);

async function chosen(name: string, bytes: BlobPart) {
  const drawing = new Drawing(new File([bytes], name, { lastModified: 1 }), name, CHOICES);
  await drawing.copy;
  drawing.quantities.setParts([part('a')]);
  drawing.quantities.set(part('a'), '8');
  drawing.materials.setParts([part('a')]);
  drawing.materials.set([part('a')], 'felt-3');
  return drawing;
}

function countsIn(drawing: Drawing | undefined, ...parts: ReturnType<typeof part>[]) {
  drawing?.quantities.setParts(parts);
  return parts.map((one) => drawing?.quantities.count(one));
}

test('a browser that keeps only text brings back small files, and the large ones are named', async () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const state = stateOf([await chosen('large.dxf', LARGE), await chosen('small.dxf', bytes)], 'oak-4');
  for (const [key, value] of [...state]) if (typeof value !== 'string') state.delete(key);
  const { material, lost, drawings: [drawing] = [] } = restored(state) ?? {};
  await drawing?.copy;
  expect([material, lost, drawing?.bytes, drawing?.choices]).toEqual(['oak-4', ['large.dxf'], bytes, CHOICES]);
  expect(countsIn(drawing, part('a'))).toEqual([8]);
});

test('a file that was changed on the disk keeps no choice that rests on its keys', async () => {
  const state = stateOf([await chosen('large.dxf', LARGE)]);
  state.set('file 0', new File([LARGE], 'large.dxf', { lastModified: 2 }));
  const drawing = restored(state)?.drawings[0];
  expect(drawing?.choices).toEqual({ units: 'in', layers: { Logo: 'engrave' }, answers: {} });
  expect(countsIn(drawing, part('a', { length: 200 }), part('b'))).toEqual([1, 8]);
});

test("the parts' materials and the extras come back", async () => {
  const { extras, drawings: [drawing] = [] } = restored(stateOf([await chosen('a.dxf', '')], 'oak-4', ['rush'])) ?? {};
  expect([extras, drawing?.materials.of(part('a'))]).toEqual([['rush'], 'felt-3']);
});

test('the state that release 0.1 left in the history is read', () => {
  const state = new FormData();
  state.set('choices', readFileSync('tests/fixtures/widget/form-state-v1.json', 'utf8'));
  state.set('file', new File([''], 'sign.dxf'));
  const { material, drawings: [drawing] = [] } = restored(state) ?? {};
  expect([material, drawing?.choices]).toEqual(['oak-4', { units: 'in', layers: { Logo: 'engrave' }, answers: {} }]);
  expect(countsIn(drawing, part('a', { name: 'sign-1' }), part('b', { name: 'sign-2' }))).toEqual([1, 8]);
});

test('a state of version 2 is read whole, and written the same again', async () => {
  const fields = JSON.parse(readFileSync('tests/fixtures/widget/form-state-v2.json', 'utf8')) as Record<string, string>;
  const state = new FormData();
  for (const [name, value] of Object.entries(fields)) state.set(name, value);
  const { material, extras, drawings = [] } = restored(state) ?? {};
  const [drawing] = drawings;
  expect([material, extras, drawing?.choices]).toEqual(['oak-4', ['rush'], CHOICES]);
  expect([await (await drawing?.copy)?.text(), countsIn(drawing, part('a'))]).toEqual(['0\nEOF\n', [8]]);
  drawing?.materials.setParts([part('a')]);
  expect(Object.fromEntries(stateOf(drawings, material, extras))).toEqual(fields);
});

test("a file's name is one that reaches the server unchanged", () => {
  expect(safeFileName('Tra\u0308ger "1".svg', true)).toBe('Tr\u00e4ger _1_.svg');
  expect(safeFileName('Tr\u00e4ger 図.svg', false)).toBe('Trager _.svg');
});
