// Loaded into the server. Answers each message with the longest stall of the event loop since the last, in milliseconds.
const { monitorEventLoopDelay } = require('node:perf_hooks');

if (require('node:worker_threads').isMainThread && process.send) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  process.on('message', () => {
    process.send(delays.max / 1e6);
    delays.reset();
  });
}
