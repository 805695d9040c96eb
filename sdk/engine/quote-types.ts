// What a quote's search tells as it goes. The documents' types are generated.

import type { Progress, Solution } from './types.js';

export type * from './types.js';

export interface QuoteListener {
  progress(progress: Progress): void;
  improved(solution: Solution): void;
  /** A quote that is stopped has no price, and throws. */
  shouldStop(): boolean;
}
