import { Fitter } from './fitter.ts';
import { BARE_LENGTH, type PackedReport, type Request } from './messages.ts';
import { pack } from './parcel.ts';

/** The longest that a new slider position waits to be heard. */
const SLICE_MS = 3;

const fitter = new Fitter();
// A message to ourselves lets the page's messages in first, without the delay that browsers add to timers.
const turns = new MessageChannel();
let isScheduled = false;

function schedule(): void {
  if (!isScheduled) turns.port2.postMessage(undefined);
  isScheduled = true;
}

turns.port1.addEventListener('message', () => {
  isScheduled = false;
  const deadline = performance.now() + SLICE_MS;
  let isIdle = false;
  try {
    const { fitted, errors, labels, ...report } = fitter.work(() => performance.now() < deadline);
    ({ isIdle } = report);
    const bulk = pack({ fitted, errors, labels });
    const bare = Float64Array.from(report.bare);
    const count = fitted.length + bare.length / BARE_LENGTH;
    postMessage({ ...report, count, bare, bulk } satisfies PackedReport, { transfer: [bulk, bare.buffer] });
  } finally {
    if (!isIdle) schedule();
  }
});
turns.port1.start();

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  fitter.hear(data);
  schedule();
});
