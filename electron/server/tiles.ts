import * as z from 'zod';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Located } from '../datasets/dataset.ts';
import { openDataset, type OpenDataset } from '../formats/open.ts';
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
  private open?: { key: string; dataset?: OpenDataset; painter?: Painter };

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
        this.open = { key, dataset: located && (await openDataset(located, options)) };
      }
      const { open } = this;
      if (!open.dataset || !('grid' in open.dataset)) return undefined;
      const pixels = open.painter ? undefined : await open.dataset.pixels?.();
      if (pixels) open.painter = new Painter(pixels, options);
      return open.painter && ((await tileOf(open.painter, open.dataset.grid, tile, showsMask)).buffer as ArrayBuffer);
    });
  }

  close(): void {
    this.open?.dataset?.close();
    this.open = undefined;
  }
}
