'use strict';
// Prices, catalogues, orders, quotes and verdicts, in the shape of their JSON; docs/prices.md explains each field.
Object.defineProperty(exports, '__esModule', { value: true });
