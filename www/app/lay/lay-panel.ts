// The way into lay planning, whose code is loaded on first use.

import { type TemplateResult, html } from 'lit';
import { customElement } from 'lit/decorators.js';

import { counted } from '../../shared/format';
import { ProjectPanel } from '../ui/panel';
import { showDialog } from '../ui/show-dialog';
import { sidePanelStyles } from '../ui/styles';

@customElement('lay-panel')
export class LayPanel extends ProjectPanel {
  static override styles = sidePanelStyles;

  protected override render(): TemplateResult {
    const garments = Object.values(this.open.project.lays?.sizes ?? {}).reduce((sum, count) => sum + count, 0);
    const about = garments > 0 ? `${counted(garments, 'garment')} ordered.` : 'Markers, plies and the cloth to buy.';
    return html`<div class="heading">
        <h2>Order by sizes</h2>
        <button @click=${() => this.#show()}>Plan lays</button>
      </div>
      <p class="hint">${about}</p>`;
  }

  #show(): Promise<void> {
    const load = async () => (await import(/* webpackChunkName: "lay" */ './lay-dialog')).LayDialog;
    return showDialog(this.store, 'Lay planning could not be loaded', load);
  }
}
