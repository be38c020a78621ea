import { Hono } from 'hono';
import * as z from 'zod';
import { traceOptionsOf } from '../../shared/footprint/options.ts';
import { InputError } from '../../shared/problem.ts';
import { collectionSchema } from '../../shared/recipe/schema.ts';
import { openRaster } from '../raster/open.ts';
import type { Raster } from '../raster/raster.ts';
import { Painter } from '../raster/view/painter.ts';
import { tileOf } from '../raster/view/tile.ts';
import { openStorage } from '../storage/open.ts';
import { limiter } from '../util/streams.ts';
import type { Engine } from './engine.ts';
import { bodyOf } from './events.ts';

const BASEMAP_MS = 15_000;
const address = z.object({ z: z.int().min(0).max(30), x: z.int().min(0), y: z.int().min(0) });

export function tileRoutes(engine: Engine): Hono {
  // One at a time, so that a raster is never closed under a tile, and tiles that are no longer wanted cost nothing.
  const inTurn = limiter(1);
  let open: { key: string; raster: Raster; painter?: Painter } | undefined;
  const close = (): void => {
    open?.raster.close();
    open = undefined;
  };
  engine.onClose.push(close);
  return (
    new Hono()
      .post('/tile', async (context) => {
        const { collection, id, tile, showsMask } = await bodyOf(context, {
          collection: collectionSchema,
          id: z.string(),
          tile: address,
          showsMask: z.boolean(),
        });
        const [{ signal }, options] = [context.req.raw, traceOptionsOf(collection.footprint ?? {})];
        const {
          store,
          assets: [{ uri, file }],
        } = await engine.jobOf(collection, id, signal);
        const key = JSON.stringify([uri, file, options]);
        return inTurn(async () => {
          signal.throwIfAborted();
          if (open?.key !== key) {
            close();
            open = { key, raster: await openRaster({ storage: await openStorage(store), file }, options) };
          }
          const pixels = open.painter ? undefined : await open.raster.pixels?.();
          if (pixels) open.painter = new Painter(pixels, options);
          if (!open.painter) throw new InputError(`${id} has no imagery`, 'Choose one of its layers.');
          return context.body((await tileOf(open.painter, open.raster.grid, tile, showsMask)).buffer as ArrayBuffer);
        });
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
