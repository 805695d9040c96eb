// Selects, checkboxes and icon buttons.

import { type TemplateResult, html } from 'lit';

import { yieldToEventLoop } from '../../../sdk/engine/chunks';
import type { Option } from '../../shared/controls';
import { type Icon, icon } from './icons';

/**
 * A control keeps the user's input while the change is worked out. This resolves once that is over and rendered;
 * the control must then be set to its rendered value, so that a refused input springs back.
 */
export async function afterRender(change: unknown): Promise<void> {
  await change;
  await yieldToEventLoop();
}

export function select<Value extends string>(
  label: string,
  options: Option<Value>[],
  chosen: Value,
  onChange: (value: Value) => unknown,
): TemplateResult {
  const change = async ({ target }: Event) => {
    const control = target as HTMLSelectElement;
    const { value } = control;
    await afterRender(onChange(value as Value));
    if (control.value === value) control.value = control.dataset.value ?? '';
  };
  return html`<select aria-label=${label} data-value=${chosen} @change=${change}>
    ${options.map(([value, text]) => html`<option value=${value} .selected=${value === chosen}>${text}</option>`)}
  </select>`;
}

export function selectField<Value extends string>(...args: Parameters<typeof select<Value>>): TemplateResult {
  return html`<label class="field wide"><span>${args[0]}</span>${select(...args)}</label>`;
}

/** `undefined` is neither on nor off. */
export function checkbox(
  label: string,
  isOn: boolean | undefined,
  onChange: (isOn: boolean) => unknown,
): TemplateResult {
  const change = async ({ target }: Event) => {
    const control = target as HTMLInputElement;
    const { checked, dataset } = control;
    await afterRender(onChange(checked));
    if (control.checked !== checked) return;
    control.checked = dataset.value === 'true';
    control.indeterminate = dataset.value === 'mixed';
  };
  return html`<label class="check">
    <input type="checkbox" data-value=${isOn ?? 'mixed'} .checked=${isOn ?? false} .indeterminate=${isOn === undefined}
      @change=${change} />
    ${label}
  </label>`;
}

/** Not `disabled` when it is off, which would take the keyboard's focus away. */
export function iconButton(name: Icon, label: string, onClick: () => unknown, isOff = false): TemplateResult {
  return html`<button type="button" class="quiet square" aria-label=${label} title=${label} aria-disabled=${isOff}
    @click=${() => isOff || onClick()}>${icon(name)}</button>`;
}

export const linkButton = (label: string, onClick: () => unknown): TemplateResult =>
  html`<button class="link" @click=${onClick}>${label}</button>`;
