// Gives a job its stock from the shop.

import { messageOf } from '../../../sdk/engine/errors';
import type { Part } from '../../../sdk/engine/types';
import { capitalised } from '../../shared/format';
import { type Material, isOf, isUnnamed, materialOf, materialsOf } from '../project/materials';
import type { OpenProject, PartEdit, Project } from '../project/project';
import { MILLIMETRES, scaled, scaledStock, stockInMillimetres } from '../project/units';
import { derive } from '../results/derive';
import { type Change, changeTo } from '../store/change';
import type { Store } from '../store/store';

/** The parts in `from` are to be in `to`. */
export interface MaterialChoice {
  from: Material;
  to: Material;
}

/** What the shop looks at. Outlines can be large, and are not sent. */
const withoutShape = ({ id, material, thickness, rotations, quantity }: Part): Part => ({
  id,
  material,
  thickness,
  rotations,
  quantity,
  mirror: false,
  outline: [],
});

async function supplied(store: Store, shop: string, open: OpenProject, choice?: MaterialChoice) {
  const { units } = open.job;
  const before = open.job.parts.map(withoutShape);
  const parts = before.map((part) =>
    choice && isOf(choice.from, units)(part)
      ? {
          ...part,
          material: choice.to.material,
          thickness: choice.to.thickness && scaled(choice.to.thickness, 1 / MILLIMETRES[units]),
        }
      : part,
  );
  // The job's own stock may have folds, which must not become an edit, since they follow the width and the spreading.
  const present = open.project.edits.stock?.map((type) => scaledStock(type, 1 / MILLIMETRES[units])) ?? open.job.stock;
  const asked = { ...open.job, stock: present, parts, pinned: [] };
  const { job, notices } = await store.engine.shop('supply', [shop, asked]);
  const edits = new Map(open.project.edits.parts.map((edit) => [edit.id, edit]));
  for (const [index, part] of job.parts.entries()) {
    const [{ id, rotations }, old] = [part, before[index]];
    const edit: PartEdit = {
      id,
      ...((part.material !== old?.material || part.thickness !== old?.thickness) && {
        thickness: 0,
        ...materialOf(part, units),
      }),
      ...(String(rotations) !== String(old?.rotations) && { rotations }),
    };
    if (Object.keys(edit).length > 1) edits.set(id, { ...edits.get(id), ...edit });
  }
  // The stock of the material that the parts have left goes.
  const stock = stockInMillimetres(job).filter((type) => !choice || materialsOf(job).some(isOf(materialOf(type))));
  const project: Project = {
    ...open.project,
    edits: { ...open.project.edits, parts: [...edits.values()], stock, isStockSuggested: false },
  };
  return { project, notices };
}

/**
 * A new project whose parts name materials starts on the shop's stock, unless it has brought its own. Without a shop,
 * or if that fails, it stays as it is.
 */
export async function startFromShop(store: Store, open: OpenProject): Promise<Pick<Change, 'open' | 'warnings'>> {
  const { source, edits } = open.project;
  const hasOwnStock = edits.stock ? !edits.isStockSuggested : source.job.stock.length > 0;
  if (hasOwnStock || materialsOf(open.job).every(isUnnamed)) return { open };
  const stored = await store.storage.shop.load().catch(() => undefined);
  // A shop may keep only machines or presets.
  if (!stored || store.state.shop?.catalogue.materials.length === 0) return { open };
  try {
    const { project, notices } = await supplied(store, stored.json, open);
    const isSame = JSON.stringify(project.edits.stock) === JSON.stringify(stockInMillimetres(open.job));
    return {
      open: isSame ? open : await derive(store.engine, open.id, project, open.reading),
      warnings: notices.map(capitalised),
    };
  } catch (error) {
    return { open, warnings: [`The shop’s stock could not be used (${messageOf(error)}).`] };
  }
}

/** What the shop has now takes the place of the job's stock in its materials. */
export const takeShopStock = (store: Store, choice?: MaterialChoice): Promise<void> =>
  store.changeOpen('Take stock from the shop', async (open, signal) => {
    const stored = await store.storage.shop.load();
    if (!stored) throw new Error('This browser no longer keeps a shop. Open your shop file under Shop.');
    const { project, notices } = await supplied(store, stored.json, open, choice);
    const change = await changeTo(store, open, project, signal);
    return { ...change, warnings: [...notices.map(capitalised), ...(change.warnings ?? [])] };
  });
