// The distances and the turning that hold for all parts, and the unit in which lengths are shown.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Units } from '../../../sdk/engine/types';
import { type ShownNest, hasParts, rulerOf } from '../state';
import type { Store } from '../store';
import { type Option, selectField } from './controls';
import { lengthField, lengthReader } from './fields';
import { allTurning } from './turning';

const UNITS: Option<Units>[] = [
  ['mm', 'Millimetres'],
  ['cm', 'Centimetres'],
  ['m', 'Metres'],
  ['in', 'Inches'],
];

export function rulesPanel(store: Store, nest: ShownNest): TemplateResult {
  const { job, shapes } = nest;
  const ruler = rulerOf(store.state);
  const spacing = (name: 'gap' | 'margin', label: string, title: string) =>
    lengthField(
      { label, title, placeholder: '0' },
      ruler,
      job[name] * shapes.millimetresPerUnit,
      lengthReader(ruler, { mayBeZero: true }),
      (value = 0) => store.changeRules(`Change ${name}`, { [name]: value }),
    );
  return html`<section>
    <h2>Rules</h2>
    <div class="fields">
      ${spacing('gap', 'Gap', 'The least distance between two parts')}
      ${spacing('margin', 'Margin', 'The least distance from a part to the edge of the stock')}
      ${hasParts(job) ? allTurning(store, nest) : nothing}
      ${selectField('Measure in', UNITS, ruler.unit, (units) => store.setUnits(units))}
    </div>
  </section>`;
}
