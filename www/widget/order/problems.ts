// What keeps an order from having a price, in a customer's words.

import type { UnplacedPart } from '../../../sdk/engine/types';
import type { Offer } from './catalogue';
import type { Drawing } from './drawing';
import type { ProblemKind } from '../types';
import type { Words } from '../text/localiser';

/** Put into words when it is shown, so that it follows a change of language. */
export type Message = (words: Words) => string;

export interface Obstacle {
  kind: ProblemKind;
  message: Message;
  cause?: string;
  unplaced?: UnplacedPart[];
}

/** What can be told without nesting. */
export function obstacleIn(drawings: Drawing[], { mostParts }: Offer): Obstacle | undefined {
  let total = 0;
  for (const drawing of drawings) {
    const cause = drawing.reading?.error?.cause;
    if (cause !== undefined)
      return { kind: 'file', message: (words) => words.say('badFile', { file: drawing.name }), cause };
    for (const part of drawing.parts) {
      total += drawing.quantityOf(part);
      if (Number.isNaN(total))
        return { kind: 'quantity', message: (words) => words.say('badQuantity', { part: part.name }) };
    }
  }
  if (total > 0 && total <= mostParts) return undefined;
  return { kind: 'quantity', message: (words) => words.say(total > 0 ? 'tooMany' : 'noParts', { count: mostParts }) };
}

/** Names the first. The others are counted, and marked in the list of parts. */
export function misfit(unplaced: UnplacedPart[], drawings: Drawing[]): Obstacle {
  const names = new Map(drawings.flatMap(({ parts }) => parts.map(({ id, name }) => [id, name])));
  const message: Message = (words) => {
    const sentences = unplaced.slice(0, 1).map((one) => {
      const values = { part: names.get(one.part) ?? one.part, size: words.size(one), count: one.quantity };
      return words.say(one.kind === 'too_large' ? 'tooLarge' : 'noRoom', values);
    });
    if (unplaced.length > 1) sentences.push(words.say('moreUnplaced', { count: unplaced.length - 1 }));
    return sentences.join(' ');
  };
  return {
    kind: 'unplaced',
    message,
    cause: unplaced.map(({ part, reason }) => `${part}: ${reason}`).join('\n'),
    unplaced,
  };
}
