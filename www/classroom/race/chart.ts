// The chart of each method's density over time.

import { type TemplateResult, html, svg } from 'lit-html';
import uPlot from 'uplot';

import { type Run, bestAt } from './runs';

/** Each of the style sheet's `--curve-N` colours has its own dashes. */
const DASHES = [[], [9, 5], [2, 4], [12, 4, 2, 4], [5, 5], [18, 5], [2, 9], [9, 4, 2, 4, 2, 4]];

export const curveKey = (index: number): TemplateResult =>
  html`<svg class="curve-key" viewBox="0 0 32 8" aria-hidden="true">
    ${svg`<path d="M0 4H32" style="stroke: var(--curve-${index % DASHES.length})" stroke-dasharray=${DASHES[index % DASHES.length]?.join() ?? ''} />`}
  </svg>`;

export class DensityChart {
  readonly element = Object.assign(document.createElement('div'), {
    className: 'chart',
    role: 'img',
    ariaLabel: 'The density of each method over time. The table has the figures.',
  });
  #plot: uPlot | undefined;
  #runs: Run[] = [];
  #span = 1;

  constructor(signal: AbortSignal) {
    const sizes = new ResizeObserver(() => this.#plot?.setSize(this.#size()));
    sizes.observe(this.element);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw(false, true), {
      signal,
    });
    signal.addEventListener('abort', () => {
      sizes.disconnect();
      this.#plot?.destroy();
    });
  }

  /** Up to `until`, on an axis that is `span` seconds long. A method that has ended keeps its density. */
  show(runs: Run[], span: number, until: number): void {
    if (runs !== this.#runs) {
      this.#plot?.destroy();
      this.#plot = new uPlot(this.#options(runs), [[]], this.element);
      this.#runs = runs;
    }
    this.#span = span;
    const events = runs.flatMap(({ improvements, seconds }) => [
      seconds,
      ...improvements.map((solution) => solution.seconds),
    ]);
    const times = [...new Set([0, until, ...events])]
      .filter((time) => time <= until)
      .sort((first, second) => first - second);
    const curve = (run: Run) =>
      times.map((time) => {
        const best = run.status === 'running' && time > run.seconds ? undefined : bestAt(run, time);
        return best ? 100 * best.density : null;
      });
    this.#plot?.setData([times, ...runs.map(curve)]);
  }

  #size(): { width: number; height: number } {
    return { width: this.element.clientWidth || 300, height: this.element.clientHeight || 200 };
  }

  #options(runs: Run[]): uPlot.Options {
    const style = getComputedStyle(document.body);
    const colour = (name: string) => () => style.getPropertyValue(name);
    const fontSize = Math.round(0.9 * parseFloat(style.fontSize));
    const axis = (unit: string, size: number): uPlot.Axis => ({
      stroke: colour('--quiet'),
      font: `${fontSize}px ${style.fontFamily}`,
      size: size * fontSize,
      grid: { stroke: colour('--line'), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => `${tick}${unit}`),
    });
    const series = ({ method }: Run, index: number): uPlot.Series => ({
      label: method,
      stroke: colour(`--curve-${index % DASHES.length}`),
      dash: DASHES[index % DASHES.length]?.map((dash) => dash * devicePixelRatio),
      width: 3,
      points: { show: false },
      paths: uPlot.paths.stepped?.({ align: 1 }),
    });
    // All of the race, so that the axes stand still in a replay. Rough first layouts would flatten the rest.
    const densities = (): uPlot.Range.MinMax => {
      const bests = runs.flatMap((run) => bestAt(run)?.density ?? []);
      const firsts = runs.flatMap(({ improvements }) => improvements[0]?.density ?? []);
      if (bests.length === 0) return [0, 100];
      const lowest = Math.max(Math.min(...firsts), Math.min(...bests) - 0.1);
      return [Math.max(0, Math.floor(100 * lowest - 1)), Math.ceil(100 * Math.max(...bests) + 1)];
    };
    return {
      ...this.#size(),
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: () => [0, this.#span] }, y: { range: densities } },
      axes: [{ ...axis(' s', 2), space: 6 * fontSize }, axis(' %', 4)],
      series: [{}, ...runs.map(series)],
    };
  }
}
