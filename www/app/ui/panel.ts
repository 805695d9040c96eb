// The base classes of the page's elements.
//
// An element renders from its properties, and Lit renders it again when one of them changes. It uses `store` only to
// act, so what it shows cannot go stale.

import { LitElement } from 'lit';
import { property } from 'lit/decorators.js';

import type { OpenProject } from '../project/project';
import type { State } from '../store/state';
import type { Store } from '../store/store';
import { Ruler } from './lengths';

export abstract class Panel extends LitElement {
  @property({ attribute: false }) accessor store!: Store;
}

/** Follows the whole state, with or without a project. */
export abstract class StatePanel extends Panel {
  @property({ attribute: false }) accessor state!: State;
}

/** Shows the open project, which a search does not change. */
export abstract class ProjectPanel extends Panel {
  @property({ attribute: false }) accessor open!: OpenProject;

  protected get ruler(): Ruler {
    return Ruler.of(this.open);
  }
}

/** Shows the open project with its nest and its search. */
export abstract class NestPanel extends ProjectPanel {
  @property({ attribute: false }) accessor state!: State;
}
