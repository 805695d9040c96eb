// What a queue's workers answer, and which answer wins.

import { expect, test } from 'vitest';

import { requirePrice } from '../../sdk/npm/errors.ts';
import { bestOf } from '../../sdk/npm/queue/best-answer.ts';
import { perform } from '../../sdk/npm/queue/perform.ts';
import RELEASED from '../fixtures/queue/answers-1.json';

const winner = (...ranks) =>
  bestOf(ranks.map((rank, index) => ({ rank, solution: { seed: index + 1 } })).reverse()).solution.seed;

test('the first entry that differs by more than rounding decides, and then the lowest seed', () => {
  expect(winner([0, 1001, 9, 200], [0, 1001, 9, 195], [1, 1, 1, 1])).toBe(2);
  expect(winner([0, 0.3, 9, 200], [0, 0.1 + 0.2, 9, 195])).toBe(2);
  expect(winner([0, -5, 9, 9], [0, -7, 9, 9], [0, -7, 9, 9])).toBe(2);
});

test("the answers of release 0.1's workers compare with each other, and with longer scores", () => {
  const [first, ...others] = RELEASED.answers;
  const withCost = (change) => ({ rank: [0, first.rank[1] + change, 9, 150], solution: { seed: 4 } });
  expect(bestOf([...others, first])).toBe(first);
  expect(bestOf([...RELEASED.answers, withCost(-1)]).solution.seed).toBe(4);
  expect(bestOf([...RELEASED.answers, withCost(1)])).toBe(first);
});

test('the client learns which part is too fine to cut', async () => {
  const uncuttable = [{ part: 'plate', kind: 'hole', message: 'A hole is too small.' }];
  const engine = { quote: async () => ({ version: 1, unplaced: [], uncuttable, solution: {} }) };
  const answer = await perform(engine, { call: 'quoteOrder', order: '{}', files: [], catalogue: '{}' }, {});
  expect(() => requirePrice(JSON.parse(JSON.stringify(answer)))).toThrow('"plate" cannot be cut: A hole is too small.');
});
