// The time, the method with its settings, and what serves the study of methods.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';

import type { Setting } from '../../../sdk/engine/types';
import type { Option } from '../../shared/controls';
import { capitalised } from '../../shared/format';
import { openGlass } from '../actions/open';
import { openSolution } from '../actions/open-solution';
import { setSeconds } from '../actions/search';
import { setMethod } from '../edits/choices';
import { saveLayout, saveModel } from '../export/save';
import { isComplete } from '../project/job';
import { checkbox, select, selectField } from '../ui/controls';
import { countParser, field, numberField, numberParser, onSubmit, readForm } from '../ui/fields';
import { pickFiles } from '../ui/file-picker';
import { NestPanel } from '../ui/panel';
import { sidePanelStyles } from '../ui/styles';

/** Those that `engine.writeModel` takes. */
const LINEAR_METHODS = ['dotted-board', 'slice-mip', 'containment'];
const DEFAULT_GLASS = { pieces: 8, seed: 1 };
const MAX_SHARDS = 200;

const styles = css`
  h2 { display: inline; }
  details > :not(summary) { margin-top: 0.625rem; }
  .method { grid-template-columns: 3fr 2fr; }
  .setting .hint { margin-top: 0.2rem; }
  .programs { display: grid; gap: 0.4rem; }
  .glass, .programs { padding-top: 0.625rem; border-top: 1px dashed var(--line); }
`;

const asOption = (name: string): Option<string> => [name, name];
const parseSeconds = numberParser('a time above 0 seconds', (seconds) => seconds > 0, true);

function settingControl(setting: Setting, text: string | undefined, set: (text?: string) => Promise<void>) {
  const { key, values } = setting;
  const label = capitalised(key.replace(/[-_]/g, ' '));
  switch (values.kind) {
    case 'boolean':
      return checkbox(label, (text ?? setting.default) === 'true', (isOn) => set(String(isOn)));
    case 'choice': {
      const options = values.choices.map(asOption);
      if (setting.default === undefined) options.unshift(['', 'Automatic']);
      return selectField(label, options, text ?? setting.default ?? '', (choice) => set(choice || undefined));
    }
    case 'number': {
      const { least, most, whole } = values;
      const holds = (value: number) => value >= least && value <= most && (!whole || Number.isInteger(value));
      const parse = numberParser(`a ${whole ? 'whole ' : ''}number from ${least} to ${most}`, holds);
      const value = text === undefined ? undefined : Number(text);
      const placeholder = setting.default ?? 'Automatic';
      return numberField({ label, placeholder }, value, parse, (value) => set(value?.toString()));
    }
  }
}

@customElement('advanced-panel')
export class AdvancedPanel extends NestPanel {
  static override styles = [sidePanelStyles, styles];

  protected override render(): TemplateResult {
    const { store } = this;
    const { methods, nest, progress, seconds, work } = this.state;
    const { method } = this.open.project.choices;
    const { summary, settings = [] } = methods.find(({ name }) => name === method) ?? {};
    const options = [...new Set([...methods.map(({ name }) => name), method])].map(asOption);
    const madeBy = progress ? method : (nest?.solution.method ?? method);
    const time = { label: 'Time', unit: 's', placeholder: work === undefined ? '' : 'None' };
    const onSeconds = (value = seconds) => setSeconds(store, value);
    return html`<details class="advanced">
      <summary><h2>Advanced <small>${method}${work === undefined ? `, ${seconds} s` : ''}</small></h2></summary>
      <div class="fields method">
        <label class="field">
          <span>Method</span>${select('Method', options, method, (name) => store.edit(setMethod(name, {})))}
        </label>
        ${numberField(time, work === undefined ? seconds : undefined, parseSeconds, onSeconds)}
      </div>
      <p class="hint">${summary}</p>
      ${madeBy === method ? nothing : html`<p class="hint doubt">The layout shown was made by ${madeBy}.</p>`}
      ${keyed(method, this.#settings(settings))}
      <div class="buttons" ?hidden=${!LINEAR_METHODS.includes(method)}>
        <button ?disabled=${!isComplete(this.open.job)} title="The model, for another solver"
          @click=${() => saveModel(store, 'lp')}>Download LP file</button>
        <button ?disabled=${!isComplete(this.open.job)} title="The same model"
          @click=${() => saveModel(store, 'mps')}>Download MPS file</button>
      </div>
      ${this.#otherPrograms()}
      ${this.#glassForm()}
    </details>`;
  }

  #settings(settings: Setting[]): TemplateResult[] {
    const { method, methodSettings } = this.open.project.choices;
    // Only keys that the method has are kept, so that any change gets rid of a wrong one from the address.
    const set = (changed: string) => (text?: string) => {
      const entries = settings.flatMap(({ key }) => {
        const value = key === changed ? text : methodSettings[key];
        return value === undefined ? [] : [[key, value] as const];
      });
      return this.store.edit(setMethod(method, Object.fromEntries(entries)));
    };
    return settings.map(
      (setting) => html`<div class="setting">
        ${settingControl(setting, methodSettings[setting.key], set(setting.key))}
        <p class="hint">${setting.summary}</p>
      </div>`,
    );
  }

  #otherPrograms(): TemplateResult {
    const { store } = this;
    const download = (format: 'jagua' | 'esicup', label: string) =>
      html`<button ?disabled=${this.state.nest?.faults.length !== 0} @click=${() => saveLayout(store, { format })}>${label}</button>`;
    return html`<div class="programs">
      <h3>Other programs</h3>
      <p class="hint">Check a solution of this job from sparrow, ESICUP or Nestling, or a MIP solver’s answer to the model.</p>
      <div class="buttons">
        <button ?disabled=${!isComplete(this.open.job)} @click=${() => pickFiles((load) => openSolution(store, load))}>Open solution…</button>
        ${download('jagua', 'Save for jagua-rs')} ${download('esicup', 'Save as ESICUP XML')}
      </div>
    </div>`;
  }

  #glassForm(): TemplateResult {
    const shatter = (form: HTMLFormElement) => {
      const values = readForm(form, { pieces: countParser(2, MAX_SHARDS), seed: countParser(0) });
      if (values) void openGlass(this.store, values.pieces ?? DEFAULT_GLASS.pieces, values.seed ?? DEFAULT_GLASS.seed);
    };
    return html`<form class="fields glass" novalidate @submit=${onSubmit(shatter)}>
      <div class="wide">
        <h3>Broken glass</h3>
        <p class="hint">A new job with a known answer: the shards of a pane fit together at 100 %.</p>
      </div>
      ${field({ name: 'pieces', label: 'Pieces', placeholder: String(DEFAULT_GLASS.pieces) })}
      ${field({ name: 'seed', label: 'Seed', placeholder: String(DEFAULT_GLASS.seed) })}
      <button class="wide">Shatter a pane</button>
    </form>`;
  }
}
