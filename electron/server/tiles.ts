import * as z from 'zod';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import { openRaster } from '../formats/open.ts';
import type { Located, Raster } from '../datasets/dataset.ts';
import { Painter } from '../pixels/view/painter.ts';
import { tileOf } from '../pixels/view/tile.ts';
import { limiter } from '../runtime/streams.ts';

export const tileShape = {
  tile: z.object({ z: z.int().min(0).max(30), x: z.int().min(0), y: z.int().min(0) }),
  showsMask: z.boolean(),
};

interface Subject {
  /** The raster stays open for as long as this and the options are the same. */
  name: unknown;
  options: TraceOptions;
  locate(): Promise<Located | undefined>;
}

/** Draws map tiles of the one raster that is on screen. */
export class Tiles {
  // One at a time, so that a raster is never closed under a tile, and tiles that are no longer wanted cost nothing.
  private readonly inTurn = limiter(1);
  private open?: { key: string; raster?: Raster; painter?: Painter };

  /** RGBA, or undefined where there is no raster, or it has no pixels of its own. */
  draw(
    { name, options, locate }: Subject,
    { tile, showsMask }: z.output<z.ZodObject<typeof tileShape>>,
    signal: AbortSignal,
  ): Promise<ArrayBuffer | undefined> {
    const key = JSON.stringify([name, options]);
    return this.inTurn(async () => {
      signal.throwIfAborted();
      if (this.open?.key !== key) {
        this.close();
        const located = await locate();
        this.open = { key, raster: located && (await openRaster(located, options)) };
      }
      const { open } = this;
      const pixels = open.painter ? undefined : await open.raster?.pixels?.();
      if (pixels) open.painter = new Painter(pixels, options);
      return open.painter && ((await tileOf(open.painter, open.raster!.grid, tile, showsMask)).buffer as ArrayBuffer);
    });
  }

  close(): void {
    this.open?.raster?.close();
    this.open = undefined;
  }
}
