// Checks the build of stored data. The engine judges jobs and solutions, which leaves too little for a schema library.

/** Throws an error that names `place` unless the value is as it should be. */
export type Check = (value: unknown, place: string) => void;

const rule =
  (wanted: string, holds: (value: unknown) => boolean): Check =>
  (value, place) => {
    if (!holds(value)) throw new Error(`it is damaged: ${place || 'its content'} should be ${wanted}`);
  };

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const text = rule('text', (value) => typeof value === 'string');
export const number = rule('a number', Number.isFinite);
export const flag = rule('true or false', (value) => typeof value === 'boolean');
export const bytes = rule('the bytes of a file', (value) => value instanceof Uint8Array);
export const oneOf = (...values: unknown[]): Check =>
  rule(`one of ${values.join(', ')}`, (value) => values.includes(value));

export const optional =
  (check: Check): Check =>
  (value, place) => {
    if (value !== undefined) check(value, place);
  };

export const wordOr =
  (word: string, check: Check): Check =>
  (value, place) => {
    if (value !== word) check(value, place);
  };

export const list =
  (check: Check): Check =>
  (value, place) => {
    rule('a list', Array.isArray)(value, place);
    (value as unknown[]).forEach((item, index) => check(item, `${place}[${index}]`));
  };

/** Other fields are passed over. */
export const record =
  (fields: Record<string, Check>): Check =>
  (value, place) => {
    rule('an object', isRecord)(value, place);
    for (const [name, check] of Object.entries(fields))
      check((value as Record<string, unknown>)[name], place ? `${place}.${name}` : name);
  };
