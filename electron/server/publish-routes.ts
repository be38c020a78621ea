import { Hono, type Context } from 'hono';
import * as z from 'zod';
import { storeSchema } from '../../shared/recipe/source-schema.ts';
import type { Opener } from '../publish/options.ts';
import { openerOf, publishAttended } from '../publish/publish.ts';
import { jsonBody, streamEvents } from './events.ts';

export const publishingShape = {
  api: z.string(),
  /** Is held for this request alone. */
  token: z.string().optional(),
  isDryRun: z.boolean(),
  prunes: z.boolean(),
  deletable: z.array(z.tuple([z.string(), z.string()])).optional(),
  waitSeconds: z.number().optional(),
  /** A name by which `publish/stop` finds the run. */
  run: z.string().optional(),
};

/** Closing the connection would stop a run too, but would leave no way to say what it had sent. */
const running = new Map<string | undefined, AbortController>();

export function streamPublishing(
  context: Context,
  open: Opener,
  { run, ...options }: z.output<z.ZodObject<typeof publishingShape>>,
): ReturnType<typeof streamEvents> {
  const stop = new AbortController();
  running.set(run, stop);
  return streamEvents(context, async (send, closed) => {
    try {
      // The first line tells the app that the run can be stopped.
      await send({
        progress: { listed: 0, isListed: false, done: 0, failed: 0, cached: 0, chunks: [], chunksDone: 0 },
      });
      const published = await publishAttended(open, {
        ...options,
        signal: AbortSignal.any([closed, stop.signal]),
        onProblem: (problem) => void send({ problem }),
        onProgress: (progress) => void send({ progress: { ...progress, cached: 0, chunks: [], chunksDone: 0 } }),
        onWouldDelete: (wouldDelete) => void send({ wouldDelete }),
      });
      await send({ published });
    } finally {
      running.delete(run);
    }
  });
}

export const publishRoutes = new Hono()
  .post('/publish', jsonBody({ catalog: storeSchema, ...publishingShape }), (context) => {
    const { catalog, ...options } = context.req.valid('json');
    return streamPublishing(context, openerOf(catalog), options);
  })
  .post('/publish/stop', jsonBody({ run: z.string() }), (context) => {
    running.get(context.req.valid('json').run)?.abort();
    return context.json({});
  });
