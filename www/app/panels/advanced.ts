// The time, the method with its settings, and what serves the study of methods.

import { type TemplateResult, html, nothing } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';

import type { Engine } from '../../../sdk/engine/engine';
import type { Setting } from '../../../sdk/engine/types';
import { saveFile } from '../files';
import { type ShownNest, isComplete } from '../state';
import type { Store } from '../store';
import { type Option, checkbox, select, selectField } from './controls';
import { stemOf } from './downloads';
import { countReader, field, numberField, numberReader, onSubmit, readForm } from './fields';

/** Those that `engine.writeModel` takes. */
const LINEAR_METHODS = ['dotted-board', 'slice-mip', 'containment'];
const USUAL_GLASS = { pieces: 8, seed: 1 };
const MOST_SHARDS = 200;

const labelOf = (key: string) => key.charAt(0).toUpperCase() + key.slice(1).replace(/[-_]/g, ' ');

function control(
  setting: Setting,
  text: string | undefined,
  set: (text: string | undefined) => Promise<void>,
): TemplateResult {
  const { key, values } = setting;
  const label = labelOf(key);
  switch (values.kind) {
    case 'boolean':
      return checkbox(label, (text ?? setting.default) === 'true', (isOn) => set(String(isOn)));
    case 'choice': {
      const options = values.choices.map((choice): Option<string> => [choice, choice]);
      if (setting.default === undefined) options.unshift(['', 'Automatic']);
      return selectField(label, options, text ?? setting.default ?? '', (choice) => set(choice || undefined));
    }
    case 'number': {
      const { least, most, whole } = values;
      const holds = (value: number) => value >= least && value <= most && (!whole || Number.isInteger(value));
      const read = numberReader(`a ${whole ? 'whole ' : ''}number from ${least} to ${most}`, holds);
      const looks = { label, placeholder: setting.default ?? 'Automatic' };
      return numberField(looks, text === undefined ? undefined : Number(text), read, (value) => set(value?.toString()));
    }
  }
}

function glassForm(store: Store): TemplateResult {
  const shatter = (form: HTMLFormElement) => {
    const values = readForm(form, { pieces: countReader(2, MOST_SHARDS), seed: countReader(0) });
    if (values) void store.openGlass(values.pieces ?? USUAL_GLASS.pieces, values.seed ?? USUAL_GLASS.seed);
  };
  return html`<form class="fields glass" novalidate @submit=${onSubmit(shatter)}>
    <div class="wide"><h3>Broken glass</h3><p class="hint">A new job with a known answer: the shards of a pane fit together at 100 %.</p></div>
    ${field({ name: 'pieces', label: 'Pieces', placeholder: String(USUAL_GLASS.pieces) })}
    ${field({ name: 'seed', label: 'Seed', placeholder: String(USUAL_GLASS.seed) })}
    <button class="wide">Shatter a pane</button>
  </form>`;
}

export function advancedPanel(store: Store, engine: Engine, nest: ShownNest): TemplateResult {
  const { job, solution } = nest;
  const { methods, choices, progress, seconds, work } = store.state;
  const { method: name, methodSettings } = choices;
  const { summary, settings = [] } = methods.find((method) => method.name === name) ?? {};
  // Only keys that the method has are kept, so that any change gets rid of a wrong one from the address.
  const set = (changed: string) => (text: string | undefined) => {
    const entries = settings.flatMap(({ key }) => {
      const value = key === changed ? text : methodSettings[key];
      return value === undefined ? [] : [[key, value] as const];
    });
    return store.setMethod(name, Object.fromEntries(entries));
  };
  const names = [...new Set([...methods.map((method) => method.name), name])].map((name): Option<string> => [
    name,
    name,
  ]);
  const controls = settings.map(
    (setting) =>
      html`<div class="setting">${control(setting, methodSettings[setting.key], set(setting.key))}<p class="hint">${setting.summary}</p></div>`,
  );
  const isAnothers = solution !== undefined && solution.method !== name && !progress;
  const saveModel = () =>
    engine.writeModel(job, { method: name, settings: methodSettings }).then(
      (text) => saveFile(`${stemOf(nest)}-${name}.lp`, text),
      (error: unknown) => store.fail(error),
    );
  const readTime = numberReader('a time above 0 seconds', (time) => time > 0, true);
  const time = { label: 'Time', unit: 's', placeholder: work === undefined ? '' : 'None' };
  return html`<details class="advanced">
    <summary><h2>Advanced <small>${name}${work === undefined ? `, ${seconds} s` : ''}</small></h2></summary>
    <div class="fields uneven">
      <label class="field"><span>Method</span>${select('Method', names, name, (name) => store.setMethod(name, {}))}</label>
      ${numberField(time, work === undefined ? seconds : undefined, readTime, (time = seconds) => store.setSeconds(time))}
    </div>
    <p class="hint">${summary}</p>
    ${isAnothers ? html`<p class="hint doubt">The layout shown was made by ${solution.method}.</p>` : nothing}
    ${keyed(name, controls)}
    <div class="buttons" ?hidden=${!LINEAR_METHODS.includes(name)}>
      <button ?disabled=${!isComplete(job)} title="The model, for another solver" @click=${saveModel}>Download LP file</button>
    </div>
    ${glassForm(store)}
  </details>`;
}
