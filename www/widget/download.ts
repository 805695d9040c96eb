// Fetches the worker's script and the wasm module, once for all widgets of a page, from where the script came.

import { messageOf } from '../../sdk/engine/errors';
import { wasmAddress, workerAddress } from './addresses';

export interface Code {
  /** Of this page's origin, as a worker's must be. */
  script: string;
  module: WebAssembly.Module;
}

export async function fetched(address: URL | string, options?: RequestInit): Promise<Response> {
  try {
    const response = await fetch(address, options);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return response;
  } catch (error) {
    const remedy = "Check the address, the page's connect-src and, on another origin, Access-Control-Allow-Origin.";
    throw new Error(`${String(address)} could not be loaded (${messageOf(error)}). ${remedy}`, { cause: error });
  }
}

/** A copy in a blob needs no leave from `script-src`, as `importScripts` would. */
async function workerScript(): Promise<string> {
  const address = workerAddress();
  if (address.origin === origin) return address.href;
  const text = await (await fetched(address)).text();
  return URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));
}

async function wasmModule(): Promise<WebAssembly.Module> {
  const response = await fetched(wasmAddress());
  // A shop's server may not know the type, without which a browser refuses to compile a stream.
  const headers = { 'Content-Type': 'application/wasm' };
  const isTyped = response.headers.get('Content-Type') === headers['Content-Type'];
  return WebAssembly.compileStreaming(isTyped ? response : new Response(response.body, { headers }));
}

let code: Promise<Code> | undefined;

/** After a failure, the next call tries again. */
export function download(): Promise<Code> {
  code ??= Promise.all([workerScript(), wasmModule()]).then(
    ([script, module]) => ({ script, module }),
    (error: unknown) => {
      code = undefined;
      throw error;
    },
  );
  return code;
}
