// The widget's worker: reads and prices an order with the slim wasm module.

import load, { quoteOrder, readOrder } from '../../../pkg/widget/nestling.js';
import { causeOf } from '../../../sdk/engine/errors';
import type { OrderReading, QuoteListener, QuoteOutcome } from '../../../sdk/engine/quote-types';
import type { Reply, Request } from '../protocol';

const send = (reply: Reply) => postMessage(reply);

const listener: QuoteListener = {
  progress: ({ share }) => send({ kind: 'progress', share }),
  improved: (solution) => send({ kind: 'improved', solution }),
  shouldStop: () => false,
};

async function answer({ task, module, files, order, catalogue }: Request): Promise<void> {
  try {
    await load({ module_or_path: module });
    const inputs = await Promise.all(
      files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
    const value =
      task === 'read'
        ? (readOrder(inputs, order, catalogue) as OrderReading)
        : (quoteOrder(inputs, order, catalogue, 1, listener) as QuoteOutcome);
    send({ kind: 'result', value });
  } catch (error) {
    send({ kind: error instanceof Error && error.name === 'Refusal' ? 'refused' : 'crashed', message: causeOf(error) });
  }
}

addEventListener('message', (event: MessageEvent<Request>) => void answer(event.data));
