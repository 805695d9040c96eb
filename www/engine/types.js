'use strict';
// The data that crosses to and from the Rust core. Generated from its types by `npm run types`.
Object.defineProperty(exports, '__esModule', { value: true });
