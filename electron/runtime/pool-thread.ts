import { parentPort, workerData } from 'node:worker_threads';
import type { Reply, ThreadData } from './pool.ts';

/** Makes this thread one of a `Pool`'s. It answers one request at a time. */
export function answerRequests<Request, Result>(answer: (request: Request) => Promise<Result>): void {
  const { temporary } = workerData as ThreadData;
  // A thread has its own copy of the environment, from which `os.tmpdir()` takes one of these.
  if (temporary) Object.assign(process.env, { TMPDIR: temporary, TEMP: temporary });
  const send = (reply: Reply<Result>): void => parentPort!.postMessage(reply);
  let last = Promise.resolve();
  parentPort!.on('message', (request: Request) => {
    last = last.then(async () => send({ result: await answer(request) })).catch((error: unknown) => send({ error }));
  });
}
