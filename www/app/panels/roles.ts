// The controls for a drawing's unit, and for the roles of its layers and colours.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { DrawingSummary, DrawingUnit, FileSettings, LayerFound, Role } from '../../../sdk/engine/types';
import { amount, counted } from '../format';
import { type Option, select, selectField } from './controls';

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

/** A traced picture has a colour for every shape, and nobody sets those one by one. */
const MOST_ROWS = 100;

type Change = (changes: FileSettings) => void;

export function unitControl({ unit }: DrawingSummary, chosen: DrawingUnit | undefined, change: Change): TemplateResult {
  const name = unit.name ? UNITS[unit.name] : `Units of ${amount(unit.millimetres)} mm`;
  const usual = chosen ? 'As in the file' : `${name}, ${unit.assumed ? 'assumed' : 'as stated'}`;
  const options: Option<DrawingUnit | ''>[] = [['', usual], ...(Object.entries(UNITS) as Option<DrawingUnit>[])];
  return html`${selectField('Unit of the drawing', options, chosen ?? '', (unit) => change({ drawing_units: unit || undefined }))}
    ${unit.assumed ? html`<p class="hint doubt">The file states no unit. Check the size under the picture.</p>` : nothing}`;
}

function grouped(found: LayerFound[], by: 'layer' | 'colour'): Map<string, LayerFound[]> {
  const groups = new Map<string, LayerFound[]>();
  for (const entry of found) {
    const key = entry[by];
    if (key !== undefined && !groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}

export function roleControls(
  { layers: found }: DrawingSummary,
  { layers: chosen = {} }: FileSettings,
  change: Change,
): TemplateResult | typeof nothing {
  const layers = grouped(found, 'layer');
  // A colour gets a row only where it tells apart what the layers do not.
  const isMixed = new Map(
    [...layers].map(([name, all]) => [name, all.some(({ colour }) => colour !== all[0]?.colour)]),
  );
  const colours = [...grouped(found, 'colour')].filter(([, all]) =>
    all.some(({ layer }) => layer === undefined || isMixed.get(layer)),
  );
  const row = ([key, all]: [string, LayerFound[]]) => {
    const [role = '', ...others] = new Set(all.map(({ role }) => role));
    const [colour, ...moreColours] = new Set(all.map(({ colour }) => colour));
    const options: Option<Role | ''>[] = others.length > 0 ? [['', 'Mixed'], ...ROLES] : ROLES;
    const onChange = (role: Role | '') => {
      // The latest choice holds for all of its row, so earlier ones for its colours give way.
      const kept = Object.entries(chosen).filter(([old]) => !all.some(({ colour }) => colour === old));
      if (role) change({ layers: Object.fromEntries([...kept, [key, role]]) });
    };
    const count = counted(
      all.reduce((sum, { count }) => sum + count, 0),
      'item',
    );
    return html`<li>
      <svg viewBox="0 0 2 2" aria-hidden="true"><circle cx="1" cy="1" r="1" fill=${(moreColours.length === 0 && colour) || 'none'} /></svg>
      <strong title=${key}>${key}</strong> <span>${count}${all.every(({ hidden }) => hidden) ? ', hidden' : ''}</span>
      ${select(`Role of ${key}`, options, others.length > 0 ? '' : role, onChange)}
    </li>`;
  };
  const rows = [...layers, ...colours];
  if (rows.length === 0) return nothing;
  return html`<div class="heading">
      <h3>Layers and colours</h3>
      <button class="link" ?hidden=${Object.keys(chosen).length === 0} @click=${() => change({ layers: {} })}>Reset roles</button>
    </div>
    <ul class="roles">${rows.slice(0, MOST_ROWS).map(row)}</ul>
    <p class="hint" ?hidden=${rows.length <= MOST_ROWS}>The other ${amount(rows.length - MOST_ROWS)} keep their usual roles.</p>`;
}
