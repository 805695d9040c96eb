// Stands where `Worker` would, so that the bundler makes a worker's script and we get its address; see scripts/widget.js.

export class WorkerScript {
  constructor(readonly address: URL) {}
}
