import { fit, type Footprint } from '../../shared/footprint/fit.ts';
import type { FootprintOptions } from '../../shared/footprint/options.ts';
import type { Trace } from '../../shared/footprint/trace.ts';
import type { Item } from '../../shared/items/item.ts';
import { InputError, named, type Problem } from '../../shared/problem.ts';
import { footprintSchema } from '../../shared/recipe/footprint-schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { isMember } from '../../shared/stac/archives.ts';
import { safeId } from '../../shared/stac/ids.ts';
import { checkPlainly } from '../../shared/values/plain-issue.ts';
import { withoutExtension } from '../formats/names.ts';
import { destinationCrs } from '../items/destination-crs.ts';
import { readRaster } from '../items/read-raster.ts';
import { fileNamedBy, gunzipped, type Named } from '../sources/files/named-file.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { nameOf } from '../storage/common/storage.ts';
import { absoluteUri } from '../storage/locations.ts';
import { doBatch } from './work.ts';

export interface CreateItemOptions {
  /** The key of the Item's asset. Default: `data`. */
  key?: string;
  /** Hears of warnings. An error is thrown. */
  onProblem?(problem: Problem): void;
  /** @deprecated Use `onProblem`. */
  onWarning?(problem: Problem): void;
}

async function find(source: string | Store, options: FootprintOptions): Promise<Named & { shown: string }> {
  const [issue] = checkPlainly(footprintSchema, options).issues ?? [];
  if (issue)
    throw new InputError(`${String(issue.path[0])}: ${issue.message}`, 'Correct that option.', 'invalid-option');
  const store = typeof source === 'string' ? { uri: source } : source;
  const found = await fileNamedBy({ ...store, uri: absoluteUri(store.uri, process.cwd()) }).then(gunzipped);
  const shown = withoutSecrets(store.uri);
  if (!found) throw new InputError(`${shown} does not exist, or is not a file`, 'Check the path.', 'not-found');
  return { ...found, shown };
}

/**
 * Reads a raster's valid pixels once, for any number of calls of `fit`.
 *
 * @example
 * import { fit, trace } from 'stacsmith';
 *
 * const traced = await trace('data/b.tif');
 * console.log(fit([traced], { precision: 3 }).bbox.join()); // 11,50,12,51
 */
export async function trace(source: string | Store, options: FootprintOptions = {}): Promise<Trace> {
  const located = await find(source, options);
  return (await readRaster(located, options).catch((error: unknown) => Promise.reject(named(located.shown, error))))
    .trace;
}

/**
 * The footprint of a raster's valid pixels, in WGS 84 unless `dst_crs` names another CRS.
 *
 * @example
 * import { footprint } from 'stacsmith';
 *
 * const { geometry, bbox } = await footprint('data/a.tif', { shape: 'outline' });
 * console.log(geometry.type, bbox.join()); // Polygon 10,50,11,51
 */
export async function footprint(source: string | Store, options: FootprintOptions = {}): Promise<Footprint> {
  const traced = await trace(source, options);
  return fit([traced], options, destinationCrs(options.dst_crs, traced));
}

/**
 * The Item of one raster, with no links. The asset's href is `source`, as it was given, or GDAL's name for a member of an
 * archive.
 *
 * @example
 * import { createItem } from 'stacsmith';
 *
 * const item = await createItem('data/a.tif', { shape: 'extent' }, { key: 'image', onProblem: console.warn });
 * console.log(item.id, item.assets.image.href); // a data/a.tif
 */
export async function createItem(
  source: string | Store,
  options: FootprintOptions = {},
  { key = 'data', onWarning, onProblem = onWarning }: CreateItemOptions = {},
): Promise<Item> {
  const { store, file, shown } = await find(source, options);
  const job = {
    id: safeId(withoutExtension(nameOf(file.path))),
    chunk: '',
    store,
    assets: [{ key, uri: shown, file }],
  };
  const [{ feature, problems }] = await doBatch({ goal: { kind: 'loose-item' }, collection: '', options, jobs: [job] });
  const fault = problems.find(({ severity }) => severity === 'error' || !feature);
  if (fault) throw new InputError(`${shown}: ${fault.cause}`, fault.fix, fault);
  for (const problem of problems) onProblem?.(problem);
  const item = JSON.parse(feature!) as Item;
  if (!isMember(file.path)) item.assets[key].href = shown;
  return item;
}
