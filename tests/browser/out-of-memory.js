// Uses up a worker's wasm memory from outside, so that the product's own allocator fails and its own code traps.

/**
 * Runs where workers are started. While `globalThis.outOfMemory` names a victim, each request takes that name along:
 * `reader` runs out of memory as it is given files, and `solver` and `helper` once the search has told of a layout or a step.
 */
export function tagRequests(Worker = globalThis.Worker) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    post.call(this, { ...message, outOfMemory: globalThis.outOfMemory });
  };
}

/** Runs in a worker, before its own script. */
export function exhaustMemory(port = globalThis) {
  /** Of the memory that threads share. */
  const HALF = { pages: 2 ** 14, bytes: 2 ** 30 };
  let wasm, victim, isUnderWay, isHelper;

  function succeeds(action) {
    try {
      action();
      return true;
    } catch {
      return false;
    }
  }

  /** The pages are never written to, so they cost the machine nothing. */
  function takeAll() {
    for (let pages = 2 ** 15; pages >= 1; pages /= 2) while (succeeds(() => wasm.memory.grow(pages)));
    for (let size = 2 ** 24; size >= 1; size /= 4) while (succeeds(() => wasm.__wbindgen_malloc(size, 1)));
  }

  const isHalfGone = () => wasm.memory.buffer.byteLength > HALF.bytes;

  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    // Node has wasm of its own.
    if (!instance.exports?.__wbindgen_malloc) return instance;
    wasm = instance.exports;
    return instance;
  };

  port.addEventListener('message', ({ data: { outOfMemory, method } }) => {
    victim = ['read', 'readOrder'].includes(method) === (outOfMemory === 'reader') ? outOfMemory : undefined;
    [isUnderWay, isHelper] = [false, method === 'joinPool'];
    if (victim === 'reader') takeAll();
  });

  const post = port.postMessage.bind(port);
  port.postMessage = (message) => {
    post(message);
    isUnderWay ||= ['improved', 'step'].includes(message.kind);
    if (!isUnderWay || !['improved', 'step', 'progress'].includes(message.kind)) return;
    if (victim === 'solver') takeAll();
    if (victim === 'helper' && !isHalfGone()) wasm.memory.grow(HALF.pages);
  };

  // A helper hears no messages, but reads the clock as it searches. It then asks for more than is left.
  const { now } = Date;
  Date.now = () => {
    if (isHelper && isHalfGone()) wasm.__wbindgen_malloc(HALF.bytes, 1);
    return now();
  };
}

/** What the product makes of the trap. */
export const TRAP = /out of memory, or a bug: unreachable/;
