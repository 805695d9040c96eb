// A worker: answers the client's requests by calling the wasm module.

import * as plain from '../../../pkg/plain/nestling.js';
import * as threaded from '../../../pkg/threaded/nestling.js';
import { causeOf } from '../errors';
import { type Parcel, packed, unpacker } from '../parcels';
import type { Edit, Fit, Frame, Survey } from '../page-types';
import type { Answer, Methods, Request } from '../protocol';
import type {
  Export,
  Method,
  Progress,
  QuoteOutcome,
  Reading,
  Report,
  Shapes,
  Solution,
  Step,
  Verdict,
} from '../types';
import type { Pool } from './pool';

let wasm: typeof plain | typeof threaded = plain;
let memory: WebAssembly.Memory | undefined;
/** Kept for good, since the pool's threads point into it. */
let pool: Pool | undefined;
let session: plain.EditSession | threaded.EditSession | undefined;

const usage = () => ({ memoryBytes: memory?.buffer.byteLength ?? 0 });

function methods(send: (answer: Answer) => void): Methods {
  const listener = (stop?: Int32Array) => ({
    improved: (solution: Solution) => send({ kind: 'improved', solution }),
    progress: (progress: Progress) => send({ kind: 'progress', progress }),
    step: (step: Step) => send({ kind: 'step', step }),
    shouldStop: () => stop !== undefined && Atomics.load(stop, 0) !== 0,
  });
  return {
    async load(build, module, shared) {
      wasm = build === 'threaded' ? threaded : plain;
      const source = { module_or_path: module, memory: shared };
      ({ memory } = await wasm.default(source));
    },
    async openPool(threads) {
      pool = (await threaded.initThreadPool(threads)) as Pool;
      return { memory: pool.memory, receiver: pool.builder.receiver() };
    },
    joinPool: (receiver) => threaded.wbg_rayon_start_worker(receiver),
    buildPool: () => pool?.builder.build(),
    methods: () => wasm.methods() as Method[],
    read: (files, settings) => wasm.read(files, settings) as Reading,
    readStock: (file) => wasm.readStock(file) as Reading | undefined,
    survey: (file, settings) => wasm.survey(file, settings) as Survey | undefined,
    noFit: (fixed, moving, container, offset) => wasm.noFit(fixed, moving, container, offset) as Fit,
    edit(job) {
      session?.free();
      // A job that is refused must not leave the freed session behind.
      session = undefined;
      session = new wasm.EditSession(job);
    },
    grab: (solution, held, pinned) => session?.grab(solution, held, pinned),
    drag: (layout, placement) => session?.drag(layout, placement) as Frame,
    release: () => session?.release() as Edit,
    shapes: (job) => wasm.shapes(job) as Shapes,
    checkPins: (job) => wasm.checkPins(job),
    check: (job, solution) => wasm.check(job, solution) as Report,
    write: (job, solution, options) => wasm.write(job, solution, options) as Export,
    remnant: (job, solution) => wasm.remnant(job, solution) as Uint8Array<ArrayBuffer>,
    glass: (pieces, seed) => wasm.glass(pieces, seed) as ReturnType<Methods['glass']>,
    writeModel: (job, options) => wasm.writeModel(job, options),
    nest: (job, options, stop) => ({ solution: wasm.nest(job, options, listener(stop)) as Solution, ...usage() }),
    quote(what, threads, stop) {
      const outcome: unknown =
        'job' in what
          ? wasm.quote(what.job, what.prices, threads, listener(stop))
          : wasm.quoteOrder(what.files, what.order, what.catalogue, threads, listener(stop));
      return { outcome: outcome as QuoteOutcome, ...usage() };
    },
    verify: (order, files, catalogue) => wasm.verify(order, files, catalogue) as Verdict,
  };
}

async function handle({ id, method, args }: Request): Promise<void> {
  const send = (answer: Answer) => {
    for (const message of packed({ ...answer, id })) postMessage(message);
  };
  try {
    const all = methods(send) as Record<keyof Methods, (...args: unknown[]) => unknown>;
    send({ kind: 'result', value: await all[method](...args) });
  } catch (error) {
    const isRefusal = error instanceof Error && error.name === 'Refusal';
    send({ kind: isRefusal ? 'refused' : 'crashed', message: causeOf(error) });
  }
}

const receive = unpacker<Request>((request) => void handle(request));
addEventListener('message', (event: MessageEvent<Request | Parcel>) => receive(event.data));
