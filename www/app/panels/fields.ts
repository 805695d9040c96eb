// Fields for typed numbers and lengths, which say what is wrong beneath themselves.

import { type TemplateResult, html, nothing } from 'lit-html';

import { yieldToEventLoop } from '../../../sdk/engine/chunks';
import { editable, parseNumber } from '../format';
import { type Ruler, parseLength } from '../lengths';

/** The core's limit. */
const MOST_COPIES = 1e6;
const MOST_MILLIMETRES = 1e9;

/** A number, nothing for an empty field, or what is wrong with the text. */
export type Reader = (text: string) => number | undefined | string;

export const lengthReader =
  ({ unit }: Ruler, { mayBeZero = false, ifEmpty }: { mayBeZero?: boolean; ifEmpty?: string } = {}): Reader =>
  (text) => {
    const value = text === '' ? ifEmpty : parseLength(text, unit);
    if (typeof value !== 'number') return value;
    if (value > MOST_MILLIMETRES) return 'That is past the limit of 1,000 km.';
    return value === 0 && !mayBeZero ? 'Give a length above 0.' : value;
  };

export const numberReader =
  (wanted: string, holds: (value: number) => boolean = () => true, isRequired = false): Reader =>
  (text) => {
    if (text === '' && !isRequired) return undefined;
    const value = parseNumber(text);
    return Number.isFinite(value) && holds(value) ? value : `Type ${wanted}.`;
  };

export const countReader = (least: number, most = MOST_COPIES, isRequired = false): Reader =>
  numberReader(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
    isRequired,
  );

export function complain(input: HTMLInputElement, words: string): void {
  input.setCustomValidity(words);
  input.ariaInvalid = String(words !== '');
  const place = input.closest('.field')?.querySelector('.complaint');
  if (place) place.textContent = words;
}

/** The numbers of a form's fields, by name; nothing if any is wrong, and the first such gets the focus. */
export function readForm<Name extends string>(
  form: HTMLFormElement,
  readers: Record<Name, Reader>,
): Partial<Record<Name, number>> | undefined {
  const values: Partial<Record<string, number>> = {};
  for (const [name, read] of Object.entries<Reader>(readers)) {
    const input = form.elements.namedItem(name) as HTMLInputElement;
    const value = read(input.value.trim());
    complain(input, typeof value === 'string' ? value : '');
    if (typeof value !== 'string') values[name] = value;
  }
  const wrong = form.querySelector<HTMLElement>('[aria-invalid=true]');
  wrong?.focus();
  return wrong ? undefined : values;
}

export interface Field {
  label: string;
  /** For a field whose meaning shows in its place. */
  isLabelHidden?: boolean;
  name?: string;
  unit?: string;
  title?: string;
  text?: string;
  placeholder?: string;
  /** A phone's number pad has no slash. */
  needsLetters?: boolean;
  /** Gives what is wrong with the text, or else takes it. Without it the field waits for its form. */
  take?: (text: string) => string | Promise<void>;
}

/** Whether the user has typed something there that has not been taken. */
export const isBeingTyped = (target: EventTarget | null): boolean =>
  target instanceof HTMLInputElement &&
  ['text', 'search'].includes(target.type) &&
  target.value !== (target.dataset.text ?? '');

let fieldCount = 0;

export function field({
  label,
  isLabelHidden,
  name,
  unit,
  title,
  text = '',
  placeholder = '',
  needsLetters,
  take,
}: Field): TemplateResult {
  const onChange = async (event: Event) => {
    const input = event.target as HTMLInputElement;
    const typed = input.value;
    const outcome = take?.(typed.trim());
    if (typeof outcome === 'string') {
      complain(input, outcome);
      return;
    }
    await outcome;
    // After the redraw, it shows what was understood, or what still holds if the change was refused.
    await yieldToEventLoop();
    if (take && input.value === typed) input.value = input.dataset.text ?? '';
  };
  const onFocus = (event: Event) => {
    const input = event.target as HTMLInputElement;
    const complaint = input.closest('.field')?.querySelector('.complaint');
    if (complaint && !complaint.id)
      input.setAttribute('aria-describedby', (complaint.id = `complaint-${++fieldCount}`));
  };
  const onKey = (event: KeyboardEvent) => {
    const input = event.target as HTMLInputElement;
    if (event.key !== 'Escape' || !take) return;
    input.value = input.dataset.text ?? '';
    complain(input, '');
  };
  return html`<div class="field" title=${title ?? nothing}>
    <label>
      <span class=${isLabelHidden ? 'unseen' : ''}>${label}</span>
      <input name=${name ?? nothing} inputmode=${needsLetters ? 'text' : 'decimal'} autocomplete="off" spellcheck="false" placeholder=${placeholder}
        data-text=${text} .value=${text} @focus=${onFocus} @keydown=${onKey} @change=${onChange}
        @input=${(event: Event) => complain(event.target as HTMLInputElement, '')} />
      ${unit === undefined ? nothing : html`<i>${unit}</i>`}
    </label>
    <small class="complaint" aria-live="polite"></small>
  </div>`;
}

type Apply = (value: number | undefined) => Promise<void>;

const taking = (read: Reader, apply: Apply) => (text: string) => {
  const value = read(text);
  return typeof value === 'string' ? value : apply(value);
};

export const numberField = (looks: Field, value: number | undefined, read: Reader, apply: Apply): TemplateResult =>
  field({ ...looks, text: editable(value), take: taking(read, apply) });

/** In millimetres, both ways. */
export function lengthField(looks: Field, ruler: Ruler, value?: number, read?: Reader, apply?: Apply): TemplateResult {
  const take = read && apply && taking(read, apply);
  return field({ ...looks, unit: ruler.unit, needsLetters: ruler.unit === 'in', text: ruler.typed(value), take });
}

/** A handler that keeps the browser from sending the form. */
export const onSubmit = (use: (form: HTMLFormElement) => unknown) => (event: SubmitEvent) => {
  event.preventDefault();
  use(event.target as HTMLFormElement);
};
