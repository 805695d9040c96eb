// The form that stands in place of the nest while a job has no stock.

import { type TemplateResult, html } from 'lit';

import type { Option } from '../../shared/controls';
import { addStock, resized } from '../edits/stock';
import type { Store } from '../store/store';
import { selectField } from '../ui/controls';
import { lengthField, lengthParser, onSubmit, readForm } from '../ui/fields';
import type { Ruler } from '../ui/lengths';
import { sizeNamed, sizeOptions } from './common-sizes';

export function stockQuestion(store: Store, ruler: Ruler): TemplateResult {
  const add = (width?: number, length?: number) => store.edit(addStock([resized({ id: 'sheet' }, width, length)]));
  const submit = (form: HTMLFormElement) => {
    const size = readForm(form, {
      width: lengthParser(ruler, { ifEmpty: 'Give the width of the roll or sheet.' }),
      length: lengthParser(ruler),
    });
    if (size) void add(size.width, size.length);
  };
  const sizes: Option<string>[] = [['', 'Choose…'], ...sizeOptions(ruler, true)];
  return html`<form class="question" novalidate @submit=${onSubmit(submit)}>
    <h2>What will you cut these from?</h2>
    <p>Give a roll’s width, or a sheet’s width and length. You can also drop a saved remnant.</p>
    <div class="fields">
      ${lengthField({ name: 'width', label: 'Width' }, ruler)}
      ${lengthField({ name: 'length', label: 'Length', placeholder: 'Roll' }, ruler)}
      ${selectField('Or a common size', sizes, '', (name) => add(...sizeNamed(name)))}
    </div>
    <button class="primary">Nest</button>
  </form>`;
}
