// A webpack loader that keeps a library off the host page's global object; see www/widget/trust.ts.

import { inRoot } from '../shell.js';

export default (source) =>
  `import { privateGlobal as globalThis } from ${JSON.stringify(inRoot('www/widget/trust.ts'))};\n${source}`;
