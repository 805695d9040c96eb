// Density over time, as a line of steps. It has no axes to speak of, so a chart library would be most of the page's weight for little.

import { type TemplateResult, html, nothing } from 'lit-html';

import { percent } from '../format';
import type { ShownNest, State } from '../state';

const [WIDTH, HEIGHT] = [200, 40];
/** A smaller gain is not blown up to the full height. */
const LEAST_RANGE = 0.01;

export function densityCurve(
  { progress }: State,
  { curve, shapes, solution }: ShownNest,
): TemplateResult | typeof nothing {
  const [first, last] = [curve[0], curve.at(-1)];
  if (!first || !last) return nothing;
  // The latest point is that of the solution, so this is where the present run began.
  const began = Math.max(0, last[0] - (solution?.seconds ?? 0));
  const now = Math.max(last[0], began + (progress?.seconds ?? 0));
  const end = Math.max(now, progress?.share ? began + progress.seconds / progress.share : 0);
  const densities = curve.map(([, density]) => density);
  const high = Math.max(...densities);
  const range = Math.max(high - Math.min(...densities), LEAST_RANGE);
  const x = (seconds: number) =>
    (end > first[0] ? ((seconds - first[0]) / (end - first[0])) * WIDTH : WIDTH).toFixed(1);
  const y = (density: number) => (2 + ((high - density) / range) * (HEIGHT - 8)).toFixed(1);
  const steps = curve.map(([seconds, density]) => `H${x(seconds)}V${y(density)}`).join('');
  const line = `M0 ${y(first[1])}${steps}H${x(now)}`;
  const span = [...new Set([first, last].map(([, density]) => percent(density)))].join(' to ');
  const name = shapes.goal === 'sheets' ? 'Density to the last cut' : 'Density over time';
  const title = shapes.goal === 'sheets' ? 'Over time. The emptiest sheet counts only as far as it is used.' : nothing;
  return html`<figure class="curve" title=${title}>
    <figcaption>${name}</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" aria-hidden="true">
      <path class="area" d="${line}V${HEIGHT}H0Z" /><path d=${line} />
    </svg>
    <small>${span}</small>
  </figure>`;
}
