// The engine's worker, in a thread of Node.

import './scope.js';
import '../../engine/worker/main.js';
