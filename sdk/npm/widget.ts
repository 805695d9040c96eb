// `nestling/widget`: the types of `<nestling-quote>`. Its code is built from www/widget/main.ts.

export type { Phrase, Strings } from '../../www/widget/strings.js';
export type { NestlingQuoteElement, Problem, ProblemKind, QuoteEventMap, QuoteState } from '../../www/widget/types.js';
