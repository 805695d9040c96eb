// Stands in for the JavaScript half of wasm-bindgen-rayon (see webpack.config.js).
//
// The original starts the pool's workers from the searching one, which is blocked when one of them crashes and so would
// wait for it for ever. Here the client starts them all, and notices a crash of any.

export interface Pool {
  memory: WebAssembly.Memory;
  builder: { receiver(): number; build(): void };
}

/** The exports that wasm-bindgen-rayon adds to the threaded build. Typed here, so that any build type-checks. */
export interface PoolExports {
  initThreadPool(threads: number): Promise<Pool>;
  wbg_rayon_start_worker(receiver: number): void;
}

/** What this returns is what `initThreadPool` returns. */
export function startWorkers(
  _module: WebAssembly.Module,
  memory: Pool['memory'],
  builder: Pool['builder'],
): Promise<Pool> {
  return Promise.resolve({ memory, builder });
}
