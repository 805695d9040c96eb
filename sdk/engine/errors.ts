// The two ways in which a call to the engine fails.

/** The input is at fault. The message names the file, the place and the remedy. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** The engine is at fault: it could not load, ran out of memory or met a bug. It restarts on the next call. */
export class Crash extends Error {
  override name = 'Crash';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Wasm reports a panic and a failed allocation alike, as "unreachable". */
export const causeOf = (error: unknown): string =>
  error instanceof WebAssembly.RuntimeError ? `out of memory, or a bug: ${error.message}` : messageOf(error);
