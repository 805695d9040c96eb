// A webpack loader that keeps a library off the host page's global object; see www/widget/engine/trusted-types.ts.

import { inRoot } from '../shell.js';

export default (source) =>
  `import { privateGlobal as globalThis } from ${JSON.stringify(inRoot('www/widget/engine/trusted-types.ts'))};\n${source}`;
