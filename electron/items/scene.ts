import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Scene, SceneAsset, SceneFile, Traced } from '../../shared/items/scene.ts';
import { failure, Misplaced, warning, type Problem } from '../../shared/problem.ts';
import { extrasFor, type ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { timesIn } from '../../shared/registry/registry.ts';
import { dateInName, toRfc3339 } from '../../shared/stac/dates.ts';
import { checkExtensionProperties } from '../../shared/validate/extensions.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import type { Located } from '../datasets/dataset.ts';
import type { Job, ReadJob } from '../sources/common/job.ts';
import { lookUp } from '../sources/files/named-file.ts';
import { FileChanged, nameOf } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';
import { readRaster, type Wants } from './read-raster.ts';

export const UNDATED = {
  cause: 'neither its name nor its tags hold a date, so its modification time is used',
  fix: 'Put the date in the file name, like scene_20240501.tif.',
};

/** A file that has changed since it was listed, or changes as it is read, is read again from the start. */
async function readLatest({ storage, file }: Located, options: TraceOptions, wants: Wants, tries = 3): Promise<Traced> {
  try {
    return await readRaster({ storage, file }, options, wants);
  } catch (error) {
    const latest = error instanceof FileChanged && tries > 1 && (await lookUp(storage, file.path));
    if (!latest) throw error;
    return readLatest({ storage, file: latest }, options, wants, tries - 1);
  }
}

async function companionsOf({ store, companions = [] }: Job, hasChecksum: boolean | undefined): Promise<SceneFile[]> {
  const files: SceneFile[] = [];
  for (const { key, file, store: own } of companions) {
    const storage = await openStorage(own ?? store);
    const checksum = hasChecksum ? await (await import('./extras.ts')).checksumOf({ storage, file }) : undefined;
    files.push({
      key,
      href: storage.hrefOf(file.path),
      path: file.path,
      size: file.size,
      checksum,
      fields: companionKind(file.path),
    });
  }
  return files;
}

async function describe(
  job: Job,
  assets: SceneAsset[],
  recipe: ItemRecipe,
  problems: Problem[],
): Promise<Omit<Scene, 'id' | 'collection' | 'assets'>> {
  const [{ file, uri }] = job.assets;
  const times = timesIn(assets);
  const own =
    job.fields || recipe.lookups || recipe.properties
      ? await (await import('./properties.ts')).propertiesOf(job, assets, recipe, problems)
      : undefined;
  const properties = times || own ? { ...times?.properties, ...own } : undefined;
  if (own)
    for (const finding of checkExtensionProperties({ ...recipe.properties, ...own }))
      if (finding.severity === 'warning') problems.push(asProblem(uri, finding));
  const companions = job.companions?.length ? await companionsOf(job, recipe.checksum) : undefined;
  const stated = own?.datetime ?? recipe.properties?.datetime ?? own?.start_datetime;
  const datetime =
    typeof stated === 'string'
      ? stated
      : (times?.datetime ?? dateInName(nameOf(file.path)) ?? assets.find((asset) => asset.datetime)?.datetime);
  if (datetime) return { datetime, properties, companions };
  if (!recipe.properties?.start_datetime) problems.push(warning(uri, UNDATED));
  return { datetime: toRfc3339(Math.floor(file.modified / 1000) * 1000), isDateGuessed: true, properties, companions };
}

/** Traces the files of one Item. One that fails is reported and left out, and the rest still make the Item. */
export async function readJob(
  job: Job,
  { collection, options, item: recipe = {} }: { collection: string; options: TraceOptions; item?: ItemRecipe },
  wants: Wants,
): Promise<ReadJob> {
  const result: ReadJob = { fresh: [], problems: [] };
  const assets: SceneAsset[] = [];
  for (const [i, { key, uri, file, store, traced: cached }] of job.assets.entries()) {
    try {
      const storage = await openStorage(store ?? job.store);
      const traced =
        cached ??
        (result.fresh[i] = await readLatest({ storage, file }, options, { ...wants, extras: extrasFor(recipe, i) }));
      assets.push({ ...traced, key, href: storage.hrefOf(file.path), path: file.path, size: file.size });
      result.problems.push(...traced.notes.map((note) => warning(uri, note)));
    } catch (error) {
      result.problems.push(failure(uri, error));
      if (error instanceof Misplaced) result.isMisplaced = true;
    }
  }
  try {
    if (assets.length > 0)
      result.scene = { id: job.id, collection, assets, ...(await describe(job, assets, recipe, result.problems)) };
  } catch (error) {
    result.problems.push(failure(job.assets[0].uri, error));
  }
  return result;
}
