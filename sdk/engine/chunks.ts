// Cuts a large value into chunks, since copying it to or from a worker in one go would stall a page.

/** Of arrays and objects. Copying this many takes a few milliseconds. */
const MAX_NODES = 8000;

type Path = (string | number)[];
type Container = Record<string | number, unknown>;

/** Items to append to the array at `path`, within a list whose only item is the value. The last chunk has no path. */
export interface Chunk {
  chunk: { path?: Path; items: unknown[] };
}

const isContainer = (value: unknown): value is Container =>
  Array.isArray(value) ||
  (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/** Counts no further than past `limit`. */
function countNodes(value: unknown, limit = MAX_NODES): number {
  if (!isContainer(value)) return 0;
  let nodes = 1;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (nodes > limit) break;
    if (typeof item === 'object') nodes += countNodes(item, limit - nodes);
  }
  return nodes;
}

export const isLarge = (value: unknown): value is Container => countNodes(value) > MAX_NODES;

function withoutLargeArrays(value: Container): unknown {
  if (Array.isArray(value)) return [];
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, isLarge(item) ? withoutLargeArrays(item) : item]),
  );
}

/** What `withoutLargeArrays` has left out. */
function* chunksOf(value: Container | unknown[], path: Path): Generator<Chunk> {
  if (!Array.isArray(value)) {
    for (const [key, item] of Object.entries(value)) if (isLarge(item)) yield* chunksOf(item, [...path, key]);
    return;
  }
  let items: unknown[] = [];
  let total = 0;
  for (const [index, item] of value.entries()) {
    const nodes = countNodes(item);
    items.push(nodes > MAX_NODES ? withoutLargeArrays(item as Container) : item);
    total += nodes;
    if (total <= MAX_NODES && index < value.length - 1) continue;
    yield { chunk: { path, items } };
    [items, total] = [[], 0];
    if (nodes > MAX_NODES) yield* chunksOf(item as Container, [...path, index]);
  }
}

/** A small value as it is, and a large one in chunks. */
export function* toMessages<Value>(value: Value): Generator<Value | Chunk> {
  if (isLarge(value)) {
    yield* chunksOf([value], []);
    yield { chunk: { items: [] } };
  } else {
    yield value;
  }
}

/** A listener for what `toMessages` gives, which passes on whole values. */
export function reassembling<Value extends object>(receive: (value: Value) => void): (message: Value | Chunk) => void {
  let root: unknown[] = [];
  return (message) => {
    if (!('chunk' in message)) {
      receive(message);
      return;
    }
    const { path, items } = message.chunk;
    if (path) {
      const list = path.reduce<unknown>((parent, key) => (parent as Container)[key], root) as unknown[];
      for (const item of items) list.push(item);
    } else {
      const [value] = root;
      root = [];
      receive(value as Value);
    }
  };
}

/** Lets other tasks have their turn. Not by a timer, which a hidden tab gets once a second. */
export function yieldToEventLoop(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}
