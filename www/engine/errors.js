'use strict';
// The two ways in which a call to the engine fails.
var __extends =
  (this && this.__extends) ||
  (function () {
    var extendStatics = function (d, b) {
      extendStatics =
        Object.setPrototypeOf ||
        ({ __proto__: [] } instanceof Array &&
          function (d, b) {
            d.__proto__ = b;
          }) ||
        function (d, b) {
          for (var p in b) if (Object.prototype.hasOwnProperty.call(b, p)) d[p] = b[p];
        };
      return extendStatics(d, b);
    };
    return function (d, b) {
      if (typeof b !== 'function' && b !== null)
        throw new TypeError('Class extends value ' + String(b) + ' is not a constructor or null');
      extendStatics(d, b);
      function __() {
        this.constructor = d;
      }
      d.prototype = b === null ? Object.create(b) : ((__.prototype = b.prototype), new __());
    };
  })();
Object.defineProperty(exports, '__esModule', { value: true });
exports.messageOf = exports.Crash = exports.Refusal = void 0;
/** The input is at fault. The message names the file, the place and the remedy. */
var Refusal = /** @class */ (function (_super) {
  __extends(Refusal, _super);
  function Refusal() {
    var _this = (_super !== null && _super.apply(this, arguments)) || this;
    _this.name = 'Refusal';
    return _this;
  }
  return Refusal;
})(Error);
exports.Refusal = Refusal;
/** The engine is at fault: it could not load, ran out of memory or met a bug. It restarts on the next call. */
var Crash = /** @class */ (function (_super) {
  __extends(Crash, _super);
  function Crash() {
    var _this = (_super !== null && _super.apply(this, arguments)) || this;
    _this.name = 'Crash';
    return _this;
  }
  return Crash;
})(Error);
exports.Crash = Crash;
var messageOf = function (error) {
  return error instanceof Error ? error.message : String(error);
};
exports.messageOf = messageOf;
