import { answerRequests } from '../runtime/pool-thread.ts';
import type { Request } from './threads.ts';
import { doBatch } from './work.ts';

let known: { json: string; item: Request['item'] } | undefined;

/** Each request brings its own copy of the recipe, and what is worked out from a recipe is kept by its identity. */
function withKnownRecipe(request: Request): Request {
  const json = JSON.stringify(request.item);
  if (!known || known.json !== json) known = { json, item: request.item };
  return { ...request, item: known.item };
}

answerRequests(async (given: Request): Promise<unknown> => {
  const request = withKnownRecipe(given);
  return 'jobs' in request ? doBatch(request) : (await import('./share.ts')).traceShare(request);
});
