import { createHash } from 'node:crypto';
import os from 'node:os';
import { companionKind, extensionOf } from '../../shared/describe/file-kinds.ts';
import { patternReader } from '../../shared/describe/pattern.ts';
import type { Forecast } from '../../shared/hrrr/archive.ts';
import { warning, type Problem } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import type { ChunkOptions, Store } from '../../shared/recipe/source-schema.ts';
import { idFromPath } from '../../shared/stac/ids.ts';
import type { Traced } from '../../shared/stac/scene.ts';
import type { Found } from '../chunks/list-collection.ts';
import { isGribName, isRasterName, PICTURE_NAME, withoutExtension } from '../raster/names.ts';
import type { RasterFile } from '../raster/raster.ts';
import { isSidecar } from '../raster/sidecars.ts';
import { nameOf } from '../storage/storage.ts';
import { DiskTable } from '../util/disk-table.ts';
import { timedSearch } from '../util/timed-search.ts';

export interface JobFile {
  key: string;
  uri: string;
  file: RasterFile;
}

export interface JobAsset extends JobFile {
  /** Present when the file need not be read. */
  traced?: Traced;
}

/** The files of one Item. */
export interface Job {
  id: string;
  chunk: string;
  store: Store;
  assets: JobAsset[];
  /** Those that are not rasters. */
  companions?: JobFile[];
  /** Properties as text, from its names and its row of the table. */
  fields?: Record<string, string>;
  /** Set for a file of the HRRR archive, whose Item follows from this and its index. */
  hrrr?: Forecast;
}

type Report = (problem: Problem) => void;

function isKnownRaster({ path, sidecars = [] }: RasterFile): boolean {
  return (
    isRasterName(path) ||
    isGribName(path) ||
    sidecars.some((sidecar) => PICTURE_NAME.test(path) || sidecar.path === `${path}.idx`)
  );
}

/** Where a source does not say which files it wants, rasters are known by name; a picture by its world file, and any GRIB by its index. */
export function isRaster(file: RasterFile, options: ChunkOptions): boolean {
  return !isSidecar(file.path) && (Boolean(options.extensions?.length || options.ends_with) || isKnownRaster(file));
}

/** The rasters, and whatever else a pattern could gather with them. */
export function acceptsFor({ pattern, made_by_tasks: isAnyFormat }: ItemRecipe = {}): typeof isRaster {
  if (isAnyFormat) return (file) => !isSidecar(file.path);
  return (file, options) =>
    isRaster(file, options) || (Boolean(pattern) && !isSidecar(file.path) && Boolean(companionKind(file.path)));
}

async function* grouped(
  found: AsyncIterable<Found> | Found[],
  { pattern, date_format }: ItemRecipe,
  onProblem: Report,
): AsyncGenerator<Job> {
  const read = pattern ? patternReader(pattern, date_format, timedSearch) : undefined;
  const open = new Map<string, { prefix: string; job: Job }>();
  let scope = '';
  for await (const { store, file, uri, chunk } of found) {
    const parts = read?.(file.path);
    const prefix = `${store.uri}\n${parts?.prefix ?? file.path}`;
    if (prefix !== scope) {
      for (const [key, group] of open)
        if (!`${store.uri}\n${file.path}`.startsWith(group.prefix) && open.delete(key)) yield group.job;
      scope = prefix;
    }
    const isCompanion = Boolean(read && companionKind(file.path)) && !isKnownRaster(file);
    if (!parts) {
      if (isCompanion) continue;
      if (read)
        onProblem(
          warning(uri, {
            cause: `its name does not fit “${pattern}”, so it is an Item of its own`,
            fix: 'Change the pattern, or filter the file out.',
          }),
        );
      yield { id: idFromPath(withoutExtension(file.path)), chunk, store, assets: [{ key: 'data', uri, file }] };
      continue;
    }
    if (!open.has(parts.group))
      open.set(parts.group, { prefix, job: { id: parts.id, chunk, store, assets: [], companions: [] } });
    const { job } = open.get(parts.group)!;
    const wanted = parts.asset ?? (isCompanion ? extensionOf(file.path) : 'data');
    const key =
      [wanted, `${wanted}.${extensionOf(file.path)}`].find(
        (each) => ![...job.assets, ...job.companions!].some((other) => other.key === each),
      ) ?? file.path;
    (isCompanion ? job.companions! : job.assets).push({ key, uri, file });
    job.fields = { ...parts.fields, ...job.fields };
  }
  for (const { job } of open.values()) yield job;
}

/** Gathers files into Items. Ids differ even on a disk that ignores case: a clash gains a hash of the path. */
export async function* jobsOf(
  found: AsyncIterable<Found> | Found[],
  recipe: ItemRecipe,
  onProblem: Report,
): AsyncGenerator<Job> {
  const rowFor = recipe.table && (await (await import('../describe/table.ts')).readTable(recipe.table));
  const taken = new DiskTable(os.tmpdir());
  try {
    for await (const job of grouped(found, recipe, onProblem)) {
      if (job.assets.length === 0) continue;
      const paths = job.assets.map(({ file }) => file.path);
      let { id } = job;
      for (let attempt = 0; !taken.set(id.toLowerCase()); attempt++)
        id = `${job.id}-${createHash('sha1').update(`${attempt}${paths[0]}`).digest('hex').slice(0, 8)}`;
      const row = rowFor?.([
        id,
        ...paths,
        ...paths.map(nameOf),
        ...paths.map((path) => withoutExtension(nameOf(path))),
      ]);
      if (rowFor && !row)
        onProblem(
          warning(job.assets[0].uri, {
            cause: 'the table has no row for it',
            fix: 'Add one with its id or file name, or check the table’s key.',
          }),
        );
      yield row ? { ...job, id, fields: { ...job.fields, ...row } } : { ...job, id };
    }
  } finally {
    taken.close();
  }
}
