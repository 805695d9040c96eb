// What an order says of one part: its material, how much it is wanted, and whose it is.

import { type TemplateResult, css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';

import type { Part } from '../../../sdk/engine/types';
import { capitalised } from '../../shared/format';
import { changePart, setMaterial } from '../edits/parts';
import { isOf, isUnnamed, materialOf } from '../project/materials';
import type { PartEdit } from '../project/project';
import { linkButton } from '../ui/controls';
import { countParser, field, numberField, textField } from '../ui/fields';
import { materialFields } from '../ui/material-fields';
import { ProjectPanel } from '../ui/panel';
import { controlStyles } from '../ui/styles';

/** These have a field even where they are empty. */
const USUAL_TAGS = ['customer', 'order', 'due'];
/** The engine's limit. */
const MAX_TAGS = 100;

@customElement('part-details')
export class PartDetails extends ProjectPanel {
  static override styles = [controlStyles, css`.fields { gap: 0.5rem; }`];

  /** `part` is taken by `Element`. */
  @property({ attribute: false }) accessor item!: Part;

  protected override render(): TemplateResult {
    return html`<div class="fields">${this.#material()} ${this.#demand()} ${this.#tags()}</div>`;
  }

  #change(name: string, changes: Omit<PartEdit, 'id'>): Promise<void> {
    return this.store.edit(changePart(name, { ...changes, id: this.item.id }));
  }

  #material(): TemplateResult {
    const { job, rows } = this.open;
    const own = materialOf(this.item, job.units);
    const bare = rows.map(({ part }) => part).filter(isOf({}));
    const toAll = () =>
      this.store.edit(
        setMaterial(
          bare.map(({ id }) => id),
          own,
        ),
      );
    const link = html`<p class="hint wide">${linkButton('Give it to all parts without a material', toAll)}</p>`;
    return html`${materialFields(job, this.ruler, own, (changes) => this.store.edit(setMaterial([this.item.id], changes)))}
      ${bare.length > 0 && !isUnnamed(own) ? link : nothing}`;
  }

  #demand(): TemplateResult {
    const { priority = 0, extra = 0, group } = this.item;
    const priorityField = field({
      label: 'Priority',
      title: 'A higher one is never left out for a lower one, and comes on an earlier sheet',
      placeholder: '0',
      needsLetters: true,
      text: priority === 0 ? '' : String(priority),
      accept: (text) =>
        /^([-+−]?\d{1,9})?$/.test(text)
          ? this.#change('Change priority', { priority: Number(text.replace('−', '-')) || 0 })
          : 'Type a whole number, such as 1 or -1.',
    });
    const extras = { label: 'Extra copies', title: 'Cut only where they fit in the waste', placeholder: '0' };
    const together = { label: 'Group', title: 'All copies of all parts of one group lie on one sheet', text: group };
    const onExtra = (extra = 0) => this.#change('Change extra copies', { extra });
    return html`${priorityField} ${numberField(extras, extra || undefined, countParser(0), onExtra)}
      <div class="wide">
        ${textField({ ...together, placeholder: 'None' }, (group) => this.#change('Change group', { group }))}
      </div>`;
  }

  #tags(): TemplateResult {
    const tags = new Map(Object.entries(this.item.tags ?? {}));
    const keys = [...new Set([...USUAL_TAGS, ...tags.keys()])];
    const setTag = (key: string, text: string) =>
      text !== '' && !tags.has(key) && tags.size >= MAX_TAGS
        ? `A part has at most ${MAX_TAGS} tags.`
        : this.#change('Change tag', { tags: { [key]: text } });
    const tagField = (key: string) =>
      textField({ label: capitalised(key), text: tags.get(key) }, (text) => setTag(key, text));
    const add = (typed: string) => {
      if (typed === '') return Promise.resolve();
      const [, key, text] = /^([^:]*[^:\s])\s*:\s*(.+)$/.exec(typed) ?? [];
      return key && text ? setTag(key.toLowerCase(), text) : 'Type its name, a colon and its text.';
    };
    return html`${repeat(keys, (key) => key, tagField)}
      <div class="wide">${textField({ label: 'Another tag', placeholder: 'finish: oiled' }, add)}</div>`;
  }
}
