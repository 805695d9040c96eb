'use strict';
// The messages between the widget and its worker. Orders and catalogues travel as JSON text.
Object.defineProperty(exports, '__esModule', { value: true });
