// Stands where `Worker` would, so that the bundler makes a worker's script and we get its address.
// See webpack.config.js.

export class WorkerScript {
  constructor(readonly address: URL) {}
}
