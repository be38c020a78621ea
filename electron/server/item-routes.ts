import { Hono } from 'hono';
import * as z from 'zod';
import { InputError } from '../../shared/problem.ts';
import { collectionSchema } from '../../shared/recipe/schema.ts';
import { exactOptions } from '../items/feature.ts';
import { openStorage } from '../storage/open.ts';
import { runJobs } from '../workers/run-jobs.ts';
import type { Engine } from './engine.ts';
import { bodyOf } from './events.ts';

const item = { collection: collectionSchema, id: z.string() };

/** What is read for the selected Item alone. */
export function itemRoutes(engine: Engine): Hono {
  return new Hono()
    .post('/outline', async (context) => {
      const { collection, id } = await bodyOf(context, item);
      const { signal } = context.req.raw;
      const { executor, cache } = engine;
      const setting = {
        executor,
        cache,
        signal,
        collection: collection.id,
        options: exactOptions(collection.footprint ?? {}),
      };
      for await (const [{ outcome }] of runJobs(
        [{ ...(await engine.jobOf(collection, id, signal)), fields: undefined }],
        {
          ...setting,
          goal: { kind: 'scene', looksForCollar: true },
        },
      )) {
        if (outcome.scene) return context.json(outcome.scene.assets.map(({ trace }) => trace));
      }
      throw new InputError(`the files of ${id} can no longer be read`, 'Open the source again.');
    })
    .post('/layer', async (context) => {
      const range = {
        asset: z.string(),
        start: z.int().min(0),
        size: z.int().min(1).nullable(),
        submessage: z.int().min(1).optional(),
      };
      const { collection, id, asset, start, size, submessage } = await bodyOf(context, { ...item, ...range });
      const job = await engine.jobOf(collection, id, context.req.raw.signal);
      const { uri, file: listed, store } = job.assets.find(({ key }) => key === asset) ?? job.assets[0];
      const storage = await openStorage(store ?? job.store);
      const file = await storage.stat(listed.path);
      if (!file)
        throw new InputError(
          `${uri} does not exist`,
          'A layer is drawn from the GRIB file itself, not from its index.',
        );
      const source = await storage.open(file);
      const bytes = await source.read(start, size ?? file.size - start).finally(() => source.close());
      const [{ decodeField }, { pictureOf }] = await Promise.all([
        import('../formats/grib/decode.ts'),
        import('../formats/grib/picture.ts'),
      ]);
      return context.json(pictureOf(await decodeField(bytes, submessage)));
    });
}
