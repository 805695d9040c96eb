// `npm run check`: format, lints, types, and the tests that need no browser. Name steps after `--` to run only those.

import { FORMAT, RUST, TYPESCRIPT, installCheckers } from './checks.js';
import { main } from './shell.js';
import { runSteps } from './steps.js';
import { buildDevelopmentWasm, hasCurrentTypes } from './wasm.js';

const STEPS = { ...FORMAT, ...RUST, wasm: { run: () => hasCurrentTypes() || buildDevelopmentWasm() }, ...TYPESCRIPT };

await main(import.meta.url, () => runSteps(STEPS, installCheckers));
