// Density over time, as a step line. It has no axes, so a chart library would be most of the page's weight for little.

import { css, html, nothing } from 'lit';

import type { Goal } from '../../../sdk/engine/types';
import { percent } from '../../shared/format';
import type { State } from '../store/state';

const [WIDTH, HEIGHT] = [200, 40];
/** A smaller gain is not blown up to the full height. */
const MIN_RANGE = 0.01;

export const curveStyles = css`
  .curve {
    flex: 1 1 8.5rem; max-width: 15rem; white-space: nowrap;
    & svg {
      display: block; width: 100%; height: calc(1.2 * var(--text-figure));
      border-bottom: 1px solid var(--field-line);
    }
    & path { fill: none; stroke: var(--accent); stroke-width: 1.5; vector-effect: non-scaling-stroke; }
    .area { fill: var(--accent); fill-opacity: 0.14; stroke: none; }
    @container (max-width: 42rem) { max-width: none; }
  }
`;

export function densityCurve({ nest, progress }: State, goal: Goal): unknown {
  const [first, last] = [nest?.curve[0], nest?.curve.at(-1)];
  if (!nest || !first || !last) return nothing;
  // The latest point is that of the solution, so this is where the present search began.
  const began = Math.max(0, last[0] - nest.solution.seconds);
  const now = Math.max(last[0], began + (progress?.seconds ?? 0));
  const end = Math.max(now, progress?.share ? began + progress.seconds / progress.share : 0);
  const densities = nest.curve.map(([, density]) => density);
  const high = Math.max(...densities);
  const range = Math.max(high - Math.min(...densities), MIN_RANGE);
  const x = (seconds: number) =>
    (end > first[0] ? ((seconds - first[0]) / (end - first[0])) * WIDTH : WIDTH).toFixed(1);
  const y = (density: number) => (2 + ((high - density) / range) * (HEIGHT - 8)).toFixed(1);
  const steps = nest.curve.map(([seconds, density]) => `H${x(seconds)}V${y(density)}`).join('');
  const line = `M0 ${y(first[1])}${steps}H${x(now)}`;
  const span = [...new Set([first, last].map(([, density]) => percent(density)))].join(' to ');
  const title = goal === 'sheets' ? 'Over time. The shortest layout counts only as far as it is used.' : nothing;
  return html`<figure class="curve" title=${title}>
    <figcaption>${goal === 'sheets' ? 'Density to the last cut' : 'Density over time'}</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" aria-hidden="true">
      <path class="area" d="${line}V${HEIGHT}H0Z" /><path d=${line} />
    </svg>
    <small>${span}</small>
  </figure>`;
}
