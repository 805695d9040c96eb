// The engine alone, as the entry of a test's bundle.

export { Engine } from '../../sdk/engine/engine.ts';
export { sitePlatform } from '../../sdk/engine/site-platform.ts';
