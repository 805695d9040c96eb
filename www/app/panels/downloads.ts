// The buttons that save a nest to files, and the options for cutting.

import { type TemplateResult, html } from 'lit-html';

import type { Engine } from '../../../sdk/engine/engine';
import type { ExportFormat, ExportOptions, Solution } from '../../../sdk/engine/types';
import { asFileName, print, saveExport, saveFile } from '../files';
import { PROJECT_EXTENSION } from '../keeping/project';
import { type Choices, type ShownNest, rulerOf } from '../state';
import type { Store } from '../store';
import { checkbox, item, menu } from './controls';
import { lengthField, lengthReader } from './fields';

export const stemOf = ({ source }: ShownNest): string =>
  asFileName(source.files[0]?.name.replace(/\.[^.]*$/, '') || 'parts');

export async function saveProject(store: Store): Promise<void> {
  const { nest } = store.state;
  try {
    if (nest) saveFile(stemOf(nest) + PROJECT_EXTENSION, await store.projectText(nest));
  } catch (error) {
    store.fail(error);
  }
}

/** Each format gets only the options that mean something in it. */
function optionsFor(format: ExportFormat, cutting: Choices['cutting']): ExportOptions {
  if (format === 'json') return { format };
  return format === 'csv' || format === 'html'
    ? { format, per_sheet: cutting.per_sheet ?? false }
    : { format, ...cutting };
}

export function downloads(store: Store, engine: Engine, nest: ShownNest): TemplateResult {
  const { job, shapes, solution, faults } = nest;
  const stem = stemOf(nest);
  const ruler = rulerOf(store.state);
  const { kerf = 0, per_sheet = false, parts_only = false } = store.state.choices.cutting;
  const isOff = !solution || faults.length > 0;
  const withSolution = (use: (solution: Solution) => Promise<void>) => () =>
    solution && use(solution).catch((error: unknown) => store.fail(error));
  // The options are looked up late, since the click that saves may also have ended an edit of the kerf.
  const write = (solution: Solution, format: ExportFormat, cutting?: Choices['cutting']) =>
    engine.write(job, solution, optionsFor(format, { ...store.state.choices.cutting, ...cutting }));
  const save = (format: ExportFormat) =>
    withSolution(async (solution) => {
      const { files, notices } = await write(solution, format);
      await saveExport(`${stem}-nest`, files);
      store.noteExport(notices);
    });
  const saveAll = withSolution(async (solution) => {
    const forEach = (['dxf', 'svg', 'hpgl'] as const).map((format) => write(solution, format, { per_sheet: true }));
    const forAll = (['csv', 'html', 'json'] as const).map((format) => write(solution, format, { per_sheet: false }));
    const all = await Promise.all([...forEach, ...forAll]);
    await saveExport(
      `${stem}-nest`,
      all.flatMap(({ files }) => files),
    );
    store.noteExport([...new Set(all.flatMap(({ notices }) => notices))]);
  });
  const printReport = withSolution(async (solution) =>
    print((await write(solution, 'html', { per_sheet: false })).files[0]?.text ?? ''),
  );
  const saveRemnant = withSolution(async (solution) =>
    saveFile(`${stem}-remnant.json`, await engine.remnant(job, solution)),
  );
  const button = (format: ExportFormat) =>
    html`<button ?disabled=${isOff} @click=${save(format)}>Download ${format.toUpperCase()}</button>`;
  const inForce = [
    kerf > 0 && `kerf ${ruler.length(kerf / shapes.millimetresPerUnit)}`,
    per_sheet && 'a file for each sheet',
    parts_only && 'parts only',
  ];
  const onKerf = (kerf = 0) => store.setCutting({ kerf });
  const more = html`<div class="options">
      <h2>For the cutter</h2>
      ${lengthField({ label: 'Kerf', placeholder: '0' }, ruler, kerf, lengthReader(ruler, { mayBeZero: true }), onKerf)}
      <p class="hint">The width of the cut. In DXF, SVG and HPGL, outlines move out by half of it, and holes in.</p>
      ${checkbox('A file for each sheet', per_sheet, (isOn) => store.setCutting({ per_sheet: isOn }))}
      ${checkbox('Parts only: no stock or captions', parts_only, (isOn) => store.setCutting({ parts_only: isOn }))}
    </div>
    <hr />
    ${item('Download all sheets as ZIP', saveAll, 'Each in DXF, SVG and HPGL, with the lists', isOff)}
    ${item('Download HPGL', save('hpgl'), 'For a plotter', isOff)}
    ${item('Download cut list', save('csv'), 'CSV, for a spreadsheet', isOff)}
    ${item('Download report', save('html'), 'A page for each sheet, in HTML', isOff)}
    ${item('Print report', printReport, undefined, isOff)}`;
  return html`<div class="downloads">
    <p class="hint">${inForce.filter(Boolean).join(' · ')}</p>
    <button ?hidden=${shapes.goal === 'length'} ?disabled=${isOff} title="What is left of the stock, as a file to drop with your next job" @click=${saveRemnant}>Save remnant</button>
    ${menu('export', 'Options and more', more)} ${button('dxf')} ${button('svg')} ${button('json')}
  </div>`;
}
