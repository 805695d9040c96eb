// How parts may be turned and mirrored: in words, and as controls.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Part, Rotations } from '../../../sdk/engine/types';
import { amount, editable } from '../format';
import { QUARTER_TURNS } from '../job/edits';
import type { ShownNest } from '../state';
import type { Store } from '../store';
import { type Option, checkbox, selectField } from './controls';
import { field } from './fields';

const TURNS = new Map<string, Rotations>([
  ['No turning', [0]],
  ['Half turns (keeps the grain)', [0, 180]],
  ['Quarter turns', QUARTER_TURNS],
  ['Steps of 45°', [0, 45, 90, 135, 180, 225, 270, 315]],
  ['Any angle', 'free'],
]);
const NAMES = new Map([...TURNS].map(([name, rotations]) => [String(rotations), name]));
const OPTIONS = [...TURNS.keys()].map((name): Option<string> => [name, name]);
const MOST_ANGLES = 3600;

export function turningInWords({ rotations, mirror }: Part): string {
  const listed = () =>
    rotations.length > 3 || rotations === 'free'
      ? `${rotations.length} angles`
      : rotations.map((angle) => `${amount(angle)}°`).join(', ');
  const name = NAMES.get(String(rotations))?.replace(/ \(.*/, '').toLowerCase() ?? listed();
  return mirror ? `${name}, may flip` : name;
}

/** A comma with a space after it parts two angles, as does any comma in a list that has no other marks. */
function parseAngles(text: string): number[] | string {
  const bare = text.replaceAll('°', '').replaceAll('−', '-');
  const angles = (/[;\s]/.test(bare) ? bare.split(/,?[;\s]+/) : bare.split(',')).map((word) =>
    Number(word.replace(',', '.') || NaN),
  );
  if (!angles.every((angle) => Math.abs(angle) <= 360)) return 'Type angles from -360 to 360, such as 0, 30, 180.';
  return angles.length > MOST_ANGLES ? `That is past the limit of ${MOST_ANGLES} angles.` : [...new Set(angles)];
}

export function partTurning(store: Store, { id, rotations, mirror }: Part): TemplateResult {
  const name = NAMES.get(String(rotations));
  const turn = (rotations: Rotations | undefined) => store.changePart('Change rotations', { id, rotations });
  const take = (text: string) => {
    const angles = parseAngles(text);
    return typeof angles === 'string' ? angles : turn(angles);
  };
  const text = rotations === 'free' ? '' : rotations.map(editable).join(', ');
  return html`${selectField('Turning', name ? OPTIONS : [['', 'These angles'], ...OPTIONS], name ?? '', (name) => turn(TURNS.get(name)))}
    ${rotations === 'free' ? nothing : field({ label: 'Angles', unit: '°', needsLetters: true, text, take })}
    ${checkbox('May be flipped over (mirrored)', mirror, (mirror) => store.changePart('Change mirroring', { id, mirror }))}`;
}

export function allTurning(store: Store, { job: { parts }, source, edits }: ShownNest): TemplateResult {
  const first = String(parts[0]?.rotations);
  const name = parts.every(({ rotations }) => String(rotations) === first) ? NAMES.get(first) : undefined;
  const isEdited = edits.parts.some(({ rotations }) => rotations);
  const mixed: Option<string>[] =
    name === undefined && (isEdited || edits.added.length > 0) ? [['own', 'Each its own']] : [];
  const asRead: Option<string>[] =
    source.files.length > 0 && (!name || isEdited || source.settings.rotations) ? [['', 'As in the files']] : [];
  const mirrored = parts.filter((part) => part.mirror).length;
  const isMirrored = mirrored === 0 ? false : mirrored === parts.length || undefined;
  const onTurns = (name: string) => store.changeSettings('Change rotations', { rotations: TURNS.get(name) });
  return html`${selectField('Rotations', [...mixed, ...asRead, ...OPTIONS], name ?? mixed[0]?.[0] ?? '', onTurns)}
    ${checkbox('Parts may be mirrored', isMirrored, (mirror) => store.changeSettings('Change mirroring', { mirror }))}`;
}
