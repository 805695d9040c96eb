// Writes JSON without stalling the page.

import { isLarge, yieldToEventLoop } from '../../../sdk/engine/chunks';

/** A few milliseconds of writing. */
const CHARACTERS_AT_A_TIME = 200_000;

function* pieces(value: unknown): Generator<string> {
  if (!isLarge(value)) {
    yield JSON.stringify(value);
    return;
  }
  const isList = Array.isArray(value);
  yield isList ? '[' : '{';
  for (const [index, [key, item]] of Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .entries()) {
    yield (index > 0 ? ',' : '') + (isList ? '' : `${JSON.stringify(key)}:`);
    yield* pieces(item);
  }
  yield isList ? ']' : '}';
}

/** As `JSON.stringify`, for plain data. */
export async function toJson(value: unknown): Promise<string> {
  const texts: string[] = [];
  let batch: string[] = [];
  let characters = 0;
  for (const piece of pieces(value)) {
    batch.push(piece);
    characters += piece.length;
    if (characters < CHARACTERS_AT_A_TIME) continue;
    texts.push(batch.join(''));
    [batch, characters] = [[], 0];
    await yieldToEventLoop();
  }
  return texts.concat(batch).join('');
}
