import * as z from 'zod';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Look } from '../../shared/items/look.ts';
import type { Located } from '../datasets/dataset.ts';
import { openDataset, type OpenDataset } from '../formats/open.ts';
import { Painter } from '../pixels/view/painter.ts';
import { Picture, type Shown } from '../pixels/view/picture.ts';
import { Sampler } from '../pixels/view/sampler.ts';
import { tileOf } from '../pixels/view/tile.ts';
import { limiter } from '../runtime/streams.ts';

export const tileShape = {
  tile: z.object({ z: z.int().min(0).max(30), x: z.int().min(0), y: z.int().min(0) }),
  showsMask: z.boolean(),
};

export interface Subject {
  /** The rasters stay open for as long as this, the options and the look are the same. */
  name: unknown;
  options: TraceOptions;
  look?: Look;
  /** The file of an asset, or with no key the one raster. */
  locate(key?: string): Promise<Located | undefined>;
}

const KEPT_BYTES = 256 << 20;

/** Draws the one Item that is on screen. */
export class Tiles {
  // One at a time, so that a raster is never closed under a tile, and tiles that are no longer wanted cost nothing.
  private readonly inTurn = limiter(1);
  private readonly datasets: OpenDataset[] = [];
  private open?: { key: string; picture?: Picture };

  /** RGBA, or undefined where there is no raster, or it has no pixels of its own. */
  async draw(
    subject: Subject,
    { tile, showsMask }: z.output<z.ZodObject<typeof tileShape>>,
    signal: AbortSignal,
  ): Promise<ArrayBuffer | undefined> {
    return (await this.use(subject, signal, (picture) => tileOf(picture, tile, showsMask)))?.buffer as
      ArrayBuffer | undefined;
  }

  use<T>(subject: Subject, signal: AbortSignal, work: (picture: Picture) => Promise<T>): Promise<T | undefined> {
    const key = JSON.stringify([subject.name, subject.options, subject.look]);
    return this.inTurn(async () => {
      signal.throwIfAborted();
      if (this.open?.key !== key) {
        this.close();
        this.open = { key, picture: await this.pictureOf(subject) };
      }
      return this.open.picture && work(this.open.picture);
    });
  }

  close(): void {
    for (const dataset of this.datasets.splice(0)) dataset.close();
    this.open = undefined;
  }

  private async pictureOf({ options, look, locate }: Subject): Promise<Picture | undefined> {
    const channels = look?.channels ?? [undefined];
    const byAsset = new Map<string | undefined, Shown>();
    for (const channel of channels) {
      if (byAsset.has(channel?.asset)) continue;
      const located = await locate(channel?.asset);
      const dataset = located && (await openDataset(located, options));
      if (dataset) this.datasets.push(dataset);
      if (!dataset) return undefined;
      const { grid, pixels } =
        ('grid' in dataset ? { grid: dataset.grid, pixels: await dataset.pixels?.() } : await dataset.sketch?.()) ?? {};
      if (!grid || !pixels) return undefined;
      const ruled = channel?.nodata === dataset.bands[0]?.nodata ? undefined : channel?.nodata;
      const masking = { ...options, no_data: options.no_data ?? ruled };
      byAsset.set(channel?.asset, {
        grid,
        painter: new Painter(pixels, masking, new Sampler(KEPT_BYTES / channels.length)),
      });
    }
    return new Picture(
      channels.map((channel) => byAsset.get(channel?.asset)!),
      look,
    );
  }
}
