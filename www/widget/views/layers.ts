// What is done with each layer and colour of a drawing.

import { html, nothing } from 'lit-html';

import type { LayerFound, Role } from '../../../sdk/engine/types';
import type { Drawing } from '../order/drawing';
import { type Context, valueOf } from './context';
import { type View, options } from './controls';

const ROLES = ['cut', 'engrave', 'ignore'] as const;
/** A traced picture has a colour for every shape, and nobody sets those one by one. */
const MOST_ROWS = 40;

interface Row {
  /** In `OrderFile.layers`. */
  key: string;
  isColour: boolean;
  found: LayerFound[];
}

/** A row for each layer, and one for each colour that tells apart what the layers do not. */
function rowsOf(layers: LayerFound[]): Row[] {
  const rows = (by: 'layer' | 'colour'): Row[] => {
    const groups = new Map<string, Row>();
    for (const entry of layers) {
      const key = entry[by];
      if (key === undefined) continue;
      const row = groups.get(key) ?? { key, isColour: by === 'colour', found: [] };
      groups.set(key, row);
      row.found.push(entry);
    }
    return [...groups.values()];
  };
  const named = rows('layer');
  const plain = new Set(
    named.flatMap(({ found }) => (found.every(({ colour }) => colour === found[0]?.colour) ? found : [])),
  );
  return [...named, ...rows('colour').filter(({ found }) => found.some((entry) => !plain.has(entry)))];
}

function rowView({ store, words }: Context, drawing: Drawing, { key, isColour, found }: Row): View {
  // The shop's material takes the place of any stock that is drawn.
  const roles = new Set(found.map(({ role }) => (role === 'stock' ? 'ignore' : role)));
  const role = drawing.roles.get(key) ?? (roles.size === 1 ? [...roles].join() : '');
  const choices = ROLES.map((role): [string, string] => [role, words.say(`role_${role}`)]);
  if (!role) choices.unshift(['', words.say('roleMixed')]);
  const colours = new Set(found.map(({ colour }) => colour));
  const name = isColour ? words.say('layerColour', { colour: key }) : key;
  const onChange = (event: Event) => {
    // The latest choice holds for all of its row, so earlier ones for its colours give way.
    const kept = [...drawing.roles].filter(([old]) => !colours.has(old));
    store.setRoles(drawing, new Map([...kept, [key, valueOf(event) as Role]]));
  };
  return html`<li part="layer">
    <svg class="swatch" viewBox="0 0 2 2" aria-hidden="true"><rect width="2" height="2" fill=${(colours.size === 1 && found[0]?.colour) || 'none'} /></svg>
    <bdi>${found.every(({ hidden }) => hidden) ? words.say('layerHidden', { layer: name }) : name}</bdi>
    <select part="select" aria-label=${words.say('roleOf', { layer: name })} @change=${onChange}>${options(choices, role)}</select>
  </li>`;
}

export function layersView(context: Context, drawing: Drawing): View {
  const { store, words } = context;
  const rows = rowsOf(drawing.layers);
  if (rows.length === 0) return nothing;
  const onUndo = (event: Event) => {
    // The button is about to go.
    (event.target as Element).closest('details')?.querySelector('summary')?.focus();
    store.setRoles(drawing, new Map());
  };
  return html`<details class="layers" part="layers">
    <summary>${words.say('layers')}</summary>
    <ul>${rows.slice(0, MOST_ROWS).map((row) => rowView(context, drawing, row))}</ul>
    ${rows.length > MOST_ROWS ? html`<p class="hint">${words.say('layersLeft', { count: rows.length - MOST_ROWS })}</p>` : nothing}
    <button type="button" class="link" part="button" ?hidden=${drawing.roles.size === 0} @click=${onUndo}>${words.say('undoChoices')}</button>
  </details>`;
}
