// Numbers as a class reads them.

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Without trailing zeros. */
export const rounded = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

export const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;
