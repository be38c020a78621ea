import type { Point } from '../../shared/geometry/ring.ts';
import type { Traced } from '../../shared/items/item-draft.ts';
import type { Extras } from '../../shared/recipe/item-schema.ts';
import { dateInTags } from '../../shared/stac/dates.ts';
import { REPLACED_NODATA } from '../../shared/stac/nodata.ts';
import { nodataInStac } from '../datasets/bands.ts';
import type { Located } from '../datasets/dataset.ts';
import {
  isOwnNodata,
  overridesOf,
  withPossibleNodata,
  withStatedNodata,
  type ReadOptions,
} from '../datasets/nodata.ts';
import { openDataset } from '../formats/open.ts';
import { findCollar } from '../pixels/collar.ts';
import { traceRaster } from '../pixels/trace/trace.ts';
import { withTrueSize } from '../storage/common/storage.ts';

/** What is found out only when it is wanted, since it takes more reading. */
export interface Wants {
  collar?: boolean;
  contents?: boolean;
  /** True for a file that the user has named, which is read whatever kinds of data a recipe includes. */
  isNamed?: boolean;
  extras?: Extras;
  /** The vertices of every band's hull, where the job's asset has them already. */
  extremes?: Point[];
}

export async function readRaster(located: Located, asked: ReadOptions, wants: Wants = {}): Promise<Traced> {
  const opened = await openDataset(located, asked);
  try {
    const [given, refused] = withPossibleNodata(opened.bands, asked);
    const [dataset, options] = withStatedNodata(opened, given);
    const notes = [...dataset.notes, ...refused];
    const trace =
      'grid' in dataset ? await traceRaster(dataset, options, notes, wants.extremes) : await dataset.outline(options);
    const overrides = overridesOf(dataset.bands, given);
    const looksForCollar =
      wants.collar && (overrides[0] ?? options.no_data) === undefined && options.shape !== 'extent';
    const unmasked = looksForCollar && 'grid' in dataset ? await dataset.unmasked() : undefined;
    const collar = unmasked && (await findCollar(unmasked));
    const traced: Traced = {
      trace,
      bands: dataset.bands.map((band, at) => (overrides[at] === undefined ? band : { ...band, nodata: overrides[at] })),
      mediaType: dataset.mediaType,
      datetime: dateInTags(dataset.tags),
      notes,
      ...(wants.contents && (await dataset.contents?.(notes))),
      collar: collar === undefined ? undefined : nodataInStac(collar),
    };
    if (located.file.isSizePacked) traced.unpackedSize = (await withTrueSize(located.storage, located.file)).size;
    const replaced = dataset.bands.flatMap((band, at) =>
      overrides[at] === undefined || isOwnNodata(overrides[at], band) ? [] : (band.nodata ?? []),
    );
    if (replaced.length > 0) traced.fields = { ...traced.fields, [REPLACED_NODATA]: [...new Set(replaced)] };
    if (!wants.extras) return traced;
    const { withExtras } = await import('./extras.ts');
    return await withExtras(
      traced,
      dataset,
      located,
      wants.extras,
      overrides.map((value) => value?.toString()),
    );
  } finally {
    opened.close();
  }
}
