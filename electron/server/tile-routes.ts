import { Hono } from 'hono';
import * as z from 'zod';
import { traceOptionsOf } from '../../shared/footprint/options.ts';
import { lookSchema } from '../../shared/items/look.ts';
import { InputError } from '../../shared/problem.ts';
import { wholeCollection } from './collection-body.ts';
import type { Drawing, StoredFile } from './draw-subject.ts';
import type { Engine } from './engine.ts';
import { jsonBody } from './events.ts';
import { tileShape, type Tiles } from './tiles.ts';

const BASEMAP_MS = 15_000;

const itemShape = { collection: wholeCollection, id: z.string(), look: lookSchema.optional() };

async function drawn(
  engine: Engine,
  tiles: Tiles,
  { collection, id, look }: z.output<z.ZodObject<typeof itemShape>>,
  drawing: Drawing,
  signal: AbortSignal,
): Promise<ArrayBuffer> {
  const { store, assets } = await engine.jobOf(collection, id, signal);
  const locate = async (key?: string): Promise<StoredFile> => {
    const asset = assets.find((each) => each.key === key) ?? assets[0];
    return { store: asset.store ?? store, file: asset.file };
  };
  const name = assets.map(({ uri, file }) => [uri, file]);
  const options = traceOptionsOf(collection.footprint ?? {});
  const result = await tiles.draw({ name, options, look, locate }, drawing, signal);
  if (!result) throw new InputError(`${id} has no imagery`, 'Choose one of its layers.', 'nothing-to-do');
  return result;
}

export function tileRoutes(engine: Engine) {
  return (
    new Hono()
      .post('/tile', jsonBody({ ...itemShape, ...tileShape }), async (context) => {
        const { tile, showsMask, ...item } = context.req.valid('json');
        return context.body(await drawn(engine, engine.tiles, item, { tile, showsMask }, context.req.raw.signal));
      })
      .post('/picture', jsonBody({ ...itemShape, side: z.int().min(8).max(1024) }), async (context) => {
        const { side, ...item } = context.req.valid('json');
        return context.body(await drawn(engine, engine.pictures, item, { side }, context.req.raw.signal));
      })
      // The page itself may talk to no other host.
      .post('/basemap', jsonBody({ url: z.url({ protocol: /^https?$/ }) }), async (context) => {
        const { url } = context.req.valid('json');
        const answer = await fetch(url, {
          headers: { 'User-Agent': 'Stacsmith' },
          signal: AbortSignal.any([context.req.raw.signal, AbortSignal.timeout(BASEMAP_MS)]),
        }).catch(() => undefined);
        if (!answer?.ok)
          throw new InputError(
            `the basemap at ${new URL(url).origin} gives no tile`,
            'Check its URL, under View.',
            'store-failed',
          );
        return context.body(await answer.arrayBuffer());
      })
  );
}
