// Reads files that the user brings, and sets apart those that hold stock alone.

import type { Engine } from '../../../sdk/engine/engine';
import { Refusal } from '../../../sdk/engine/errors';
import type { InputFile, JobSettings, Stock } from '../../../sdk/engine/types';
import { unusedName } from '../../shared/file-names';
import { mergeStock } from '../edits/stock';
import { stockInMillimetres } from '../project/units';
import { type ReadSource, looksLikeDrawing, readSource } from '../results/reading';

/** Loading waits for its change's turn, so that changes keep the order in which they were made. */
export type LoadFiles = () => Promise<InputFile[]>;

/** Notices, settings and the list of files tell files apart by their names. */
export function withDistinctNames(added: InputFile[], present: InputFile[] = []): InputFile[] {
  const taken = new Set(present.map(({ name }) => name));
  return added.map((file) => {
    const name = unusedName(file.name, taken);
    taken.add(name);
    return { ...file, name };
  });
}

/**
 * `fresh` is the reading of the `present` files with the dropped files of parts, if there are any. `stock` is pooled
 * from the other dropped files, in millimetres.
 */
export async function readDropped(
  engine: Engine,
  dropped: InputFile[],
  present: { files: InputFile[]; settings: JobSettings },
  signal: AbortSignal,
): Promise<{ fresh?: ReadSource; stock?: Stock[] }> {
  const stockFiles = new Map<InputFile, Stock[]>();
  const findStock = async (candidates: InputFile[]) => {
    const count = stockFiles.size;
    for (const file of candidates) {
      const reading = await engine.readStock(file, signal);
      if (reading) stockFiles.set(file, stockInMillimetres(reading.job));
    }
    return stockFiles.size > count;
  };
  const read = async () => {
    const found = [...stockFiles.values()];
    const stock = found.reduce(mergeStock, []);
    // A roll cannot be pooled. The reader then gets all the files, and says so.
    const isPooled = stock.length > 0 && stock.length === found.flat().length;
    const added = isPooled ? dropped.filter((file) => !stockFiles.has(file)) : dropped;
    const files = [...present.files, ...added];
    const fresh = added.length > 0 ? await readSource(engine, { ...present, files }, signal) : undefined;
    return { fresh, stock: isPooled ? stock : undefined };
  };

  // Drawings are slow to parse and seldom hold stock alone, so only one that gives no part is parsed for that.
  await findStock(dropped.filter((file) => !looksLikeDrawing(file)));
  const attempt = read();
  const withParts = await attempt.then(
    ({ fresh }) => new Set(fresh?.reading.part_files),
    (error: unknown) => (error instanceof Refusal ? new Set<string>() : Promise.reject(error as Error)),
  );
  const withoutParts = dropped.filter((file) => looksLikeDrawing(file) && !withParts.has(file.name));
  return (await findStock(withoutParts)) ? read() : attempt;
}
