// The itemised price, and the line that says how far the order has got.

import { html, nothing } from 'lit-html';

import type { Line, Quote } from '../../../sdk/engine/types';
import { type Words, isKey } from '../text/localiser';
import type { Context } from './context';
import { type View, icon, technical } from './controls';

const RATE_DECIMALS = 6;

/** How the amount came about. */
function reckoning(words: Words, { kind, quantity, rate }: Line, quote: Quote): string {
  if (rate === undefined) return '';
  const price = words.money(rate, quote, RATE_DECIMALS);
  if (kind === 'minimum') return words.say('toMinimum', { rate: price });
  if (quantity === undefined || kind === 'setup') return '';
  if (kind === 'discount' || kind === 'tax') {
    const share = words.number(rate / 100, { style: 'percent', maximumFractionDigits: 3 });
    return words.say('byShare', { rate: share, quantity: words.money(quantity, quote) });
  }
  const key = kind === 'material' ? 'byArea' : kind === 'cut' || kind === 'engrave' ? 'byLength' : 'byCount';
  return words.say(key, { quantity, rate: price });
}

/** While the next price is found, the last one's rows hold their place, without a figure. */
export function priceView({ store: { status, lastQuote: quote }, words }: Context): View {
  if (!quote || (status.state !== 'priced' && status.state !== 'working')) return nothing;
  const isDue = status.state === 'working';
  const amount = (value: number) => (isDue ? html`<span class="due"></span>` : words.money(value, quote));
  const row = (line: Line) => {
    const key = `line_${line.kind}`;
    return html`<tr part="line">
      <th scope="row">${isKey(key) ? words.say(key) : line.label} <small>${isDue ? '' : reckoning(words, line, quote)}</small></th>
      <td>${amount(line.amount)}</td>
    </tr>`;
  };
  return html`<table part="price" aria-label=${words.say('price')} aria-busy=${isDue}>
    <tbody>${quote.lines.map(row)}</tbody>
    <tfoot><tr part="total"><th scope="row">${words.say('total')}</th><td>${amount(quote.total)}</td></tr></tfoot>
  </table>`;
}

export function statusView({ store: { status }, words, wasHeldBack, retry, focusChooser }: Context): View {
  let [text, look] = ['', ''];
  if (wasHeldBack) {
    [text, look] = [words.say('badForm'), 'note error'];
  } else if (status.state === 'working') {
    [text, look] = [words.say(status.share === undefined ? 'loading' : 'working'), 'hint'];
  } else if (status.state === 'priced') {
    const { quote } = status;
    [text, look] = [words.say('priced', { total: words.money(quote.total, quote), count: quote.parts }), 'hint done'];
  } else if (status.state !== 'empty') {
    [text, look] = [status.message(words), 'note error'];
  }
  const onRetry = () => {
    // The button is about to go.
    focusChooser();
    retry();
  };
  const share = status.state === 'working' ? status.share : undefined;
  // A file's cause is shown with that file, and an unplaced part's has been put in other words.
  const cause = 'cause' in status && status.kind !== 'file' && status.kind !== 'unplaced' ? status.cause : undefined;
  return html`<div class="status ${text ? '' : 'is-silent'}" part="status" tabindex="-1">
    ${
      status.state === 'working'
        ? html`<progress part="progress" aria-label=${text} value=${share ?? nothing}></progress>`
        : nothing
    }
    <p class=${look} role="status">${look === 'note error' ? icon('warning') : look === 'hint done' ? icon('check') : nothing}<span>${text}</span></p>
    ${technical(words, cause ? [cause] : [])}
    ${status.state === 'failed' ? html`<button type="button" part="button" @click=${onRetry}>${words.say('retry')}</button>` : nothing}
  </div>`;
}
