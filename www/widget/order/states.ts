// The states of an order and its problems, as a shop's script sees them.

/** `blocked` waits for the customer to change something; `failed` is the fault of the shop or the network. */
export type QuoteState = 'empty' | 'working' | 'priced' | 'blocked' | 'failed';

/** More may come. */
export type ProblemKind = 'file' | 'quantity' | 'unplaced' | 'order' | 'catalogue' | 'engine' | 'form';

export interface Problem {
  kind: ProblemKind;
  /** For the customer. */
  message: string;
  /** The technical cause, in English. */
  cause?: string;
}
