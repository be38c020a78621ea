import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { InputError } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { safeId } from '../../shared/stac/ids.ts';
import type { Located } from '../datasets/dataset.ts';
import { subdatasetsOf } from '../formats/gdal/info.ts';
import { localPathOf } from '../formats/gdal/open.ts';
import { hasGdal, translate } from '../formats/gdal/programs.ts';
import { redeflate } from '../formats/geotiff/redeflate.ts';
import { withoutExtension } from '../formats/names.ts';
import { nameOf } from '../storage/common/storage.ts';
import { openStorage, parentOf } from '../storage/open.ts';

export interface CogOptions {
  /** From 1. Default: all. */
  band?: number;
  /** GDAL's creation options for a COG, over stactools' default profile. */
  profile?: Record<string, string>;
}

const DEFAULT_PROFILE = { compress: 'deflate', blocksize: '512' };

/** A profile may come from a payload, so it is held to options that name no file and no address. */
const CREATION_OPTION =
  /^(blocksize|compress|level|quality|max_z_error|predictor|bigtiff|nbits|resampling|num_threads|sparse_ok|statistics|interleave|overviews|overview_(count|compress|quality|predictor|resampling))$/i;

async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'stacsmith-'));
  return work(folder).finally(() => fs.rmSync(folder, { recursive: true, force: true }));
}

async function convert(
  dataset: string,
  destination: Store,
  { band, profile }: CogOptions,
  folder: string,
): Promise<string> {
  const [odd] =
    Object.entries(profile ?? {}).find(([key, value]) => !CREATION_OPTION.test(key) || !/^[\w.]+$/.test(value)) ?? [];
  if (odd !== undefined)
    throw new InputError(
      `“${odd}” is not a creation option that can be set, or its value is not one word`,
      'Write it like compress=lzw.',
    );
  const options = Object.entries({ ...DEFAULT_PROFILE, ...profile }).flatMap(([key, value]) => [
    '-co',
    `${key.toUpperCase()}=${value}`,
  ]);
  const file = path.join(folder, 'cog.out.tif');
  await translate(dataset, file, ['-of', 'COG', ...options, ...(band ? ['-b', String(band)] : [])]);
  const { store, name } = parentOf(destination);
  const storage = await openStorage(store);
  await storage.write(name, { file });
  return storage.uriOf(name);
}

/** Writes a raster as a Cloud-Optimized GeoTIFF, and returns its URI. */
export function cogify(located: Located, destination: Store, options: CogOptions = {}): Promise<string> {
  return inScratch(async (folder) => {
    const input = await localPathOf(located, folder);
    const plain = path.join(fs.mkdtempSync(path.join(folder, 'plain-')), path.basename(input));
    if ((await hasGdal()) || !(await redeflate(input, plain))) return convert(input, destination, options, folder);
    for (const name of (located.file.sidecars ?? []).map((sidecar) => nameOf(sidecar.path)))
      fs.copyFileSync(path.join(path.dirname(input), name), path.join(path.dirname(plain), name));
    return convert(plain, destination, options, folder);
  });
}

/** Writes FILE_NAME.tif in a folder for each subdataset of two dimensions, or for those named. Returns their URIs by name. */
export function cogifySubdatasets(
  located: Located,
  destination: Store,
  wanted: string[],
  options: CogOptions = {},
): Promise<Record<string, string>> {
  return inScratch(async (folder) => {
    const all = await subdatasetsOf(await localPathOf(located, folder));
    const isCalled = (name: string, each: string): boolean => name === each || name.endsWith(`_${each}`);
    const missing = wanted.find((each) => !all.some(({ name }) => isCalled(name, each)));
    if (all.length === 0) throw new InputError('it has no subdatasets', 'Convert it as one raster.');
    if (missing)
      throw new InputError(
        `it has no subdataset “${missing}”`,
        `Choose from: ${all.map(({ name }) => name).join(', ')}.`,
      );
    const written: Record<string, string> = {};
    for (const { name, dataset, isFlat } of all) {
      if (wanted.length > 0 ? !wanted.some((each) => isCalled(name, each)) : !isFlat) continue;
      const uri = `${destination.uri.replace(/\/+$/, '')}/${withoutExtension(nameOf(located.file.path))}_${safeId(name)}.tif`;
      written[name] = await convert(dataset, { ...destination, uri }, options, folder);
    }
    return written;
  });
}
