// The choice of a material by its name, then of its thickness.

import { html, nothing } from 'lit-html';

import { type Option, options, valueOf } from '../../shared/controls';
import { nameOf } from '../order/catalogue';
import type { Context } from './context';
import type { View } from './controls';

export function materialView({ store, locale }: Context): View {
  const { catalogue, material } = store;
  if (!catalogue || !material) return nothing;
  const named = (name: string) => catalogue.materials.filter((other) => nameOf(other) === name);
  const names = [...new Set(catalogue.materials.map(nameOf))].map((name): Option<string> => [name, name]);
  const variants = named(nameOf(material));
  const thicknesses = variants.map(({ id, thickness }): Option<string> => {
    const isUnique = thickness !== undefined && variants.filter((other) => other.thickness === thickness).length === 1;
    return [id, isUnique ? locale.length(thickness) : id];
  });
  const onName = (event: Event) => {
    const others = named(valueOf(event));
    store.setMaterial((others.find(({ thickness }) => thickness === material.thickness) ?? others[0])?.id);
  };
  return html`<div class="material" part="material">
    <div class="field">
      <label for="material" part="label">${locale.text('material')}</label>
      <select id="material" part="select" @change=${onName}>${options(names, nameOf(material))}</select>
    </div>
    <div class="field" ?hidden=${variants.length === 1 && material.thickness === undefined}>
      <label for="thickness" part="label">${locale.text('thickness')}</label>
      <select id="thickness" part="select" @change=${(event: Event) => store.setMaterial(valueOf(event))}>${options(thicknesses, material.id)}</select>
    </div>
  </div>`;
}
