import { traceOptionsOf, type FootprintOptions, type TraceOptions } from '../../shared/footprint/options.ts';
import { rulingFor } from '../../shared/items/asset-rules.ts';
import type { Extras, ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { describesProduct, extrasFor } from '../../shared/recipe/item-traits.ts';
import type { JobAsset } from '../sources/common/job.ts';

/** All that decides what is read from one file, and so the key under which that is cached. */
export interface Reading {
  options: TraceOptions;
  extras?: Extras;
}

const NODATA_WORDS = new Set<unknown>(['nan', 'inf', '-inf']);

export const leavesFootprintToGeometry = ({ footprint_asset: keys }: ItemRecipe): boolean =>
  Array.isArray(keys) && keys.length === 0;

/** As the file is traced when it gives the footprint. A rule's nodata value counts as the file's own. */
export function tracingOf(
  { key, file, names, usualKey }: JobAsset,
  options: FootprintOptions,
  { assets }: ItemRecipe,
): TraceOptions {
  const ruling = assets && rulingFor(assets, { key, path: file.path, names }, usualKey);
  const nodata = (ruling?.bands[0] ?? ruling?.band)?.nodata ?? ruling?.fields.nodata;
  const isKnown = typeof nodata === 'number' || NODATA_WORDS.has(nodata);
  return traceOptionsOf(isKnown ? { ...options, no_data: options.no_data ?? (nodata as number) } : options);
}

/** Of a product's rasters, only those that give the footprint are traced. The others' headers are enough. */
export function readingOf(
  asset: JobAsset,
  position: number,
  options: FootprintOptions,
  recipe: ItemRecipe,
  tracing = tracingOf(asset, options, recipe),
): Reading {
  const extras = extrasFor(recipe, position);
  const isSpare =
    asset.isAside || leavesFootprintToGeometry(recipe) || (position > 0 && (options.merge ?? 'first') === 'first');
  return {
    options: isSpare && describesProduct(recipe) ? { ...tracing, shape: 'extent', holes: false } : tracing,
    extras,
  };
}
