// As much of a catalogue as it takes to offer its materials. The engine validates the rest, once it is loaded.

import { messageOf } from '../../../sdk/engine/errors';
import type { Catalogue, Material } from '../../../sdk/engine/types';

const DEFAULT_MAX_PARTS = 10_000;

export interface CatalogueSummary {
  /** As the shop wrote it, so that the engine reads each rate digit for digit. */
  text: string;
  materials: Material[];
  maxParts: number;
}

export const nameOf = (material: Material): string => material.name ?? material.id;

function isMaterial(value: unknown): boolean {
  const { id, name = '', thickness = 0 } = (value ?? {}) as Record<string, unknown>;
  return typeof id === 'string' && typeof name === 'string' && typeof thickness === 'number';
}

export function readCatalogue(text: string): CatalogueSummary {
  let catalogue: Partial<Catalogue> | null;
  try {
    catalogue = JSON.parse(text) as typeof catalogue;
  } catch (error) {
    throw new Error(`the catalogue is not JSON: ${messageOf(error)}`, { cause: error });
  }
  const materials = catalogue?.materials;
  if (!Array.isArray(materials) || materials.length === 0) {
    throw new Error('the catalogue\'s list of "materials" is missing or empty.');
  }
  const bad = materials.findIndex((material) => !isMaterial(material));
  if (bad >= 0) {
    throw new Error(
      `the catalogue's materials[${bad}] needs text as its "id" and "name", and a number as its "thickness".`,
    );
  }
  return { text, materials, maxParts: catalogue?.most_parts ?? DEFAULT_MAX_PARTS };
}
