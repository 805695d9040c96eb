// The itemised price, and the line that says what state the order is in.

import { html, nothing } from 'lit-html';

import type { Line, Quote } from '../../../sdk/engine/types';
import { type Localiser, isStringKey } from '../text/localiser';
import type { Context } from './context';
import { type View, icon, technicalDetails } from './controls';

const RATE_DECIMALS = 6;

/** How the amount came about. */
function calculation(locale: Localiser, { kind, quantity, rate }: Line, quote: Quote): string {
  if (rate === undefined) return '';
  const price = locale.money(rate, quote, RATE_DECIMALS);
  if (kind === 'minimum') return locale.text('toMinimum', { rate: price });
  if (quantity === undefined || kind === 'setup') return '';
  if (kind === 'discount' || kind === 'tax') {
    const share = locale.number(rate / 100, { style: 'percent', maximumFractionDigits: 3 });
    return locale.text('byShare', { rate: share, quantity: locale.money(quantity, quote) });
  }
  const key = kind === 'material' ? 'byArea' : kind === 'cut' || kind === 'engrave' ? 'byLength' : 'byCount';
  return locale.text(key, { quantity, rate: price });
}

/** While the next price is found, the last one's rows hold their place, without a figure. */
export function priceView({ store: { status, lastQuote: quote }, locale }: Context): View {
  if (!quote || (status.state !== 'priced' && status.state !== 'working')) return nothing;
  const isPending = status.state === 'working';
  const amount = (value: number) => (isPending ? html`<span class="pending"></span>` : locale.money(value, quote));
  const row = (line: Line) => {
    const key = `line_${line.kind}`;
    return html`<tr part="line">
      <th scope="row">${isStringKey(key) ? locale.text(key) : line.label} <small>${isPending ? '' : calculation(locale, line, quote)}</small></th>
      <td>${amount(line.amount)}</td>
    </tr>`;
  };
  return html`<table part="price" aria-label=${locale.text('price')} aria-busy=${isPending}>
    <tbody>${quote.lines.map(row)}</tbody>
    <tfoot><tr part="total"><th scope="row">${locale.text('total')}</th><td>${amount(quote.total)}</td></tr></tfoot>
  </table>`;
}

const TONES = {
  progress: { classes: 'hint', symbol: nothing },
  done: { classes: 'hint done', symbol: icon('check') },
  error: { classes: 'note error', symbol: icon('warning') },
} as const;

function statusLine({
  store: { status },
  locale,
  wasSubmitBlocked,
}: Context): [text: string, tone?: keyof typeof TONES] {
  if (wasSubmitBlocked) return [locale.text('badForm'), 'error'];
  if (status.state === 'empty') return [''];
  if (status.state === 'working') return [locale.text(status.share === undefined ? 'loading' : 'working'), 'progress'];
  if (status.state !== 'priced') return [status.message(locale), 'error'];
  const { quote } = status;
  return [locale.text('priced', { total: locale.money(quote.total, quote), count: quote.parts }), 'done'];
}

export function statusView(context: Context): View {
  const { store, locale, retry, focusChooser } = context;
  const { status } = store;
  const [text, tone] = statusLine(context);
  const { classes = '', symbol } = tone ? TONES[tone] : {};
  const onRetry = () => {
    // The button is about to go.
    focusChooser();
    retry();
  };
  // A file's cause is shown with that file, and an unplaced part's has been put in other words.
  const cause = 'cause' in status && status.kind !== 'file' && status.kind !== 'unplaced' ? status.cause : undefined;
  return html`<div class="status ${text ? '' : 'is-silent'}" part="status" tabindex="-1">
    ${status.state === 'working' ? html`<progress part="progress" aria-label=${text} value=${status.share ?? nothing}></progress>` : nothing}
    <p class=${classes} role="status">${symbol}<span>${text}</span></p>
    ${technicalDetails(locale, cause ? [cause] : [])}
    ${status.state === 'failed' ? html`<button type="button" part="button" @click=${onRetry}>${locale.text('retry')}</button>` : nothing}
  </div>`;
}
