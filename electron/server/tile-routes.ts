import { Hono } from 'hono';
import * as z from 'zod';
import { traceOptionsOf } from '../../shared/footprint/options.ts';
import { InputError, named } from '../../shared/problem.ts';
import type { Located } from '../datasets/dataset.ts';
import { nameOf } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';
import { wholeCollection } from './collection-body.ts';
import type { Engine } from './engine.ts';
import { bodyOf } from './events.ts';
import { tileShape } from './tiles.ts';

const BASEMAP_MS = 15_000;

export function tileRoutes(engine: Engine): Hono {
  return (
    new Hono()
      .post('/tile', async (context) => {
        const { collection, id, ...wanted } = await bodyOf(context, {
          collection: wholeCollection,
          id: z.string(),
          ...tileShape,
        });
        const [{ signal }, options] = [context.req.raw, traceOptionsOf(collection.footprint ?? {})];
        const {
          store,
          assets: [{ uri, file }],
        } = await engine.jobOf(collection, id, signal);
        const locate = async (): Promise<Located> => ({ storage: await openStorage(store), file });
        const rgba = await engine.tiles
          .draw({ name: [uri, file], options, locate }, wanted, signal)
          .catch((error: unknown) => Promise.reject(named(nameOf(file.path), error)));
        if (!rgba) throw new InputError(`${id} has no imagery`, 'Choose one of its layers.');
        return context.body(rgba);
      })
      // The page itself may talk to no other host.
      .post('/basemap', async (context) => {
        const { url } = await bodyOf(context, { url: z.url({ protocol: /^https?$/ }) });
        const answer = await fetch(url, {
          headers: { 'User-Agent': 'Stacsmith' },
          signal: AbortSignal.any([context.req.raw.signal, AbortSignal.timeout(BASEMAP_MS)]),
        }).catch(() => undefined);
        if (!answer?.ok)
          throw new InputError(`the basemap at ${new URL(url).origin} gives no tile`, 'Check its URL, under View.');
        return context.body(await answer.arrayBuffer());
      })
  );
}
