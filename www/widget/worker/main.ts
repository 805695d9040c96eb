// The widget's worker: reads and prices an order with the widget's small wasm module.

import * as wasm from '../../../pkg/widget/nestling.js';
import type { OrderReading, QuoteOutcome } from '../../../sdk/engine/types';
import { answerRequests } from '../../../sdk/engine/worker/requests';
import type { WidgetMethods } from '../engine/protocol';

const inputFiles = (files: File[]) =>
  Promise.all(files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));

answerRequests<WidgetMethods>((listener) => ({
  async load(module) {
    await wasm.default({ module_or_path: module });
  },
  readOrder: async ({ files, order, catalogue }) =>
    wasm.readOrder(await inputFiles(files), order, catalogue) as OrderReading,
  quoteOrder: async ({ files, order, catalogue }) =>
    wasm.quoteOrder(await inputFiles(files), order, catalogue, 1, listener()) as QuoteOutcome,
}));
