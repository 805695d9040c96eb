// Stands in for the JavaScript half of wasm-bindgen-rayon (see webpack.config.js).
//
// The original starts the pool's workers from the searching one, which is blocked when one of them crashes and so would
// wait for it for ever. Here the client starts them all, and hears from each.

export interface Pool {
  memory: WebAssembly.Memory;
  builder: { receiver(): number; build(): void };
}

/** What this returns is what `initThreadPool` returns. */
export function startWorkers(
  _module: WebAssembly.Module,
  memory: Pool['memory'],
  builder: Pool['builder'],
): Promise<Pool> {
  return Promise.resolve({ memory, builder });
}
