// What every view draws from.

import type { Store } from '../order/store';
import type { Words } from '../text/localiser';

export interface Context {
  store: Store;
  words: Words;
  isDisabled: boolean;
  /** The form was not sent, since it cannot carry files. */
  wasHeldBack: boolean;
  addFiles: (files: Iterable<File>) => void;
  retry: () => void;
  focusChooser: () => void;
}

export const valueOf = (event: Event): string => (event.target as HTMLInputElement | HTMLSelectElement).value;
