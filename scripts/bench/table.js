// Turns the benchmark's runs into one Markdown table.

const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
const plain = (value) => String(Number(value.toPrecision(7)));
const percent = (share) => `${(100 * share).toFixed(2)} %`;
const milliseconds = (seconds) => `${Math.round(1000 * seconds)} ms`;
const isDensity = (name) => name.endsWith('density');

/** The figures that say something about a job, beside its density. */
function extras({ goal, data, published = {} }) {
  const hasLength = Object.keys(published).some((name) => name.endsWith('length'));
  return [
    goal === 'length' && hasLength && 'length',
    goal === 'sheets' && 'sheets',
    goal === 'sheets' && data.stock.some((stock) => stock.cost !== undefined) && 'cost',
    goal === 'value' && data.parts.some((part) => part.value !== undefined) && 'value',
    'unplaced',
  ].filter(Boolean);
}

/** Means over the seeds. For the goal `value`, `unplaced` counts the parts left out, which its solutions do not list. */
function figuresOf(job, runs) {
  if (runs.some((run) => run.failed || run.skipped)) return undefined;
  const wanted = sum(job.data.parts.map(({ quantity = 1 }) => (quantity === 'unlimited' ? NaN : quantity)));
  const read = (run, name) => (name === 'unplaced' && job.goal === 'value' ? wanted - run.placed : run[name]);
  const entries = ['density', ...extras(job)].map((name) => [name, mean(runs.map((run) => read(run, name)))]);
  return Object.fromEntries(entries.filter(([, value]) => Number.isFinite(value)));
}

function cell({ density, ...others }) {
  const shown = Object.entries(others).filter(([name, value]) => name !== 'unplaced' || value > 0);
  return [percent(density), ...shown.map(([name, value]) => `${name} ${plain(value)}`)].join(', ');
}

/** Densities are averaged and the rest is added up. */
const overall = (name, values) => (isDensity(name) ? mean(values) : sum(values));

const coverage = (count, jobs) => (count < jobs.length ? ` (${count} of ${jobs.length} jobs)` : '');

const WORST = {
  'First layout, latest': [(run) => run.firstSeconds, milliseconds],
  'Time overrun, worst': [(run) => Math.max(0, run.seconds - run.limit), milliseconds],
  'Peak memory': [(run) => run.memoryBytes, (bytes) => `${Math.round(bytes / 1e6)} MB`],
};

function runColumn(jobs, { name, runner, seconds, threads }, results) {
  const runs = results.filter((run) => run.column === name);
  const byJob = jobs.map((job) => runs.filter((run) => run.job === job.name));
  const figures = jobs.map((job, index) => figuresOf(job, byJob[index]));
  const present = figures.filter(Boolean);
  const names = [...new Set(present.flatMap(Object.keys))].filter((figure) => figure !== 'length');
  const totals = Object.fromEntries(
    names.map((figure) => [
      figure,
      overall(
        figure,
        present.map((one) => one[figure] ?? 0),
      ),
    ]),
  );
  const worst = Object.values(WORST).map(([read, write]) => {
    const values = runs.map(read).filter(Number.isFinite);
    return values.length > 0 ? write(Math.max(...values)) : '';
  });
  const speeds = runs.map((run) => run.work / run.seconds).filter(Number.isFinite);
  return [
    `${runner} ${seconds} s${threads ? `, threads: ${threads}` : ''}`,
    ...figures.map((one, index) => (one ? cell(one) : byJob[index].some((run) => run.failed) ? 'FAILED' : 'skipped')),
    present.length > 0 ? cell(totals) + coverage(present.length, jobs) : '',
    ...worst,
    speeds.length > 0 ? Math.round(mean(speeds)).toLocaleString('en') : '',
  ];
}

function publishedColumn(jobs, name) {
  const write = isDensity(name) ? percent : plain;
  const values = jobs.map((job) => job.published?.[name]);
  const present = values.filter(Number.isFinite);
  return [
    name.replaceAll('_', ' '),
    ...values.map((value) => (value === undefined ? '' : write(value))),
    /length|grid/.test(name) ? '' : write(overall(name, present)) + coverage(present.length, jobs),
  ];
}

export function table(jobs, columns, results) {
  const numbers = jobs
    .flatMap((job) => Object.entries(job.published ?? {}))
    .filter(([, value]) => Number.isFinite(value));
  const all = [
    ['Job', ...jobs.map((job) => job.name), '**Mean or total**', ...Object.keys(WORST), 'Work per second, mean'],
    ...columns.map((column) => runColumn(jobs, column, results)),
    ...[...new Set(numbers.map(([name]) => name))].map((name) => publishedColumn(jobs, name)),
  ];
  const [head, ...body] = all[0].map((_, row) => all.map((column) => (column[row] ?? '').replaceAll('|', '\\|')));
  const lines = [head, head.map((_, index) => (index === 0 ? '---' : '---:')), ...body].map(
    (row) => `| ${row.join(' | ')} |`,
  );
  const remarks = results
    .filter((run) => run.failed || run.skipped)
    .map((run) => `- ${run.job}, ${run.column}: ${run.failed ?? run.skipped}`);
  return [...lines, ...(remarks.length > 0 ? ['', ...new Set(remarks)] : [])].join('\n');
}
