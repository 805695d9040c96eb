// What the widget's worker can be asked to do.

import type { OrderReading, QuoteOutcome } from '../../../sdk/engine/types';

export interface QuoteInput {
  files: File[];
  /** As JSON text, like the catalogue. */
  order: string;
  catalogue: string;
}

export interface WidgetMethods {
  load(module: WebAssembly.Module): Promise<void>;
  readOrder(input: QuoteInput): Promise<OrderReading>;
  quoteOrder(input: QuoteInput): Promise<QuoteOutcome>;
}
