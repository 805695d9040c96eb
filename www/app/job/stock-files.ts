// Stock that comes in files.

import type { Engine } from '../../../sdk/engine/engine';
import type { InputFile, Reading, Stock } from '../../../sdk/engine/types';
import { NO_EDITS, NO_JOB, quickPart, stockInMillimetres, withStockAdded } from './edits';

/** Sets apart the files that hold stock alone, and pools their stock, in millimetres. */
export async function sortOut(engine: Engine, loaded: InputFile[]): Promise<{ files: InputFile[]; stock?: Stock[] }> {
  const found = new Map<InputFile, Stock[]>();
  for (const file of loaded) {
    const reading = await engine.readStock(file);
    if (reading) found.set(file, stockInMillimetres(reading.job));
  }
  const all = [...found.values()];
  const { stock } = all.reduce((edits, kinds) => withStockAdded(edits, NO_JOB, kinds), NO_EDITS);
  // A roll cannot be pooled. The reader then gets all the files, and says so.
  if (stock?.length !== all.flat().length) return { files: loaded };
  return { files: loaded.filter((file) => !found.has(file)), stock };
}

/** A job file's stock, or a drawing's shapes as offcuts, in millimetres. */
export function readAsStock(engine: Engine, file: InputFile): Promise<Reading> {
  // The reader takes stock only for a job, so it gets one with a token part.
  const job = { ...NO_JOB, parts: [quickPart({ diameter: 1 }, 1, [])] };
  return engine.read([{ name: file.name, bytes: new TextEncoder().encode(JSON.stringify(job)) }], { stock: file });
}
