// The engine's client, on a platform whose workers answer only when a test tells them to.

import { afterEach, beforeEach, expect, test, vi } from 'vitest';

import { reassembling, toMessages } from '../../sdk/engine/chunks.ts';
import { Engine } from '../../sdk/engine/engine.ts';
import { Crash } from '../../sdk/engine/errors.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Lets promises settle, and `milliseconds` pass. */
const elapse = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);

/** An engine, its workers, and the calls that have reached them. */
function setUp() {
  const [workers, calls] = [[], []];
  function startWorker(receive, fail) {
    const worker = { isEnded: false, fail };
    workers.push(worker);
    function post({ id, method }) {
      const send = (answer) => receive({ id, ...answer });
      if (method === 'load') send({ kind: 'result' });
      else calls.push({ method, send, resolve: (value) => send({ kind: 'result', value }) });
    }
    return { post, end: () => (worker.isEnded = true) };
  }
  const platform = { cores: () => 1, canShareMemory: () => false, compile: async () => ({}), startWorker };
  return { engine: new Engine(platform, { lazy: true }), workers, calls, caller: new AbortController() };
}

test('an abort ends a long read and its worker, and the call behind it is still answered', async () => {
  const { engine, workers, calls, caller } = setUp();
  const reading = engine.read([], {}, caller.signal).catch((error) => error);
  const methods = engine.methods();
  await elapse();
  caller.abort('enough');
  await elapse(200);
  expect(await reading).toBe('enough');
  expect(workers.map(({ isEnded }) => isEnded)).toEqual([true, false]);
  calls[1].resolve(['auto']);
  expect(await methods).toEqual(['auto']);
});

test('an aborted call that ends by itself at once costs no worker', async () => {
  const { engine, workers, calls, caller } = setUp();
  const reading = engine.read([], {}, caller.signal).catch((error) => error);
  await elapse();
  caller.abort('enough');
  calls[0].resolve({});
  await elapse(1000);
  expect([await reading, workers[0].isEnded]).toEqual(['enough', false]);
});

test('a call that is aborted while it waits rejects at once, and is never sent', async () => {
  const { engine, calls, caller } = setUp();
  const first = engine.methods();
  const second = engine.shapes({}, caller.signal);
  void engine.checkPins({});
  caller.abort('enough');
  await expect(second).rejects.toBe('enough');
  await elapse(1000);
  expect(calls.map(({ method }) => method)).toEqual(['methods']);
  calls[0].resolve([]);
  expect(await first).toEqual([]);
  await elapse();
  expect(calls.map(({ method }) => method)).toEqual(['methods', 'checkPins']);
});

test('a worker that dies fails its call, and the next call gets a new one', async () => {
  const { engine, workers, calls } = setUp();
  const [first, second] = [engine.methods().catch((error) => error), engine.methods()];
  await elapse();
  workers[0].fail('gone');
  expect(await first).toEqual(new Crash('gone'));
  await elapse();
  calls[1].resolve([]);
  expect(await second).toEqual([]);
});

test('every solution comes with its totals, even a result that the search had not reported', async () => {
  const { engine, calls } = setUp();
  const solutionOn = (stock) => ({ layouts: [{ stock, placements: [] }] });
  const onImproved = vi.fn();
  const outcome = engine.nest({}, { onImproved });
  await elapse();
  calls[0].send({ kind: 'improved', solution: solutionOn('large'), totals: { cost: 2 } });
  calls[0].resolve({ solution: solutionOn('small'), memoryBytes: 1 });
  await elapse();
  calls[1].resolve({ cost: 1 });
  expect((await outcome).solution).toEqual(solutionOn('small'));
  expect(onImproved.mock.calls).toEqual([
    [solutionOn('large'), { cost: 2 }],
    [solutionOn('small'), { cost: 1 }],
  ]);
});

test('a large value crosses in chunks, and comes out the same', () => {
  const ring = Array.from({ length: 20_000 }, (_, index) => [index, 1]);
  const value = { id: 1, parts: [{ id: 'small' }, { outline: ring, holes: [ring, []] }] };
  const messages = [...toMessages(value)].map((message) => structuredClone(message));
  const received = [];
  messages.forEach(reassembling((whole) => received.push(whole)));
  expect(messages.length).toBeGreaterThan(5);
  expect(received).toEqual([value]);
});
