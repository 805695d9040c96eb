// The lists, boxes, buttons and menus of which the panels are made.

import { type TemplateResult, html } from 'lit-html';
import { live } from 'lit-html/directives/live.js';

import { type Icon, icon } from './icons';

export type Option<Value> = [value: Value, label: string];

/** It always shows `chosen`, so a choice that was refused springs back. */
export function select<Value extends string>(
  label: string,
  options: Option<Value>[],
  chosen: Value,
  onChange: (value: Value) => unknown,
): TemplateResult {
  return html`<select aria-label=${label} @change=${(event: Event) => onChange((event.target as HTMLSelectElement).value as Value)}>
    ${options.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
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
  title = '',
): TemplateResult {
  const onInput = (event: Event) => onChange((event.target as HTMLInputElement).checked);
  return html`<label class="check" title=${title}>
    <input type="checkbox" .checked=${isOn ?? false} .indeterminate=${isOn === undefined} @change=${onInput} />
    ${label}
  </label>`;
}

/** Not `disabled` when it is off, which would take the keyboard's focus away. */
export function iconButton(name: Icon, label: string, onClick: () => unknown, isOff = false): TemplateResult {
  return html`<button type="button" class="quiet square" aria-label=${label} title=${label} aria-disabled=${isOff} @click=${() => isOff || onClick()}>${icon(name)}</button>`;
}

/** Towards the middle of the window from its button. By script, since not every browser has anchors in CSS. */
function place(popover: HTMLElement): void {
  const button = document.querySelector(`[popovertarget="${popover.id}"]`)?.getBoundingClientRect();
  if (!button) return;
  const { clientWidth: width, clientHeight: height } = document.documentElement;
  const [isLow, isRight] = [button.top > height / 2, button.left > width / 2];
  const edge = 6;
  const upright = (isLow ? height - button.top : button.bottom) + edge;
  const sideways = `max(${edge}px, min(${isRight ? width - button.right : button.left}px, 100vw - var(--menu-width) - ${edge}px))`;
  Object.assign(popover.style, {
    inset: 'auto',
    [isLow ? 'bottom' : 'top']: `${upright}px`,
    [isRight ? 'right' : 'left']: sideways,
    maxHeight: `${height - upright - edge}px`,
  });
}

/** A button and the sheet that it opens. A click on a button of the class `item` closes that. */
export function menu(id: string, label: unknown, content: unknown, onOpen?: () => unknown): TemplateResult {
  const onToggle = (event: ToggleEvent) => {
    if (event.newState !== 'open') return;
    place(event.target as HTMLElement);
    onOpen?.();
  };
  const onClick = (event: Event) => {
    if ((event.target as Element).closest('.item')) (event.currentTarget as HTMLElement).hidePopover();
  };
  return html`<button popovertarget=${id}>${label}</button>
    <div id=${id} class="menu" popover @beforetoggle=${onToggle} @click=${onClick}>${content}</div>`;
}

export function item(label: string, onClick: () => unknown, note?: string, isOff = false): TemplateResult {
  return html`<button class="item" ?disabled=${isOff} @click=${onClick}><span>${label}</span> <small>${note}</small></button>`;
}
