// Every layout at a glance: how often it is cut, its use and its cost.

import { type TemplateResult, html, nothing } from 'lit-html';

import type { Layout } from '../../../sdk/engine/types';
import { amount, counted, percent } from '../format';
import type { ShownNest } from '../state';
import { tally } from '../tally';

const MOST_CARDS = 40;

export function sheetsStrip(
  { job, shapes, solution }: ShownNest,
  show: (layout: number) => void,
): TemplateResult | typeof nothing {
  if (!solution?.layouts.length || shapes.goal === 'length') return nothing;
  const { densities } = tally(shapes, solution);
  const card = ({ stock, repeat, placements }: Layout, index: number) => {
    const cost = job.stock.find(({ id }) => id === stock)?.cost;
    const density = densities[index] ?? 0;
    const facts = [
      `${counted(placements.length, 'part')}${repeat > 1 ? ' each' : ''}`,
      cost !== undefined && `cost ${amount(cost * repeat)}`,
    ];
    return html`<li><button title="Show this sheet" @click=${() => show(index)}>
      <strong>${amount(repeat)} × ${stock}</strong> <b>${percent(density)}</b>
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true"><rect width=${density} height="1" /></svg>
      <span>${facts.filter(Boolean).join(' · ')}</span>
    </button></li>`;
  };
  const more = solution.layouts.length - MOST_CARDS;
  return html`<ol class="sheets" aria-label="Sheets">
    ${solution.layouts.slice(0, MOST_CARDS).map(card)}
    ${more > 0 ? html`<li class="hint">And ${amount(more)} more. The report lists them all.</li>` : nothing}
  </ol>`;
}
