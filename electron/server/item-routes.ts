import { Hono } from 'hono';
import * as z from 'zod';
import { tracesOf } from '../../shared/items/fit-item.ts';
import { InputError, type Problem } from '../../shared/problem.ts';
import { describesProduct } from '../../shared/recipe/item-traits.ts';
import { collectionSchema } from '../../shared/recipe/schema.ts';
import { explainJob } from '../build/explain.ts';
import { NO_EXTRAS } from '../build/overview.ts';
import { exactOptions } from '../items/feature.ts';
import { resolved } from '../recipe/presets.ts';
import { openStorage } from '../storage/open.ts';
import { runJobs } from '../workers/run-jobs.ts';
import { wholeCollection } from './collection-body.ts';
import type { Engine } from './engine.ts';
import { jsonBody } from './events.ts';
import { drawLayer } from './grib-layer.ts';

const item = { collection: wholeCollection, id: z.string() };

/** What is read for the selected Item alone. */
export function itemRoutes(engine: Engine) {
  return new Hono()
    .post('/outline', jsonBody(item), async (context) => {
      const { collection, id } = context.req.valid('json');
      const { signal } = context.req.raw;
      const { executor, cache } = engine;
      const setting = {
        executor,
        cache,
        signal,
        collection: collection.id,
        options: exactOptions(collection.footprint ?? {}),
        item: describesProduct(collection.item)
          ? { ...collection.item, ...NO_EXTRAS }
          : { include: collection.item?.include },
      };
      for await (const [{ outcome }] of runJobs(
        [{ ...(await engine.jobOf(collection, id, signal)), fields: undefined }],
        {
          ...setting,
          goal: { kind: 'draft', looksForCollar: true },
        },
      )) {
        if (outcome.draft) return context.json(tracesOf(outcome.draft));
      }
      throw new InputError(`the files of ${id} can no longer be read`, 'Open the source again.', 'not-found');
    })
    .post(
      '/explain',
      jsonBody({ collection: collectionSchema, id: z.string(), consent: z.array(z.string()).optional() }),
      async (context) => {
        const { collection, id, consent } = context.req.valid('json');
        const { signal } = context.req.raw;
        const { executor, cache } = engine;
        const job = await engine.jobOf(resolved(collection), id, signal);
        const errors: Problem[] = [];
        const onProblem = (problem: Problem): void => void (problem.severity === 'error' && errors.push(problem));
        const explanation = await explainJob(collection, job, { executor, cache, signal, consent, onProblem });
        if (explanation) return context.json(explanation);
        const {
          cause = 'its tasks leave no Item',
          fix = 'Check the tasks.',
          code = 'invalid-task-result',
        } = errors[0] ?? {};
        throw new InputError(cause, fix, code);
      },
    )
    .post(
      '/layer',
      jsonBody({
        ...item,
        asset: z.string(),
        start: z.int().min(0),
        size: z.int().min(1).nullable(),
        submessage: z.int().min(1).optional(),
      }),
      async (context) => {
        const { collection, id, asset, ...range } = context.req.valid('json');
        const job = await engine.jobOf(collection, id, context.req.raw.signal);
        const { uri, file: listed, store = job.store } = job.assets.find(({ key }) => key === asset) ?? job.assets[0];
        const file = await (await openStorage(store)).stat(listed.path);
        if (!file)
          throw new InputError(
            `${uri} does not exist`,
            'A layer is drawn from the GRIB file itself, not from its index.',
            'not-found',
          );
        return context.json(await drawLayer({ store, file }, range));
      },
    );
}
