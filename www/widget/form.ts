// What the widget gives its form: the fields to send, and the state for the browser to keep with the page's history.

import type { DrawingUnit, Role } from '../../sdk/engine/types';
import { Drawing } from './order/drawing';
import type { Status, Store } from './order/store';

/** Only a price that belongs to the order as it stands is ever given, even to a form that skips validation. */
export const formValueOf = (status: Status): string | null =>
  status.state === 'priced' ? JSON.stringify(status.order) : null;

/** Not as part of the value: Chromium restores no element whose value holds a file that is only in memory. */
export function appendFiles(fields: FormData, status: Status, name: string): void {
  // Without the brackets, PHP and Rails keep only the last file.
  if (status.state === 'priced' && name) for (const file of status.files) fields.append(`${name}_files[]`, file);
}

interface Choices {
  version: number;
  material?: string;
  files: { name: string; units?: DrawingUnit; roles: [string, Role][]; quantities: [string, string][] }[];
}

/** Holds no price: one is found anew, from the catalogue of the day. */
export function stateOf({ material, drawings }: Store): FormData {
  const files = drawings.map(({ name, units, roles, quantities }) => ({
    name,
    units,
    roles: [...roles],
    quantities: [...quantities],
  }));
  const state = new FormData();
  state.append('choices', JSON.stringify({ version: 1, material: material?.id, files } satisfies Choices));
  for (const { source } of drawings) state.append('file', source);
  return state;
}

export function restore(store: Store, state: unknown): void {
  if (!(state instanceof FormData)) return;
  const text = state.get('choices');
  const choices = typeof text === 'string' ? (JSON.parse(text) as Choices) : undefined;
  if (choices?.version !== 1) return;
  const sources = state.getAll('file');
  const drawings = choices.files.flatMap(({ name, units, roles, quantities }, index) => {
    const source = sources[index];
    if (!(source instanceof File)) return [];
    return Object.assign(new Drawing(source, name), { units, roles: new Map(roles), quantities: new Map(quantities) });
  });
  store.replace(drawings, choices.material);
}

export const NOT_MULTIPART =
  'its form would send the names of the drawings without their content. ' +
  'Give the form method="post" and enctype="multipart/form-data".';

/** Whether a browser that sends this form itself sends the files with it. */
export function carriesFiles(form: HTMLFormElement, submitter?: HTMLElement | null): boolean {
  // The properties of these names may be hidden by fields.
  const setting = (name: string) => (submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name))?.toLowerCase();
  return (
    setting('method') === 'dialog' || (setting('method') === 'post' && setting('enctype') === 'multipart/form-data')
  );
}
