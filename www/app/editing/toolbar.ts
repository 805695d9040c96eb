// The buttons for the selected part, and for the layout as a whole.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { DragController } from '../../view/drag-controller';
import type { NestView } from '../../view/nest-view';
import { counted } from '../format';
import { iconButton, menu } from '../panels/controls';
import { type ShownNest, isBusy } from '../state';
import type { Store } from '../store';

export const KEYS = [
  ['N, P', 'select the next or the previous part'],
  ['Arrows', 'move it, finely with Shift; without a part, pan'],
  ['R', 'turn it, the other way with Shift'],
  ['Comma, full stop', 'turn it by one degree, if it may take any angle'],
  ['F', 'flip it'],
  ['S', 'take it to the next sheet'],
  ['Enter', 'put it down, or else pin or unpin it'],
  ['Escape', 'put it back, or else deselect it'],
  ['Plus, minus, 0', 'zoom in, zoom out, fit'],
] as const;

const keyList = html`<dl class="keys">
    ${KEYS.map(
      ([keys, effect]) =>
        html`<dt>${keys}</dt>
          <dd>${effect}</dd>`,
    )}
  </dl>
  <p class="hint">They work once the nest has the focus. To pan over parts, drag with Shift or with two fingers.</p>`;

/** Not `disabled` when it is off, which would take the keyboard's focus away. */
const tool = (label: string, title: string, onClick: () => unknown, isOff: boolean) =>
  html`<button class="quiet" title=${title} aria-disabled=${isOff} @click=${() => isOff || onClick()}>
    ${label}
  </button>`;

export function toolbar(
  store: Store,
  view: NestView,
  hand: DragController,
  { job, faults }: ShownNest,
): TemplateResult {
  const [isRunning, { selected }, pins] = [isBusy(store.state), view, job.pinned?.length ?? 0];
  const part = selected && job.parts.find(({ id }) => id === selected.placement.part);
  const isPinned = Boolean(selected && view.picture?.pinned.has(selected.placement));
  const isLoose = part !== undefined && !isPinned && !isRunning;
  const canTurn = isLoose && (part.rotations === 'free' || part.rotations.length > 1);
  const once = (action: () => void) => () => {
    action();
    hand.release();
  };
  const togglePin = () => view.selected && store.togglePin(view.selected.layout, view.selected.placement);
  return html`<div class="part-tools" role="group" aria-label="Selected part">
      ${iconButton(
        'turnLeft',
        'Turn left',
        once(() => hand.turn(1)),
        !canTurn,
      )}
      ${iconButton(
        'turnRight',
        'Turn right',
        once(() => hand.turn(-1)),
        !canTurn,
      )}
      ${iconButton(
        'flip',
        'Flip',
        once(() => hand.flip()),
        !(isLoose && part.mirror),
      )}
      ${tool(isPinned ? 'Unpin' : 'Pin', 'A pinned part stays put in every edit and run', togglePin, !part || isRunning)}
    </div>
    ${
      pins === 0
        ? nothing
        : [
            tool(`Unpin ${counted(pins, 'part')}`, 'Take out all pins', () => store.unpinAll(), isRunning),
            tool(
              'Nest the rest',
              'Nest all other parts afresh around the pinned ones',
              () => store.nestAgain(),
              isRunning,
            ),
          ]
    }
    ${tool('Tighten', 'Close the gaps and keep the arrangement', () => store.tighten(), isRunning || faults.length > 0)}
    <div class="key-help">${menu('editing-keys', 'Keys', keyList)}</div>`;
}
