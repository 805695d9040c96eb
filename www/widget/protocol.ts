// The messages between the widget and its worker. Orders and catalogues travel as JSON text.

import type { OrderReading, QuoteOutcome } from '../../sdk/engine/quote-types';
import type { Solution } from '../../sdk/engine/types';

export interface Results {
  read: OrderReading;
  quote: QuoteOutcome;
}

export interface Papers {
  files: File[];
  order: string;
  catalogue: string;
}

export interface Request extends Papers {
  task: keyof Results;
  module: WebAssembly.Module;
}

export type News = { kind: 'progress'; share: number } | { kind: 'improved'; solution: Solution };

export type Reply =
  News | { kind: 'result'; value: Results[keyof Results] } | { kind: 'refused' | 'crashed'; message: string };
