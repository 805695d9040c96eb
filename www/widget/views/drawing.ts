// One file: what was noticed in it, its parts with their quantities, and its unit.

import { html, nothing } from 'lit-html';
import { live } from 'lit-html/directives/live.js';

import type {
  DrawingUnit,
  ErrorCode,
  FileReading,
  NoticeKind,
  OrderPart,
  UnplacedPart,
} from '../../../sdk/engine/types';
import { valueOf } from '../../shared/controls';
import type { Drawing } from '../order/drawing';
import { type Localiser, isStringKey } from '../text/localiser';
import type { Strings } from '../text/strings';
import type { Context } from './context';
import { type View, icon, notice, technicalDetails } from './controls';
import { layersView } from './layers';
import { thumbnailView } from './nest';

const UNITS: DrawingUnit[] = ['mm', 'cm', 'm', 'in', 'ft', 'pt', 'px'];
/** The rest of a longer list is behind a button. */
const INITIALLY_SHOWN_PARTS = 30;
/** After these, the customer is unlikely to get something other than they meant. */
const MILD = new Set<NoticeKind>(['left_out', 'layer_ignored', 'layer_engraved', 'tidied', 'other']);

/** The strings for the common reasons to refuse a file. Any other is shown in the reader's own words. */
const REFUSALS: Record<ErrorCode, keyof Strings> = {
  open_outline: 'unusable_open_outline',
  live_text: 'unusable_text',
  bitmap: 'unusable_bitmap',
  unsupported_format: 'unusable_format',
  no_cut_layer: 'unusable_layers',
};

const capitalised = (text: string) => text.replace(/^./, (letter) => letter.toUpperCase());
const located = (place: string | undefined, text: string) => capitalised(place ? `${place}: ${text}` : text);

function noticesView(locale: Localiser, drawing: Drawing, { notices, error }: FileReading): View {
  if (error) {
    const key = error.code ? REFUSALS[error.code] : 'unusable_other';
    const why = locale.text(key, { cause: capitalised(error.cause), remedy: error.remedy });
    return notice('error', html`<strong>${locale.text('unusable')}</strong> ${why}`);
  }
  // One sentence for each kind, however often it was met.
  const sentences = new Map<string, boolean>();
  if (drawing.havePartsChanged) sentences.set(locale.text('partsChanged'), false);
  for (const { kind, message } of notices) {
    const key = `notice_${kind}`;
    sentences.set(locale.text(isStringKey(key) ? key : 'notice_other', { message }), MILD.has(kind));
  }
  const sorted = [...sentences].sort(([, one], [, other]) => Number(one) - Number(other));
  return html`${sorted.map(([text, isMild]) => notice(isMild ? 'info' : 'warning', text))}`;
}

function unitView({ store, locale }: Context, drawing: Drawing, { unit, error }: FileReading): View {
  if (error && !drawing.units) return nothing;
  const chosen = drawing.units ?? (drawing.hasOwnScale ? undefined : unit.name);
  // By click, not change: a click on the unit that was assumed confirms it.
  const choice = (one: DrawingUnit | undefined) =>
    html`<label part="unit ${one === chosen ? 'chosen' : ''}">
      <input type="radio" name="unit of ${drawing.name}" .checked=${live(one === chosen)} @click=${() => store.setUnits(drawing, one)} />
      <span>${locale.text(one ? `unit_${one}` : 'unitOwn')}</span>
    </label>`;
  // A form owns its group of radios. A shadow root would, in Chromium, keep every one that was ever removed from it.
  return html`<form class="units" @submit=${(event: Event) => event.preventDefault()}>
    <span class="hint">${locale.text('unitHint')}</span>
    <div class="segments" role="radiogroup" aria-label=${locale.text('unitOf', { file: drawing.name })}>
      ${drawing.hasOwnScale ? choice(undefined) : nothing}${UNITS.map(choice)}
    </div>
  </form>`;
}

function partView({ store, locale }: Context, drawing: Drawing, part: OrderPart, doesNotFit: boolean): View {
  const quantity = drawing.quantityOf(part);
  const set = (typed: string) => store.setQuantity(drawing, part, typed);
  const named = { part: part.name };
  // The arrow keys do the same in the field, so these stay out of the tab order.
  const stepper = (step: number, label: string) =>
    html`<button type="button" tabindex="-1" aria-label=${label} @click=${() => set(String(Math.max((quantity || 0) + step, 0)))}>${icon(step > 0 ? 'plus' : 'minus')}</button>`;
  return html`<li class="part ${quantity === 0 ? 'is-left-out' : ''}" part="part">
    ${thumbnailView(store.shapes, part.id)}
    <span class="about">
      <bdi>${part.name}</bdi>
      <bdi class="size" part="size">${locale.size(part)}</bdi>
      ${doesNotFit ? html`<strong class="unplaced">${locale.text('doesNotFit')}</strong>` : nothing}
    </span>
    <span class="stepper" part="quantity">
      ${stepper(-1, locale.text('fewer', named))}
      <input type="number" inputmode="numeric" min="0" step="1" aria-label=${locale.text('quantity', named)} aria-invalid=${Number.isNaN(quantity)}
        .value=${live(drawing.quantities.get(part.name) ?? String(part.drawn))} @input=${(event: Event) => set(valueOf(event))} />
      ${stepper(1, locale.text('more', named))}
    </span>
  </li>`;
}

function contents(context: Context, drawing: Drawing, reading: FileReading, unplaced: UnplacedPart[]): View {
  const { store, locale } = context;
  const { parts, notices, error } = reading;
  const unplacedIds = new Set(unplaced.map(({ part }) => part));
  const shown = parts.filter(
    ({ id }, index) => drawing.showsAllParts || index < INITIALLY_SHOWN_PARTS || unplacedIds.has(id),
  );
  const onShowAll = (event: Event) => {
    const card = (event.target as Element).closest('.drawing');
    store.showAllParts(drawing);
    card?.querySelectorAll<HTMLElement>('.stepper input').item(INITIALLY_SHOWN_PARTS).focus();
  };
  const showAll = html`<button type="button" part="button" @click=${onShowAll}>${locale.text('showAll', { count: parts.length })}</button>`;
  const lines = notices.map(({ place, message }) => located(place, message));
  return html`${noticesView(locale, drawing, reading)}${unitView(context, drawing, reading)}
    <ul class="parts" ?hidden=${shown.length === 0}>${shown.map((part) => partView(context, drawing, part, unplacedIds.has(part.id)))}</ul>
    ${shown.length < parts.length ? showAll : nothing}
    ${layersView(context, drawing)}
    ${technicalDetails(locale, error ? [located(error.place, `${error.cause} ${error.remedy}`)] : lines)}`;
}

export function drawingView(context: Context, drawing: Drawing, unplaced: UnplacedPart[] = []): View {
  const { store, locale, focusChooser } = context;
  const { name, reading } = drawing;
  const onRemove = () => {
    focusChooser();
    store.remove(drawing);
  };
  const waiting = store.status.state === 'working' ? html`<p class="hint">${locale.text('reading')}</p>` : nothing;
  return html`<div class="drawing" part="file" role="group" aria-label=${name}>
    <div class="title">
      <bdi part="file-name">${name}</bdi>
      <button type="button" class="link" part="button" aria-label=${locale.text('removeFile', { file: name })} @click=${onRemove}>${locale.text('remove')}</button>
    </div>
    ${reading ? contents(context, drawing, reading, unplaced) : waiting}
  </div>`;
}
