// Where the widget's other two files are in lib/, in the one form that every bundler follows.

export const workerAddress = (): URL => new URL('./widget-worker.js', import.meta.url);

export const wasmAddress = (): URL => new URL('./widget.wasm', import.meta.url);
