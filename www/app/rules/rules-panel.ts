// The spacing and the orientations that hold for all parts, and the unit in which lengths are shown.

import { type TemplateResult, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';

import { commonValue } from '../../shared/roles';
import { setUnits } from '../edits/choices';
import { setCommonLine, setMirror, setPriorityFirst, setRotations, setSpacing } from '../edits/rules';
import { setTilt } from '../edits/tilt';
import { NAMED_ROTATIONS, ROTATION_OPTIONS, nameOfRotations } from '../parts/rotations';
import { tiltField } from '../parts/tilt-field';
import { hasParts } from '../project/job';
import { checkbox, selectField } from '../ui/controls';
import { lengthField, lengthParser } from '../ui/fields';
import { UNIT_OPTIONS } from '../ui/lengths';
import { ProjectPanel } from '../ui/panel';
import { sidePanelStyles } from '../ui/styles';

@customElement('rules-panel')
export class RulesPanel extends ProjectPanel {
  static override styles = sidePanelStyles;

  protected override render(): TemplateResult {
    return html`<h2>Rules</h2>
      <div class="fields">
        ${this.#spacing('gap', 'Gap', 'The least distance between two parts')}
        ${this.#spacing('margin', 'Margin', 'The least distance from a part to the edge of the stock')}
        ${this.#ownSpacing()} ${this.#commonLine()} ${hasParts(this.open.job) ? this.#orientations() : nothing} ${this.#priority()}
        ${selectField('Measure in', UNIT_OPTIONS, this.ruler.unit, (units) => this.store.edit(setUnits(units)))}
      </div>`;
  }

  #spacing(name: 'gap' | 'margin', label: string, title: string): TemplateResult {
    const { ruler, open } = this;
    const millimetres = open.job[name] * open.shapes.millimetresPerUnit;
    const apply = (value = 0) => this.store.edit(setSpacing(name, value));
    return lengthField(
      { label, title, placeholder: '0' },
      ruler,
      millimetres,
      lengthParser(ruler, { mayBeZero: true }),
      apply,
    );
  }

  #ownSpacing(): unknown {
    const hasOwn = this.open.job.stock.some(({ gap, margin }) => (gap ?? margin) !== undefined);
    return hasOwn ? html`<p class="hint wide">Stock that has its own gap or margin keeps it.</p>` : nothing;
  }

  #commonLine(): TemplateResult {
    const { ruler, open } = this;
    const { common_line: kerf, gap, stock } = open.job;
    const title = 'The width of the cut. Parts may lie exactly so far apart along an edge, which is then cut once.';
    const field = lengthField(
      { label: 'Shared cuts: kerf', title, placeholder: 'none' },
      ruler,
      kerf && kerf * open.shapes.millimetresPerUnit,
      lengthParser(ruler, { mayBeZero: true }),
      (value = 0) => this.store.edit(setCommonLine(value)),
    );
    if (kerf === undefined) return field;
    const hint =
      stock.length > 0 && stock.every(({ guillotine }) => guillotine)
        ? 'This does not apply to sawn stock, where the gap is the kerf.'
        : gap < kerf
          ? 'No parts lie nearer than the kerf, though the gap is less.'
          : 'Parts that share cuts form blocks. The gap holds between blocks.';
    return html`${field}<p class="hint wide">${hint}</p>`;
  }

  #priority(): unknown {
    const { parts, priority_first: isFirst = false } = this.open.job;
    if (!isFirst && !parts.some(({ priority }) => priority)) return nothing;
    const onChange = (isOn: boolean) => this.store.edit(setPriorityFirst(isOn));
    return checkbox('Higher priorities first, even if it takes more stock', isFirst, onChange);
  }

  #tilt(): unknown {
    const tilts = this.open.job.parts.filter(({ rotations }) => rotations !== 'free').map(({ tilt = 0 }) => tilt);
    if (tilts.length === 0) return nothing;
    const tilt = commonValue(tilts);
    const options = { label: 'Tilt', placeholder: tilt === undefined ? 'Each its own' : '0' };
    const field = tiltField(options, tilt === 0 ? undefined : tilt, (tilt) => this.store.edit(setTilt(tilt)));
    return html`<div class="wide">${field}</div>`;
  }

  #orientations(): TemplateResult {
    const { parts } = this.open.job;
    const { source, edits } = this.open.project;
    const name = commonValue(parts.map(({ rotations }) => nameOfRotations(rotations)));
    const isEdited = edits.parts.some(({ rotations }) => rotations);
    const isMixed = name === undefined && (isEdited || edits.added.length > 0);
    const options = [...ROTATION_OPTIONS];
    if (source.files.length > 0 && (!name || isEdited || source.settings.rotations))
      options.unshift(['', 'As in the files']);
    if (isMixed) options.unshift(['own', 'Each its own']);
    const onRotations = (name: string) => this.store.edit(setRotations(NAMED_ROTATIONS.get(name)));
    const isMirrored = commonValue(parts.map(({ mirror }) => mirror));
    return html`${selectField('Rotations', options, name ?? (isMixed ? 'own' : ''), onRotations)} ${this.#tilt()}
      ${checkbox('Parts may be mirrored', isMirrored, (mirror) => this.store.edit(setMirror(mirror)))}`;
  }
}
