// Edits one machine, and keeps it in the shop.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';

import { messageOf } from '../../../sdk/engine/errors';
import type { Machine, MachineMaterial, ShopCommand } from '../../../sdk/engine/types';
import { saveFile } from '../../shared/files';
import { changeShop } from '../actions/shop';
import { setMachine } from '../edits/choices';
import { MILLIMETRES, scaled } from '../project/units';
import { askToPersist } from '../storage/persistence';
import type { Store } from '../store/store';
import { iconButton } from '../ui/controls';
import { takeInTyping } from '../ui/fields';
import { Ruler } from '../ui/lengths';
import { ModalDialog, dialogStyles } from '../ui/modal-dialog';
import { machineNamed } from './chosen';
import { type Draft, bedFields, mainFields, materialFields, ownLinesField } from './machine-fields';
import { DIALECTS } from './starting-points';

/** The file and line that start a refusal, which the user has never seen. */
const LINE = /^machine, line \d+, /;

const styles = css`
  dialog {
    width: min(46rem, 100vw - 1rem); max-height: calc(100dvh - 1rem);
    &[open] { display: flex; flex-direction: column; gap: 0.75rem; }
  }
  .content { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.9rem; padding: 3px; overflow-y: auto; }
  .fields { grid-template-columns: repeat(auto-fill, minmax(min(9.5rem, 45%), 1fr)); }
  .lines { grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr)); }
  fieldset { display: grid; justify-items: stretch; gap: 0.5rem; min-width: 0; margin: 0; padding: 0; border: 0; }
  legend { margin-bottom: 0.3rem; padding: 0; font-weight: 650; }
  .material { display: flex; align-items: start; border: 1px solid var(--line); border-radius: var(--radius); }
  details { flex: 1; min-width: 0; padding-left: 0.6rem; }
  details > :not(summary) { margin-bottom: 0.6rem; }
  summary { line-height: var(--control-height); overflow-wrap: anywhere; }
  fieldset > button { justify-self: start; }
  textarea {
    padding: 0.4rem 0.55rem; border: 1px solid var(--field-line); border-radius: var(--radius);
    background: var(--panel); color: inherit; font: 1rem ui-monospace, monospace; resize: vertical;
  }
  .bad { font-size: var(--text-small); overflow-wrap: anywhere; }
  .bad:empty { display: none; }
  .buttons { justify-content: flex-end; }
  .buttons > button { flex: none; }
`;

@customElement('machine-dialog')
export class MachineDialog extends ModalDialog {
  static override styles = [dialogStyles, styles];

  @state() private accessor machine: Machine;
  @state() private accessor error = '';

  /** `storedName` is that of the shop's machine that is being edited, if any. */
  constructor(
    private readonly store: Store,
    machine: Machine,
    private readonly storedName?: string,
  ) {
    super();
    this.machine = machine;
  }

  protected override render(): TemplateResult {
    const { machine, storedName } = this;
    const { open, defaults } = this.store.state;
    const ruler = new Ruler('mm', (open?.project.choices ?? defaults).units === 'in' ? 'in' : 'mm');
    const change: Draft['change'] = async (change) => {
      [this.machine, this.error] = [{ ...this.machine, ...change(this.machine) }, ''];
      await this.updateComplete;
    };
    const draft = { machine, ruler, change };
    return html`<dialog aria-labelledby="name" @close=${() => this.remove()}>
      <div class="heading">
        <h2 id="name">${DIALECTS[machine.dialect]}</h2>
        ${iconButton('close', 'Close without saving', () => this.dialog.close())}
      </div>
      <div class="content">
        <p class="hint">Take the values from your machine's cut charts. Nestling's programs have not been tried on a real
          machine, so run the first one without a tool or a beam.</p>
        ${mainFields(draft)}
        <fieldset>
          <legend>Materials that are cut otherwise</legend>
          ${machine.materials?.map((entry, index) => materialFields(draft, entry, index))}
          <button @click=${() => this.#addMaterial(draft)}>Add a material</button>
        </fieldset>
        <fieldset><legend>Bed</legend><div class="fields">${bedFields(draft)}</div></fieldset>
        <fieldset>
          <legend>Your own G-code</legend>
          <div class="fields lines">${ownLinesField(draft, 'header', 'Header')} ${ownLinesField(draft, 'footer', 'Footer')}</div>
        </fieldset>
      </div>
      <p class="bad" role="alert">${this.error}</p>
      <div class="buttons">
        ${storedName === undefined ? nothing : html`<button @click=${() => this.#remove(storedName)}>Remove</button>`}
        <button title="For the command line" @click=${() => this.#download()}>Download machine</button>
        <button class="primary" @click=${() => this.#save()}>Save machine</button>
      </div>
    </dialog>`;
  }

  /** It starts as the first material of the job that the machine lacks. */
  async #addMaterial({ machine: { materials = [] }, change }: Draft): Promise<void> {
    const { stock = [], units = 'mm' } = this.store.state.open?.job ?? {};
    const offered = stock.map(({ material, thickness }) => ({
      material,
      thickness: thickness && scaled(thickness, MILLIMETRES[units]),
    }));
    const isNew = (one: MachineMaterial) =>
      !materials.some(({ material, thickness }) => material === one.material && thickness === one.thickness);
    await change(() => ({ materials: [...materials, offered.find(isNew) ?? {}] }));
    const added = this.renderRoot.querySelector('.material:last-of-type > details');
    added?.toggleAttribute('open', true);
    added?.querySelector('input')?.focus();
  }

  /** As the engine reads it. */
  #checked(): Promise<Machine> {
    takeInTyping(this.renderRoot);
    return this.store.engine.readMachine({
      name: 'machine',
      bytes: new TextEncoder().encode(JSON.stringify(this.machine)),
    });
  }

  #save(): Promise<void> {
    const { store, storedName } = this;
    return this.#attempt(async () => {
      const machine = await this.#checked();
      const [namesake, stored] = [machine.name, storedName].map((name) => machineNamed(store.state.shop, name));
      if (namesake && namesake !== stored)
        throw new Error(`The shop has a machine “${namesake.name}” already. Give another name.`);
      const commands: ShopCommand[] = [{ set_machine: { machine } }];
      if (stored?.name !== undefined && !namesake) commands.push({ remove_machine: { name: stored.name } });
      await changeShop(store, ...commands);
      void askToPersist();
      const chosen = store.state.open?.project.choices.machine;
      if (store.state.open && (!stored || chosen === storedName) && chosen !== machine.name)
        await store.edit(setMachine(machine.name));
      this.dialog.close();
    });
  }

  #download(): Promise<void> {
    return this.#attempt(async () =>
      saveFile('machine.json', `${JSON.stringify(await this.#checked(), undefined, 2)}\n`),
    );
  }

  #remove(name: string): Promise<void> {
    return this.#attempt(async () => {
      if (!confirm(`Remove “${name}” from the shop, with its settings for all materials?`)) return;
      await changeShop(this.store, { remove_machine: { name } });
      this.dialog.close();
    });
  }

  async #attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.error = messageOf(error).replace(LINE, '');
    }
  }
}
