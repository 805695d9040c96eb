'use strict';
// The widget's worker: reads and prices an order with the slim wasm module.
var __awaiter =
  (this && this.__awaiter) ||
  function (thisArg, _arguments, P, generator) {
    function adopt(value) {
      return value instanceof P
        ? value
        : new P(function (resolve) {
            resolve(value);
          });
    }
    return new (P || (P = Promise))(function (resolve, reject) {
      function fulfilled(value) {
        try {
          step(generator.next(value));
        } catch (e) {
          reject(e);
        }
      }
      function rejected(value) {
        try {
          step(generator['throw'](value));
        } catch (e) {
          reject(e);
        }
      }
      function step(result) {
        result.done ? resolve(result.value) : adopt(result.value).then(fulfilled, rejected);
      }
      step((generator = generator.apply(thisArg, _arguments || [])).next());
    });
  };
var __generator =
  (this && this.__generator) ||
  function (thisArg, body) {
    var _ = {
        label: 0,
        sent: function () {
          if (t[0] & 1) throw t[1];
          return t[1];
        },
        trys: [],
        ops: [],
      },
      f,
      y,
      t,
      g = Object.create((typeof Iterator === 'function' ? Iterator : Object).prototype);
    return (
      (g.next = verb(0)),
      (g['throw'] = verb(1)),
      (g['return'] = verb(2)),
      typeof Symbol === 'function' &&
        (g[Symbol.iterator] = function () {
          return this;
        }),
      g
    );
    function verb(n) {
      return function (v) {
        return step([n, v]);
      };
    }
    function step(op) {
      if (f) throw new TypeError('Generator is already executing.');
      while ((g && ((g = 0), op[0] && (_ = 0)), _))
        try {
          if (
            ((f = 1),
            y &&
              (t = op[0] & 2 ? y['return'] : op[0] ? y['throw'] || ((t = y['return']) && t.call(y), 0) : y.next) &&
              !(t = t.call(y, op[1])).done)
          )
            return t;
          if (((y = 0), t)) op = [op[0] & 2, t.value];
          switch (op[0]) {
            case 0:
            case 1:
              t = op;
              break;
            case 4:
              _.label++;
              return { value: op[1], done: false };
            case 5:
              _.label++;
              y = op[1];
              op = [0];
              continue;
            case 7:
              op = _.ops.pop();
              _.trys.pop();
              continue;
            default:
              if (!((t = _.trys), (t = t.length > 0 && t[t.length - 1])) && (op[0] === 6 || op[0] === 2)) {
                _ = 0;
                continue;
              }
              if (op[0] === 3 && (!t || (op[1] > t[0] && op[1] < t[3]))) {
                _.label = op[1];
                break;
              }
              if (op[0] === 6 && _.label < t[1]) {
                _.label = t[1];
                t = op;
                break;
              }
              if (t && _.label < t[2]) {
                _.label = t[2];
                _.ops.push(op);
                break;
              }
              if (t[2]) _.ops.pop();
              _.trys.pop();
              continue;
          }
          op = body.call(thisArg, _);
        } catch (e) {
          op = [6, e];
          y = 0;
        } finally {
          f = t = 0;
        }
      if (op[0] & 5) throw op[1];
      return { value: op[0] ? op[1] : void 0, done: true };
    }
  };
Object.defineProperty(exports, '__esModule', { value: true });
var nestling_js_1 = require('../../../pkg/widget/nestling.js');
var errors_1 = require('../../engine/errors');
var send = function (reply) {
  return postMessage(reply);
};
var listener = {
  progress: function (_a) {
    var share = _a.share;
    return send({ kind: 'progress', share: share });
  },
  improved: function (solution) {
    return send({ kind: 'improved', solution: solution });
  },
  shouldStop: function () {
    return false;
  },
};
function answer(_a) {
  return __awaiter(this, arguments, void 0, function (_b) {
    var inputs, value, error_1;
    var _this = this;
    var task = _b.task,
      module = _b.module,
      files = _b.files,
      order = _b.order,
      catalogue = _b.catalogue;
    return __generator(this, function (_c) {
      switch (_c.label) {
        case 0:
          _c.trys.push([0, 3, , 4]);
          return [4 /*yield*/, (0, nestling_js_1.default)({ module_or_path: module })];
        case 1:
          _c.sent();
          return [
            4 /*yield*/,
            Promise.all(
              files.map(function (file) {
                return __awaiter(_this, void 0, void 0, function () {
                  var _a;
                  var _b;
                  return __generator(this, function (_c) {
                    switch (_c.label) {
                      case 0:
                        _b = { name: file.name };
                        _a = Uint8Array.bind;
                        return [4 /*yield*/, file.arrayBuffer()];
                      case 1:
                        return [2 /*return*/, ((_b.bytes = new (_a.apply(Uint8Array, [void 0, _c.sent()]))()), _b)];
                    }
                  });
                });
              }),
            ),
          ];
        case 2:
          inputs = _c.sent();
          value =
            task === 'read'
              ? (0, nestling_js_1.readOrder)(inputs, order, catalogue)
              : (0, nestling_js_1.quoteOrder)(inputs, order, catalogue, 1, listener);
          send({ kind: 'result', value: value });
          return [3 /*break*/, 4];
        case 3:
          error_1 = _c.sent();
          send({
            kind: error_1 instanceof Error && error_1.name === 'Refusal' ? 'refused' : 'crashed',
            message: (0, errors_1.messageOf)(error_1),
          });
          return [3 /*break*/, 4];
        case 4:
          return [2 /*return*/];
      }
    });
  });
}
addEventListener('message', function (event) {
  return void answer(event.data);
});
