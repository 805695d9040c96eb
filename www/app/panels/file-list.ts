// The files of a job, and the sizes and grain of the garments in them.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { InputFile } from '../../../sdk/engine/types';
import { chooseFiles } from '../files';
import { amount, counted } from '../format';
import type { ShownNest, Source } from '../state';
import type { Store } from '../store';
import { checkbox, iconButton } from './controls';
import type { DrawingDialog } from './drawing-dialog';
import { countReader, numberField, numberReader } from './fields';
import { icon } from './icons';

/** A longer list starts folded, so that the parts stay in sight. */
const FEW_FILES = 4;

const sizeCounts = ({ drawings }: Source) =>
  new Map(drawings.flatMap(({ sizes }) => sizes.map(({ name, count }) => [name, count])));

export function garmentPanel(store: Store, { source }: ShownNest): TemplateResult | typeof nothing {
  const { drawings, settings } = source;
  const counts = sizeCounts(source);
  const hasGrain = drawings.some((drawing) => drawing.has_grain);
  if (counts.size === 0 && !hasGrain) return nothing;
  const sizeField = ([name, value]: [string, number]) =>
    numberField({ label: `Size ${name}`, placeholder: '0' }, value, countReader(0), (count = 0) =>
      store.changeSettings('Change sizes', (nest) => ({
        sizes: Object.fromEntries(sizeCounts(nest.source).set(name, count)),
      })),
    );
  // Rotations that were set by hand would hide the grain's.
  const onNap = (nap: boolean) => store.changeSettings('Change nap', { nap, rotations: undefined });
  const onTilt = (tilt?: number) => store.changeSettings('Change tilt', { tilt, rotations: undefined });
  const tilt = {
    label: 'Tilt off the grain',
    unit: '°',
    title: 'How far a piece may lie off its grain',
    placeholder: '0',
  };
  return html`<section>
    <h2>Garments</h2>
    <div class="fields three" ?hidden=${counts.size === 0}>${[...counts].map(sizeField)}</div>
    <div class="fields" ?hidden=${!hasGrain}>
      ${numberField(
        tilt,
        settings.tilt,
        numberReader('an angle from 0 to 45', (angle) => angle <= 45),
        onTilt,
      )}
      ${checkbox('Nap: all pieces point one way', settings.nap ?? false, onNap)}
    </div>
  </section>`;
}

export function filesPanel(store: Store, dialog: DrawingDialog, { source }: ShownNest): TemplateResult {
  const kinds = new Map<string, number>();
  for (const name of source.part_files) kinds.set(name, (kinds.get(name) ?? 0) + 1);
  // A saved job keeps its parts even if its files now read otherwise, and then nobody knows which came from which.
  const isCounted = source.part_files.length === source.job.parts.length;
  const row = (file: InputFile) => {
    const { name } = file;
    const drawing = source.drawings.find((other) => other.file === name);
    const isRefused = source.refusals.some((refusal) => refusal.file === name);
    const about = isRefused
      ? html`<span class="bad">could not be read</span>`
      : [
          isCounted ? html`<span>${counted(kinds.get(name) ?? 0, 'shape')}</span>` : nothing,
          drawing?.unit.assumed ? html`<span class="doubt">unit assumed</span>` : nothing,
        ];
    const link = html`<button class="link" aria-label="Layers and unit of ${name}" @click=${() => dialog.open(file)}>Layers and unit</button>`;
    return html`<li>
      ${icon('file')} <strong title=${name}>${name}</strong>
      <p>${about} ${drawing || isRefused ? link : nothing}</p>
      ${iconButton('close', `Remove ${name}`, () => store.removeFile(name))}
    </li>`;
  };
  const list = html`<ul class="files">${source.files.map(row)}</ul>`;
  return html`<section>
    <div class="heading">
      <h2>Files</h2>
      <button @click=${() => chooseFiles((load) => store.addFiles(load))}>${icon('plus')}Add files</button>
    </div>
    ${source.files.length > FEW_FILES ? html`<details><summary>${amount(source.files.length)} files</summary>${list}</details>` : list}
  </section>`;
}
