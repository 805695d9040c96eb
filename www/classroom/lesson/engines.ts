// The classroom's engines, each started on first use.

import { Engine } from '../../../sdk/engine/engine';
import { sitePlatform } from '../../../sdk/engine/site-platform';

let single: Engine | undefined;
let full: Engine | undefined;

/** One thread is enough for the lessons' small jobs, and reports its steps in the same order everywhere. */
export const lessonEngine = (): Engine => (single ??= new Engine(sitePlatform, { threads: 1 }));

/** With every core. Its runs take turns. */
export const raceEngine = (): Engine => (full ??= new Engine(sitePlatform));
