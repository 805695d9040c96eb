// The engine's worker, in a thread of Node.

import './scope.js';
import '../../www/engine/worker/main.js';
