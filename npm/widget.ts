// `nestling/widget`: the types of `<nestling-quote>`. Its script is served as it is; see docs/widget.md.

export type { Phrase, Strings } from '../www/widget/strings.js';
export type { NestlingQuoteElement, Problem, ProblemKind, QuoteEventMap, QuoteState } from '../www/widget/types.js';
