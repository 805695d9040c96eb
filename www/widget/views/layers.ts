// The roles of a drawing's layers and colours.

import { html, nothing } from 'lit-html';

import { type RoleListText, roleList } from '../../shared/role-list';
import type { Drawing } from '../order/drawing';
import type { Localiser } from '../text/localiser';
import type { Context } from './context';
import type { View } from './controls';

/** Not `stock`: the shop's material takes the place of any that is drawn. */
const ROLES = ['cut', 'engrave', 'ignore'] as const;
const MAX_ROWS = 40;

const textOf = (locale: Localiser): RoleListText => ({
  roles: ROLES.map((role) => [role, locale.text(`role_${role}`)]),
  mixed: locale.text('roleMixed'),
  name: ({ key, kind }) => (kind === 'colour' ? locale.text('layerColour', { colour: key }) : key),
  hidden: (layer) => locale.text('layerHidden', { layer }),
  label: (layer) => locale.text('roleOf', { layer }),
  overridden: (colour) => locale.text('roleOverridden', { colour }),
  omitted: (count) => locale.text('layersLeft', { count }),
});

export function layersView({ store, locale }: Context, drawing: Drawing): View {
  const { layers: found, roles: choices } = drawing;
  if (found.every(({ layer, colour }) => layer === undefined && colour === undefined)) return nothing;
  const onUndo = (event: Event) => {
    // The button is about to go.
    (event.target as Element).closest('details')?.querySelector('summary')?.focus();
    store.setRoles(drawing, new Map());
  };
  return html`<details class="layers" part="layers">
    <summary>${locale.text('layers')}</summary>
    ${roleList({ found, choices, text: textOf(locale), maxRows: MAX_ROWS, onChange: (roles) => store.setRoles(drawing, roles) })}
    <button type="button" class="link" part="button" ?hidden=${choices.size === 0} @click=${onUndo}>${locale.text('undoChoices')}</button>
  </details>`;
}
