// `npm run bench:all -- SHARED [SECTION...]`: measures each table of docs/benchmark.md, or those named, and writes it
// there. SHARED has the folders jobs, tools and garments. `--sketch` and `--packingsolver` add those peers to the orders.

import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

import { build } from '../build.js';
import { linuxcnc } from '../linuxcnc.js';
import { python } from '../python.js';
import { ROOT, ScriptError, inRoot, inTarget, main, run, runAll } from '../shell.js';
import { commitOf, methodLine, writeSection } from './report.js';
import { buildCommandLine } from './runners.js';

const CLASSIC = 'native:0.1,native:1,native:10,native:60,chromium:0.25,chromium:1,chromium:10,sparrow:10';
/** The sections that read dist/ or lib/. */
const NEED_BUNDLES = ['classic', 'verifier', 'widget'];

/** A folder for a script's nests, without those of an earlier commit, which it would reuse. */
function emptied(name) {
  const folder = inTarget('bench', name);
  rmSync(folder, { recursive: true, force: true });
  return folder;
}

function sections(shared, program, peers) {
  const [jobs, tools] = ['jobs', 'tools'].map((name) => path.join(shared, name));
  const node = (script, ...words) => run(process.execPath, [script, ...words]);
  const nests = (section, folder, columns, ...more) =>
    node('scripts/bench.js', folder, '--section', section, '--no-build', '--seeds=1', `--columns=${columns}`, ...more);
  async function printed(section, script, ...words) {
    const command = ['-B', `scripts/bench/${script}.py`, program, ...words];
    const options = { cwd: ROOT, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] };
    const { status, stdout } = spawnSync(await python('shapely'), command, options);
    console.log(stdout);
    if (status !== 0) throw new ScriptError(`${script}.py failed, so the section ${section} is unchanged.`);
    writeSection(section, `${stdout.trim()}\n\n${methodLine({ Commit: commitOf(ROOT) })}`);
  }
  const columns = { sketch: 'sketch:1', packingsolver: 'packingsolver:10' };
  const orderColumns = ['native:1,native:10', ...Object.keys(peers).map((peer) => columns[peer])].join();
  const peerFlags = Object.entries(peers).map(([peer, file]) => `--${peer}=${file}`);
  const paper = (section) => printed(section, 'papers', jobs, section);
  return {
    classic: (name) => nests(name, `${jobs}/classic`, CLASSIC, `--plot=${inRoot('docs/images/density-time.svg')}`),
    industrial: (name) => nests(name, `${jobs}/industrial`, 'native:60'),
    free: (name) => nests(name, `${jobs}/free`, 'native:10,sparrow:10'),
    orders: (name) => nests(name, `${jobs}/orders`, orderColumns, '--to-last-cut', ...peerFlags),
    proofs: paper,
    'one-pass': paper,
    tabu: paper,
    containment: paper,
    'shared-cuts': (name) =>
      printed(name, 'shared_cuts', tools, ...[40, 150].map((n) => `${jobs}/orders/kinds-${n}.json`)),
    programs: async (name) => printed(name, 'programs', shared, await linuxcnc(), emptied('programs')),
    travel: (name) => printed(name, 'cut_plans', shared, emptied('travel')),
    saw: (name) => printed(name, 'saw', tools, jobs, '--stages=3'),
    matching: (name) => printed(name, 'matching', `${tools}/check.py`, `${jobs}/classic`),
    lays: (name) => printed(name, 'lays', `${tools}/check.py`, `${shared}/garments`, 'hoodie'),
    async scale(name) {
      await node('scripts/bench/scale-jobs.js', inTarget('scale'));
      await nests(name, inTarget('scale'), 'native:3', '--details');
    },
    limits: (name) => node('scripts/bench/limits.js', program, '--section', name),
    verifier: (name) => node('scripts/bench/verifier.js', '--section', name),
    widget: (name) => node('scripts/bench/widget.js', '--section', name),
  };
}

await main(import.meta.url, async () => {
  const options = { sketch: { type: 'string' }, packingsolver: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [shared, ...names] = positionals;
  if (!shared) throw new ScriptError('usage: npm run bench:all -- SHARED [SECTION...]');
  const all = sections(path.resolve(process.env.INIT_CWD ?? '.', shared), await buildCommandLine(true), values);
  const unknown = names.find((name) => !Object.hasOwn(all, name));
  if (unknown) throw new ScriptError(`There is no section "${unknown}". They are: ${Object.keys(all).join(', ')}.`);
  const chosen = names.length > 0 ? names : Object.keys(all);
  if (chosen.some((name) => NEED_BUNDLES.includes(name))) await build();
  await runAll(chosen, (name) => all[name](name));
});
