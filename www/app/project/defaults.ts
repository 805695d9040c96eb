// What a project passes on to the next one.

import type { FileSettings, InputFile } from '../../../sdk/engine/types';
import { hasChoices, settingsOf } from './file-settings';
import { isOffcut, isRoll } from './job';
import { type Defaults, type OpenProject, type Pricing, type Setup, folderOf } from './project';
import { sawOf, withSaw } from './saw';

/** A job file has its own stock and spacing, often in a unit that means nothing. */
export const isOfDrawings = ({ project, reading }: Pick<OpenProject, 'project' | 'reading'>): boolean =>
  reading.spreadsheets.length > 0 ||
  (reading.drawings.length > 0 && project.source.files.some(folderOf)) ||
  project.source.files.length === reading.drawings.length + reading.refusals.length;

/** Only a size can be had again: an offcut is used up. */
function changedSetup({ project: { edits: old } }: OpenProject, { project: { edits } }: OpenProject): Setup {
  const sized = edits.isStockSuggested ? undefined : edits.stock?.find((type) => !isOffcut(type));
  const size = sized && { id: isRoll(sized) ? 'roll' : 'sheet', length: sized.length, width: sized.width };
  const stock = size && sized.guillotine ? withSaw(size, sawOf(sized)) : size;
  return {
    ...(edits.gap !== old.gap && { gap: edits.gap }),
    ...(edits.margin !== old.margin && { margin: edits.margin }),
    ...(edits.commonLine !== old.commonLine && { commonLine: edits.commonLine }),
    ...(edits.stock !== old.stock && stock && { stock }),
  };
}

/** The drawings for which a step from `before` to `after` makes or takes back choices, with those that then hold. */
export function changedChoices(before: OpenProject | undefined, after: OpenProject): [InputFile, FileSettings][] {
  const { files, settings } = after.project.source;
  const old = before?.id === after.id ? before.project.source.settings : {};
  return files.flatMap((file) => {
    const [earlier, own] = [settingsOf(old, file.name), settingsOf(settings, file.name)];
    return earlier !== own && (hasChoices(earlier) || hasChoices(own)) ? [[file, own]] : [];
  });
}

/** An older job or a colleague's may lack the user's rates, so only the fields that were edited are passed on. */
function pricingAfter(usual: Pricing | undefined, old: Pricing = {}, own: Pricing = {}): Pricing | undefined {
  const changed = Object.entries(own).filter(([field, value]) => value !== old[field as keyof Pricing]);
  return changed.length > 0 ? { ...usual, ...Object.fromEntries(changed) } : usual;
}

/** `defaults` itself, unless the change from `before` to `after` concerns them. */
export function defaultsAfter(defaults: Defaults, before: OpenProject, after: OpenProject): Defaults {
  const [old, { choices }] = [before.project.choices, after.project];
  const pricing = pricingAfter(defaults.pricing, old.pricing, choices.pricing);
  const chosen = choices === old ? defaults : { ...choices, pricing, setup: defaults.setup };
  const setup = isOfDrawings(after) ? changedSetup(before, after) : {};
  return Object.keys(setup).length === 0 ? chosen : { ...chosen, setup: { ...chosen.setup, ...setup } };
}
