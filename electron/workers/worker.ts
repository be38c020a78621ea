import { parentPort } from 'node:worker_threads';
import type { Reply } from './pool.ts';
import type { Request } from './threads.ts';
import { doBatch } from './work.ts';

let known: { json: string; item: Request['item'] } | undefined;

/** Each request brings its own copy of the recipe, and what is worked out from a recipe is kept by its identity. */
function withKnownRecipe(request: Request): Request {
  const json = JSON.stringify(request.item);
  if (!known || known.json !== json) known = { json, item: request.item };
  return { ...request, item: known.item };
}

async function answer(request: Request): Promise<void> {
  const send = (reply: Reply<unknown>): void => parentPort!.postMessage(reply);
  try {
    send({ result: await ('jobs' in request ? doBatch(request) : (await import('./share.ts')).traceShare(request)) });
  } catch (error) {
    send({ error });
  }
}

let last = Promise.resolve();
parentPort!.on('message', (request: Request) => (last = last.then(() => answer(withKnownRecipe(request)))));
