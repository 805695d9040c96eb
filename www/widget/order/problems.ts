// What keeps an order from having a price, in a customer's words.

import type { UnplacedPart } from '../../../sdk/engine/types';
import type { Localiser } from '../text/localiser';
import type { CatalogueSummary } from './catalogue';
import type { Drawing } from './drawing';
import type { ProblemKind } from './states';

/** Localised when it is shown, so that it follows a change of language. */
export type Message = (locale: Localiser) => string;

export interface OrderProblem {
  kind: ProblemKind;
  message: Message;
  cause?: string;
  unplaced?: UnplacedPart[];
}

/** The first problem that shows without nesting. */
export function problemIn(drawings: Drawing[], { maxParts }: CatalogueSummary): OrderProblem | undefined {
  let total = 0;
  for (const drawing of drawings) {
    const cause = drawing.reading?.error?.cause;
    if (cause !== undefined)
      return { kind: 'file', message: (locale) => locale.text('badFile', { file: drawing.name }), cause };
    for (const part of drawing.parts) {
      total += drawing.quantityOf(part);
      if (Number.isNaN(total))
        return { kind: 'quantity', message: (locale) => locale.text('badQuantity', { part: part.name }) };
    }
  }
  if (total > 0 && total <= maxParts) return undefined;
  return { kind: 'quantity', message: (locale) => locale.text(total > 0 ? 'tooMany' : 'noParts', { count: maxParts }) };
}

/** Names the first. The others are counted, and marked in the list of parts. */
export function unplacedProblem(unplaced: UnplacedPart[], drawings: Drawing[]): OrderProblem {
  const names = new Map(drawings.flatMap(({ parts }) => parts.map(({ id, name }) => [id, name])));
  const message: Message = (locale) => {
    const sentences = unplaced.slice(0, 1).map((one) => {
      const values = { part: names.get(one.part) ?? one.part, size: locale.size(one), count: one.quantity };
      return locale.text(one.kind === 'too_large' ? 'tooLarge' : 'noRoom', values);
    });
    if (unplaced.length > 1) sentences.push(locale.text('moreUnplaced', { count: unplaced.length - 1 }));
    return sentences.join(' ');
  };
  return {
    kind: 'unplaced',
    message,
    cause: unplaced.map(({ part, reason }) => `${part}: ${reason}`).join('\n'),
    unplaced,
  };
}
