import { parentPort } from 'node:worker_threads';
import type { Reply } from './pool.ts';
import type { Request } from './threads.ts';
import { doBatch } from './work.ts';

async function answer(request: Request): Promise<void> {
  const send = (reply: Reply<unknown>): void => parentPort!.postMessage(reply);
  try {
    send({ result: await ('jobs' in request ? doBatch(request) : (await import('./share.ts')).traceShare(request)) });
  } catch (error) {
    send({ error });
  }
}

let last = Promise.resolve();
parentPort!.on('message', (request: Request) => (last = last.then(() => answer(request))));
