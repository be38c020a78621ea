import { traceOptionsOf, type FootprintOptions } from '../../shared/footprint/options.ts';
import { rulingFor } from '../../shared/items/asset-rules.ts';
import type { Extras, ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { describesProduct, extrasFor } from '../../shared/recipe/item-traits.ts';
import { nodataOfBand, statedNodataOf } from '../../shared/stac/nodata.ts';
import type { ReadOptions } from '../datasets/nodata.ts';
import { isPhotoFile } from '../formats/names.ts';
import type { JobAsset } from '../sources/common/job.ts';

/** All that decides what is read from one file, and so the key under which that is cached. */
export interface Reading {
  options: ReadOptions;
  extras?: Extras;
}

export const leavesFootprintToGeometry = ({ footprint_asset: keys }: ItemRecipe): boolean =>
  Array.isArray(keys) && keys.length === 0;

/**
 * The options that trace a file which gives the footprint. A nodata value that the recipe states counts as the file's
 * own.
 */
export function tracingOf(
  { key, file, names, usualKey }: JobAsset,
  options: FootprintOptions,
  { assets, properties }: ItemRecipe,
): ReadOptions {
  const ruling = assets && rulingFor(assets, { key, path: file.path, names }, usualKey);
  const fields = ruling && {
    bands: ruling.bands,
    ...ruling.fields,
    nodata: (ruling.bands.length === 0 ? ruling.band.nodata : undefined) ?? ruling.fields.nodata,
  };
  const stated = (fields || properties) && statedNodataOf(fields ?? {}, properties);
  if (!stated) return traceOptionsOf(options);
  const values = new Set((stated.bands ?? [null]).map((_, band) => nodataOfBand(stated, band)));
  const [value] = values;
  const isOneValue = values.size === 1 && value !== undefined && value === (options.no_data ?? value);
  return isOneValue
    ? traceOptionsOf({ ...options, no_data: value })
    : { ...traceOptionsOf(options), stated_no_data: stated };
}

/** How an asset is read. Only the rasters that give the footprint are traced, and the others' headers are enough. */
export function readingOf(
  asset: JobAsset,
  position: number,
  options: FootprintOptions,
  recipe: ItemRecipe,
  tracing = tracingOf(asset, options, recipe),
): Reading {
  const extras = extrasFor(recipe, position);
  const followsFirst = position > 0 && (options.merge ?? 'first') === 'first' && !isPhotoFile(asset.file);
  const isSpare = asset.isAside || leavesFootprintToGeometry(recipe) || followsFirst;
  return {
    options: isSpare && describesProduct(recipe) ? { ...tracing, shape: 'extent', holes: false } : tracing,
    extras,
  };
}
