// The choice of a material by its name, then of its thickness.

import { html, nothing } from 'lit-html';

import { nameOf } from '../order/catalogue';
import { type Context, valueOf } from './context';
import { type View, options } from './controls';

export function materialView({ store, words }: Context): View {
  const { offer, material } = store;
  if (!offer || !material) return nothing;
  const named = (name: string) => offer.materials.filter((other) => nameOf(other) === name);
  const names = [...new Set(offer.materials.map(nameOf))];
  const kin = named(nameOf(material));
  const thicknesses = kin.map(({ id, thickness }): [string, string] => {
    const isPlain = thickness !== undefined && kin.filter((other) => other.thickness === thickness).length === 1;
    return [id, isPlain ? words.length(thickness) : id];
  });
  const onName = (event: Event) => {
    const others = named(valueOf(event));
    store.setMaterial((others.find(({ thickness }) => thickness === material.thickness) ?? others[0])?.id);
  };
  return html`<div class="material" part="material">
    <div class="field">
      <label for="material" part="label">${words.say('material')}</label>
      <select id="material" part="select" @change=${onName}>${options(
        names.map((name) => [name, name]),
        nameOf(material),
      )}</select>
    </div>
    <div class="field" ?hidden=${kin.length === 1 && material.thickness === undefined}>
      <label for="thickness" part="label">${words.say('thickness')}</label>
      <select id="thickness" part="select" @change=${(event: Event) => store.setMaterial(valueOf(event))}>${options(thicknesses, material.id)}</select>
    </div>
  </div>`;
}
