import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Extras } from '../../shared/recipe/item-schema.ts';
import { dateInTags } from '../../shared/stac/dates.ts';
import type { Traced } from '../../shared/items/scene.ts';
import { nodataInStac } from '../datasets/bands.ts';
import { findCollar } from '../pixels/collar.ts';
import { openRaster } from '../formats/open.ts';
import type { Located } from '../datasets/dataset.ts';
import { traceRaster } from '../pixels/trace/trace.ts';

/** What is found out only when it is wanted, since it takes more reading. */
export interface Wants {
  collar?: boolean;
  layers?: boolean;
  extras?: Extras;
}

export async function readRaster(located: Located, options: TraceOptions, wants: Wants = {}): Promise<Traced> {
  const raster = await openRaster(located, options);
  try {
    const notes = [...raster.notes];
    const trace = await traceRaster(raster, options, notes);
    const unmasked =
      wants.collar && options.no_data === undefined && options.shape !== 'extent' ? await raster.unmasked() : undefined;
    const collar = unmasked && (await findCollar(unmasked));
    const traced: Traced = {
      trace,
      bands:
        options.no_data === undefined
          ? raster.bands
          : raster.bands.map((band) => ({ ...band, nodata: options.no_data })),
      mediaType: raster.mediaType,
      datetime: dateInTags(raster.tags),
      notes,
      grib: wants.layers ? await raster.grib?.(notes) : undefined,
      collar: collar === undefined ? undefined : nodataInStac(collar),
    };
    if (!wants.extras) return traced;
    return await (
      await import('./extras.ts')
    ).withExtras(traced, raster, located, wants.extras, options.no_data?.toString());
  } finally {
    raster.close();
  }
}
