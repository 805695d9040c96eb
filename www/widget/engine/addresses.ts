// Where the widget's other two files are: beside its script. The npm package has package-addresses.ts instead.

import { WorkerScript } from './worker-script';

// `currentScript` is null in a script that was included as a module.
const tag = document.currentScript ?? document.querySelector('script[src*="nestling-quote"]');
__webpack_public_path__ = new URL('.', (tag instanceof HTMLScriptElement && tag.src) || document.baseURI).href;

export const workerAddress = (): URL =>
  new WorkerScript(/* webpackChunkName: "worker" */ new URL('../worker/main.ts', import.meta.url)).address;

export const wasmAddress = (): URL => new URL('../../../pkg/widget/nestling_bg.wasm', import.meta.url);
