import { createHash } from 'node:crypto';
import os from 'node:os';
import type { Forecast } from '../../shared/hrrr/archive.ts';
import { warning, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { ChunkOptions, Store } from '../../shared/recipe/source-schema.ts';
import { idFromPath } from '../../shared/stac/ids.ts';
import type { Traced } from '../../shared/stac/scene.ts';
import type { Found } from '../chunks/list-collection.ts';
import { isGribName, isRasterName, PICTURE_NAME, withoutExtension } from '../raster/names.ts';
import type { RasterFile } from '../raster/raster.ts';
import { isSidecar } from '../raster/sidecars.ts';
import { DiskTable } from '../util/disk-table.ts';

export interface JobAsset {
  key: string;
  uri: string;
  file: RasterFile;
  /** Present when the file need not be read. */
  traced?: Traced;
}

/** The files of one Item. */
export interface Job {
  id: string;
  chunk: string;
  store: Store;
  assets: JobAsset[];
  /** Set for a file of the HRRR archive, whose Item follows from this and its index. */
  hrrr?: Forecast;
}

/** Where a source does not say which files it wants, rasters are known by name; a picture by its world file, and any GRIB by its index. */
export function isRaster(file: RasterFile, options: ChunkOptions): boolean {
  if (isSidecar(file.path)) return false;
  if (options.extensions?.length || options.ends_with) return true;
  const { path, sidecars = [] } = file;
  return (
    isRasterName(path) ||
    isGribName(path) ||
    sidecars.some((sidecar) => PICTURE_NAME.test(path) || sidecar.path === `${path}.idx`)
  );
}

function patternToRegExp(pattern: string): RegExp {
  const source = pattern
    .replace(/[.+?^$()|[\]\\]/g, '\\$&')
    .replaceAll('*', '[^/]*?')
    .replace('{id}', '(?<id>[^/]+)')
    .replace('{asset}', '(?<asset>[^/]+?)');
  return new RegExp(`(?<=^|/)${source}$`, 'di');
}

/** The files of an Item share their path up to the asset's name, so a sorted listing passes them together. */
async function* grouped(
  found: AsyncIterable<Found>,
  pattern: string | undefined,
  onProblem: (problem: Problem) => void,
): AsyncGenerator<Job> {
  const matcher = pattern ? patternToRegExp(pattern) : undefined;
  const open = new Map<string, { prefix: string; job: Job }>();
  let scope = '';
  for await (const { store, file, uri, chunk } of found) {
    const match = matcher?.exec(file.path);
    const prefix = `${store.uri}\n${match ? file.path.slice(0, match.indices!.groups!.asset[0]) : file.path}`;
    if (prefix !== scope) {
      for (const [key, group] of open) if (!prefix.startsWith(group.prefix) && open.delete(key)) yield group.job;
      scope = prefix;
    }
    if (!match) {
      if (matcher)
        onProblem(
          warning(uri, {
            cause: `its name does not fit “${pattern}”, so it is an Item of its own`,
            fix: 'Change the pattern, or filter the file out.',
          }),
        );
      yield { id: idFromPath(withoutExtension(file.path)), chunk, store, assets: [{ key: 'data', uri, file }] };
      continue;
    }
    const stem = file.path.slice(0, match.index) + match.groups!.id;
    const group = open.get(stem) ?? { prefix, job: { id: idFromPath(stem), chunk, store, assets: [] } };
    open.set(stem, group);
    const isTaken = group.job.assets.some(({ key }) => key === match.groups!.asset);
    group.job.assets.push({ key: isTaken ? file.path.slice(match.index) : match.groups!.asset, uri, file });
  }
  for (const { job } of open.values()) yield job;
}

/** Gathers files into Items. Ids differ even on a disk that ignores case: a clash gains a hash of the path. */
export async function* jobsOf(
  collection: CollectionRecipe,
  found: AsyncIterable<Found>,
  onProblem: (problem: Problem) => void,
): AsyncGenerator<Job> {
  const taken = new DiskTable(os.tmpdir());
  try {
    for await (const job of grouped(found, collection.item?.pattern, onProblem)) {
      let { id } = job;
      for (let attempt = 0; !taken.set(id.toLowerCase()); attempt++) {
        id = `${job.id}-${createHash('sha1').update(`${attempt}${job.assets[0].file.path}`).digest('hex').slice(0, 8)}`;
      }
      yield { ...job, id };
    }
  } finally {
    taken.close();
  }
}
