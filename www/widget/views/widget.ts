// The widget as a whole: the drawings on one side; the material, the nest and the price on the other.

import { type TemplateResult, html, nothing } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';
import { repeat } from 'lit-html/directives/repeat.js';

import type { Context } from './context';
import { type View, icon } from './controls';
import { drawingView } from './drawing';
import { materialView } from './material';
import { nestView } from './nest';
import { priceView, statusView } from './price';

function chooser({ store, words, addFiles }: Context): View {
  const isFirst = store.drawings.length === 0;
  const onChange = (event: Event) => {
    const input = event.target as HTMLInputElement;
    addFiles([...(input.files ?? [])]);
    // So that a file which was removed can be chosen again.
    input.value = '';
  };
  // No `accept`: formats are told by content, and phones bar files of a type that they do not know, such as DXF.
  return html`<label class="chooser" part="drop-zone">
      ${icon(isFirst ? 'upload' : 'plus')}
      <input type="file" multiple @change=${onChange} />
      <span class="choose" part="choose">${words.say(isFirst ? 'choose' : 'chooseMore')}</span>
      <span class="drop">${words.say('drop')}</span>
    </label>
    <div role="alert">
      ${store.rejections.map((message) => html`<p class="note warning" part="notice">${icon('warning')}<span>${message(words)}</span></p>`)}
    </div>
    <p class="privacy" part="privacy">${icon('lock')}<span>${words.say('privacy')}</span></p>`;
}

function onDrag({ isDisabled, addFiles }: Context, event: DragEvent): void {
  const { dataTransfer, type } = event;
  if (!dataTransfer?.types.includes('Files')) return;
  // Even when disabled: the browser would open the file in place of the customer's form.
  event.preventDefault();
  dataTransfer.dropEffect = isDisabled ? 'none' : 'copy';
  (event.currentTarget as Element).toggleAttribute('data-dragging', !isDisabled && type === 'dragover');
  if (type === 'drop' && !isDisabled) addFiles([...dataTransfer.files]);
}

export function widgetView(context: Context): TemplateResult {
  const { store, words } = context;
  const { drawings, nest, shapes, status } = store;
  const drag = (event: DragEvent) => onDrag(context, event);
  const unplaced = 'unplaced' in status ? status.unplaced : undefined;
  // Progress comes many times a second, and changes none of what may be long lists and large pictures.
  const lists = guard([words, shapes, 'share' in status || status, ...drawings.map((one) => one.showsAllParts)], () =>
    // `repeat` leaves a comment behind for each item that it removes, until the list itself goes.
    drawings.length === 0
      ? nothing
      : repeat(
          drawings,
          (drawing) => drawing,
          (drawing) => drawingView(context, drawing, unplaced),
        ),
  );
  return html`<div class="frame" part="frame" @dragenter=${drag} @dragover=${drag} @dragleave=${drag} @drop=${drag}>
    <fieldset class="widget ${drawings.length === 0 ? 'is-empty' : ''}" role="none" ?disabled=${context.isDisabled}>
      <div class="column" role="group" aria-label=${words.say('drawings')} part="drawings">${lists}${chooser(context)}</div>
      <div class="column summary" part="summary">
        ${materialView(context)}
        <div class="nest ${status.state}" part="nest" role="group" aria-label=${words.say('nest')} ?hidden=${!nest && status.state !== 'working'}>
          ${guard([nest, words], () => (nest ? nestView(words, nest) : nothing))}
        </div>
        ${priceView(context)}${statusView(context)}
      </div>
    </fieldset>
  </div>`;
}
