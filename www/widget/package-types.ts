// The types of `nestling/widget`, whose code is built from main.ts.

export type { Phrase, Strings } from './text/strings.js';
export type { NestlingQuoteElement, Problem, ProblemKind, QuoteEventMap, QuoteState } from './types.js';
