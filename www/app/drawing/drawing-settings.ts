// The controls for a drawing's unit, and for the roles of its layers and colours.

import { type TemplateResult, html, nothing } from 'lit';

import type { DrawingSummary, DrawingUnit, FileSettings, Role } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { amount, counted } from '../../shared/format';
import { sum } from '../../shared/math';
import { type RoleListText, roleList } from '../../shared/role-list';
import { selectField } from '../ui/controls';

const UNITS: Record<DrawingUnit, string> = {
  mm: 'Millimetres',
  cm: 'Centimetres',
  m: 'Metres',
  in: 'Inches',
  ft: 'Feet',
  pt: 'Points (72 to the inch)',
  px: 'Pixels (96 to the inch)',
};

export const ROLES: Option<Role>[] = [
  ['cut', 'Cut'],
  ['engrave', 'Engrave'],
  ['ignore', 'Ignore'],
  ['stock', 'Stock'],
];

const ROLE_TEXT: RoleListText = {
  roles: ROLES,
  mixed: 'Mixed',
  name: ({ key }) => key,
  detail: ({ entries }) =>
    counted(sum(entries.map(({ count }) => count)), 'item') + (entries.every(({ hidden }) => hidden) ? ', hidden' : ''),
  label: (name) => `Role of ${name}`,
  overridden: (colour) => `The role of ${colour} comes first`,
  omitted: (count) => `The other ${amount(count)} keep their usual roles.`,
};
const MAX_ROLE_ROWS = 100;

type ChangeSettings = (changes: FileSettings) => unknown;

export function unitControl({ unit }: DrawingSummary, own: FileSettings, change: ChangeSettings): TemplateResult {
  const name = unit.name ? UNITS[unit.name] : `Units of ${amount(unit.millimetres)} mm`;
  const usual = own.drawing_units ? 'As in the file' : `${name}, ${unit.assumed ? 'assumed' : 'as stated'}`;
  const options: Option<DrawingUnit | ''>[] = [['', usual], ...(Object.entries(UNITS) as Option<DrawingUnit>[])];
  const onChange = (unit: DrawingUnit | '') => change({ drawing_units: unit || undefined });
  return html`${selectField('Unit of the drawing', options, own.drawing_units ?? '', onChange)}
    <p class="hint doubt" ?hidden=${!unit.assumed}>The file states no unit. Check the size under the picture.</p>`;
}

export function roleControls({ layers: found }: DrawingSummary, own: FileSettings, change: ChangeSettings): unknown {
  if (found.every(({ layer, colour }) => (layer ?? colour) === undefined)) return nothing;
  const choices = new Map(Object.entries(own.layers ?? {}));
  const onChange = (roles: Map<string, Role>) => change({ layers: Object.fromEntries(roles) });
  return html`<div class="heading">
      <h3>Layers and colours</h3>
      <button class="link" ?hidden=${choices.size === 0} @click=${() => change({ layers: {} })}>Reset roles</button>
    </div>
    ${roleList({ found, choices, text: ROLE_TEXT, maxRows: MAX_ROLE_ROWS, onChange })}`;
}
