// The options for the cutter that both the menu and the Export dialog show.

import { type TemplateResult, html } from 'lit';

import type { Units } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { setCutting } from '../edits/choices';
import type { OpenProject } from '../project/project';
import type { Store } from '../store/store';
import { checkbox, selectField } from '../ui/controls';
import { lengthField, lengthParser } from '../ui/fields';
import { Ruler, UNIT_OPTIONS } from '../ui/lengths';
import { type PresetChoice, labelOfPreset, latestPreset, nameOfPreset, presetsOnOffer } from './presets';

/** A cutter's program takes one sheet at a time, so that is set too, unless the user has decided. */
export function choosePreset(store: Store, preset: PresetChoice | undefined): Promise<void> {
  const per_sheet = store.state.open?.project.choices.cutting.per_sheet ?? (preset ? true : undefined);
  return store.edit(setCutting({ preset, per_sheet }));
}

export function presetField(store: Store, { project }: OpenProject): TemplateResult {
  const chosen = latestPreset(project.choices.cutting.preset, store.state.shop);
  const presets = presetsOnOffer(chosen, store.state.shop);
  const options = presets.map((one): Option<string> => [nameOfPreset(one), labelOfPreset(one)]);
  const choose = (name: string) =>
    choosePreset(
      store,
      presets.find((one) => nameOfPreset(one) === name),
    );
  return selectField('Preset', [['', 'Layers and colours as drawn'], ...options], nameOfPreset(chosen ?? ''), choose);
}

export const unitsOptions = (usual: string): Option<Units | 'usual'>[] => [['usual', usual], ...UNIT_OPTIONS];

export function unitsField(store: Store, { project, job }: OpenProject): TemplateResult {
  const { units, preset } = project.choices.cutting;
  const options = unitsOptions(preset ? 'As in the preset' : `Those of the job (${job.units})`);
  return selectField('Units in the files', options, units ?? 'usual', (units) =>
    store.edit(setCutting({ units: units === 'usual' ? undefined : units })),
  );
}

export function kerfField(store: Store, open: OpenProject): TemplateResult {
  const [ruler, { kerf = 0 }] = [Ruler.of(open), open.project.choices.cutting];
  const shared = open.job.common_line;
  if (shared !== undefined)
    return html`<p class="hint">The paths allow for the kerf of the shared cuts, ${ruler.length(shared)}. Set no further
      offset in the cutter's program.</p>`;
  const parse = lengthParser(ruler, { mayBeZero: true });
  const set = (kerf = 0) => store.edit(setCutting({ kerf }));
  return html`${lengthField({ label: 'Kerf', placeholder: '0' }, ruler, kerf, parse, set)}
    <p class="hint">The width of the cut. In cutting files, outlines move out by half of it, and holes in.</p>`;
}

export const partsOnlyCheckbox = (store: Store, { project }: OpenProject): TemplateResult =>
  checkbox('Parts only: no stock or captions', project.choices.cutting.parts_only ?? false, (parts_only) =>
    store.edit(setCutting({ parts_only })),
  );
