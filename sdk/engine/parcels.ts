// Cuts a large value into parcels, since copying it to or from a worker in one go would stall a page.

/** Of arrays and objects. Copying this many takes a few milliseconds. */
const MOST_NODES = 8000;

type Path = (string | number)[];
type Branch = Record<string | number, unknown>;

/** Items to append to the array at `path`, within a list whose only item is the value. The last parcel has no path. */
export interface Parcel {
  parcel: { path?: Path; items: unknown[] };
}

const isBranch = (value: unknown): value is Branch =>
  Array.isArray(value) ||
  (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/** Counts no further than past `most`. */
function weigh(value: unknown, most = MOST_NODES): number {
  if (!isBranch(value)) return 0;
  let weight = 1;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (weight > most) break;
    if (typeof item === 'object') weight += weigh(item, most - weight);
  }
  return weight;
}

export const isHeavy = (value: unknown): value is Branch => weigh(value) > MOST_NODES;

function hollow(value: Branch): unknown {
  if (Array.isArray(value)) return [];
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, isHeavy(item) ? hollow(item) : item]));
}

/** What `hollow` has left out. */
function* filling(value: Branch | unknown[], path: Path): Generator<Parcel> {
  if (!Array.isArray(value)) {
    for (const [key, item] of Object.entries(value)) if (isHeavy(item)) yield* filling(item, [...path, key]);
    return;
  }
  let items: unknown[] = [];
  let total = 0;
  for (const [index, item] of value.entries()) {
    const weight = weigh(item);
    items.push(weight > MOST_NODES ? hollow(item as Branch) : item);
    total += weight;
    if (total <= MOST_NODES && index < value.length - 1) continue;
    yield { parcel: { path, items } };
    [items, total] = [[], 0];
    if (weight > MOST_NODES) yield* filling(item as Branch, [...path, index]);
  }
}

/** A small value as it is, and a large one in parcels. */
export function* packed<Value>(value: Value): Generator<Value | Parcel> {
  if (isHeavy(value)) {
    yield* filling([value], []);
    yield { parcel: { items: [] } };
  } else {
    yield value;
  }
}

/** A listener for what `packed` gives, which passes on whole values. */
export function unpacker<Value extends object>(receive: (value: Value) => void): (message: Value | Parcel) => void {
  let root: unknown[] = [];
  return (message) => {
    if (!('parcel' in message)) {
      receive(message);
      return;
    }
    const { path, items } = message.parcel;
    if (path) {
      const list = path.reduce<unknown>((branch, key) => (branch as Branch)[key], root) as unknown[];
      for (const item of items) list.push(item);
    } else {
      const [value] = root;
      root = [];
      receive(value as Value);
    }
  };
}

/** Lets other tasks have their turn. Not by a timer, which a hidden tab gets once a second. */
export function pause(): Promise<void> {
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
