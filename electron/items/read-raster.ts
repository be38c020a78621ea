import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Point } from '../../shared/geometry/ring.ts';
import type { Traced } from '../../shared/items/scene.ts';
import type { Extras } from '../../shared/recipe/item-schema.ts';
import { dateInTags } from '../../shared/stac/dates.ts';
import { nodataInStac } from '../datasets/bands.ts';
import type { Located } from '../datasets/dataset.ts';
import { openDataset } from '../formats/open.ts';
import { findCollar } from '../pixels/collar.ts';
import { traceRaster } from '../pixels/trace/trace.ts';

/** What is found out only when it is wanted, since it takes more reading. */
export interface Wants {
  collar?: boolean;
  contents?: boolean;
  extras?: Extras;
  /** As a job's asset has them. */
  extremes?: Point[];
}

export async function readRaster(located: Located, options: TraceOptions, wants: Wants = {}): Promise<Traced> {
  const dataset = await openDataset(located, options);
  try {
    const notes = [...dataset.notes];
    const trace =
      'grid' in dataset ? await traceRaster(dataset, options, notes, wants.extremes) : await dataset.outline(options);
    const looksForCollar = wants.collar && options.no_data === undefined && options.shape !== 'extent';
    const unmasked = looksForCollar && 'grid' in dataset ? await dataset.unmasked() : undefined;
    const collar = unmasked && (await findCollar(unmasked));
    const traced: Traced = {
      trace,
      bands:
        options.no_data === undefined
          ? dataset.bands
          : dataset.bands.map((band) => ({ ...band, nodata: options.no_data })),
      mediaType: dataset.mediaType,
      datetime: dateInTags(dataset.tags),
      notes,
      ...(wants.contents && (await dataset.contents?.(notes))),
      collar: collar === undefined ? undefined : nodataInStac(collar),
    };
    if (!wants.extras) return traced;
    return await (
      await import('./extras.ts')
    ).withExtras(traced, dataset, located, wants.extras, options.no_data?.toString());
  } finally {
    dataset.close();
  }
}
