import type { Raster } from '../pixels/raster.ts';
import type { Dataset } from './dataset.ts';
import { Unsupported } from './format.ts';

/**
 * A reader may describe a raster, and find only when its pixels are wanted that it cannot decode them. They then come
 * from the dataset that `reopen` gives, which is passed the refusal.
 */
export function withSecondReader(first: Dataset, reopen: (refusal: Unsupported) => Promise<Dataset>): Dataset {
  if (!('grid' in first)) return first;
  let second: Promise<Dataset> | undefined;
  const ask = <T>(read: (raster: Raster) => Promise<T>): Promise<T> =>
    read(first).catch(async (error: unknown) => {
      if (!(error instanceof Unsupported)) throw error;
      return read((await (second ??= reopen(error))) as Raster);
    });
  return {
    ...first,
    layers: (options) => ask((raster) => raster.layers(options)),
    // These values are wanted only for a hint, which is not worth a failure.
    unmasked: () =>
      ask((raster) => raster.unmasked()).catch((error: unknown) =>
        error instanceof Unsupported ? undefined : Promise.reject(error),
      ),
    ...(first.pixels && { pixels: () => ask((raster) => raster.pixels!()) }),
    close() {
      first.close?.();
      void second?.then(
        (dataset) => dataset.close?.(),
        () => undefined,
      );
    },
  };
}
