// `npm run bench`: runs a folder of jobs natively, in Chromium and with sparrow, one after the other, and prints a table.

import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { plot } from './bench/plot.js';
import { RUNNERS, buildCommandLine, checked, measure } from './bench/runners.js';
import { table } from './bench/table.js';
import { Stop, inRoot, main } from './shell.js';

const USAGE = `usage: npm run bench -- FOLDER [options] [-- JOB FLAGS]

  --columns LIST   runner:seconds or runner:seconds:threads, from native, chromium and sparrow
                   (default native:0.5,native:10,chromium:1,sparrow:10)
  --seeds LIST     default 1,2
  --threads N      default 2
  --jobs LIST      names of files in FOLDER, without their endings (default all)
  --checker PATH   also check our layouts with this program, called as PATH JOB SOLUTION
  --json FILE      write every run's results here
  --plot FILE      draw mean density against time, as SVG
  --records FOLDER where to save a layout that beats its job's record (default target/records)
  --no-build       use the command line and the page as last built

Job flags, such as --rotations 0,180, go to \`nestling convert\`; every runner gets its result.`;

const OPTIONS = {
  columns: { type: 'string', default: 'native:0.5,native:10,chromium:1,sparrow:10' },
  seeds: { type: 'string', default: '1,2' },
  threads: { type: 'string', default: '2' },
  jobs: { type: 'string' },
  checker: { type: 'string' },
  json: { type: 'string' },
  plot: { type: 'string' },
  records: { type: 'string', default: inRoot('target/records') },
  'no-build': { type: 'boolean' },
};

/** npm runs scripts in the project's folder, but paths are meant from where the user stands. */
const fromUser = (file) => file && path.resolve(process.env.INIT_CWD ?? '.', file);

function readArguments(all) {
  const split = all.includes('--') ? all.indexOf('--') : all.length;
  let parsed;
  try {
    parsed = parseArgs({ args: all.slice(0, split), options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new Stop(`${error.message.split('. ')[0]}.\n\n${USAGE}`);
  }
  const { values, positionals } = parsed;
  if (positionals.length !== 1) throw new Stop(USAGE);
  const whole = (text, name) => {
    if (!/^\d+$/.test(text)) throw new Stop(`--${name} takes whole numbers, not "${text}".`);
    return Number(text);
  };
  const columns = [...new Set(values.columns.split(','))].map((name) => {
    const [runner, seconds, threads] = name.split(':');
    if (!Object.hasOwn(RUNNERS, runner) || !(Number(seconds) > 0))
      throw new Stop(`"${name}" is no column.\n\n${USAGE}`);
    if (runner === 'sparrow' && !Number.isInteger(Number(seconds))) throw new Stop('sparrow takes whole seconds only.');
    return { name, runner, seconds: Number(seconds), threads: threads && whole(threads, 'columns') };
  });
  const [folder, checker] = [positionals[0], values.checker].map(fromUser);
  for (const file of [folder, checker]) if (file && !existsSync(file)) throw new Stop(`${file} does not exist.`);
  return {
    folder,
    checker,
    columns,
    seeds: values.seeds.split(',').map((seed) => whole(seed, 'seeds')),
    threads: whole(values.threads, 'threads'),
    names: values.jobs?.split(','),
    json: fromUser(values.json),
    plot: fromUser(values.plot),
    records: fromUser(values.records),
    mayBuild: !values['no-build'],
    flags: all.slice(split + 1),
  };
}

/** The entry for a job in the nearest expected.json, whose keys are paths from its own folder. */
function published(file) {
  for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const list = path.join(folder, 'expected.json');
    if (existsSync(list))
      return JSON.parse(readFileSync(list, 'utf8'))[
        path
          .relative(folder, file)
          .split(path.sep)
          .join('/')
          .replace(/\.\w+$/, '')
      ];
  }
  return undefined;
}

async function prepareJobs({ folder, names, flags }, program, scratch) {
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && entry.name !== 'expected.json' && !/^\.|\.md$/.test(entry.name))
    .map(({ name }) => ({ name: path.parse(name).name, source: path.join(folder, name) }));
  const missing = names?.find((name) => !files.some((file) => file.name === name));
  if (missing || files.length === 0) throw new Stop(`${folder} has no job${missing ? ` named "${missing}"` : 's'}.`);
  const jobs = [];
  for (const { name, source } of files.filter(({ name }) => names?.includes(name) ?? true)) {
    // JSON without flags is used as it is, so that an outside checker judges against the original.
    const isReady = flags.length === 0 && source.endsWith('.json');
    const file = isReady ? source : path.join(scratch, `job-${jobs.length}.json`);
    if (!isReady) await measure(program, ['convert', source, ...flags, '--out', file]);
    const data = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    const isRoll = data.stock?.some((stock) => stock.length === undefined && !stock.outline);
    jobs.push({ name, file, data, goal: data.goal ?? (isRoll ? 'length' : 'sheets'), published: published(source) });
  }
  return jobs;
}

function keepIfRecord({ name, published }, { density }, { out, records }) {
  if (!(density > published?.record_density)) return;
  const file = path.join(records, `${name}-${(100 * density).toFixed(4)}.json`);
  cpSync(out, file);
  console.error(`That beats the record of ${name}, and is saved as ${file}.`);
}

async function runAll(settings, scratch, runners) {
  const { columns, seeds, threads } = settings;
  const program = await buildCommandLine(settings.mayBuild);
  const jobs = await prepareJobs(settings, program, scratch);
  const context = { ...settings, program, out: path.join(scratch, 'solution.json') };
  for (const { runner } of columns) runners[runner] ??= await RUNNERS[runner](context);
  const results = [];
  for (const job of jobs) {
    for (const seed of seeds) {
      for (const { name: column, runner, seconds, threads: own } of columns) {
        rmSync(context.out, { force: true });
        const result = await runners[runner]
          .run(job, { seconds, seed, threads: own ?? threads })
          .then((run) => (runner === 'sparrow' ? run : checked(job, run, context)))
          .catch((error) => ({ failed: error.message }));
        results.push({ job: job.name, column, seed, limit: seconds, ...result });
        console.error(
          `${job.name}, ${column}, seed ${seed}: ${result.failed ?? result.skipped ?? `${(100 * result.density).toFixed(2)} %`}`,
        );
        if (runner !== 'sparrow' && settings.flags.length === 0) keepIfRecord(job, result, context);
        if (settings.json)
          writeFileSync(
            settings.json,
            `${JSON.stringify({ version: 1, threads, flags: settings.flags, results }, null, 1)}\n`,
          );
      }
    }
  }
  console.log(table(jobs, columns, results));
  console.log(`\nMeans over seeds ${seeds.join(', ')}; ${threads} threads; ${cpus()[0]?.model}.`);
  if (settings.plot) writeFileSync(settings.plot, plot(jobs, columns, results));
  if (results.some((result) => result.failed)) throw new Stop('Some runs failed.');
}

await main(import.meta.url, async () => {
  const settings = readArguments(process.argv.slice(2));
  for (const file of [settings.json, settings.plot]) if (file) mkdirSync(path.dirname(file), { recursive: true });
  const scratch = mkdtempSync(path.join(tmpdir(), 'nestling-bench-'));
  const runners = {};
  try {
    await runAll(settings, scratch, runners);
  } finally {
    for (const runner of Object.values(runners)) await runner.close?.();
    rmSync(scratch, { recursive: true });
  }
});
