import type { FootprintOptions, TraceOptions } from '../../shared/footprint/options.ts';
import type { DraftAsset, DraftFile, Traced } from '../../shared/items/item-draft.ts';
import { adviceOf, failure, hasCode, Misplaced, Unplaced, warning } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import type { DataFile, Located } from '../datasets/dataset.ts';
import { NotGeospatial } from '../datasets/format.ts';
import { isPhotoFile } from '../formats/names.ts';
import { mapInOrder } from '../runtime/streams.ts';
import type { Job, JobFile, ReadJob } from '../sources/common/job.ts';
import { lookUp } from '../sources/files/named-file.ts';
import { FileChanged } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';
import { readRaster, type Wants } from './read-raster.ts';
import { leavesFootprintToGeometry, readingOf, tracingOf } from './reading-plan.ts';

/** A folder may hold thousands of photos, and in a bucket each is a request or two. */
const PHOTOS_AT_ONCE = 16;

const photoNotTaken = (): Unplaced =>
  new Unplaced('nothing ties its pixels to the ground but a GPS position', 'Add photos to item.include.', {
    code: 'no-georeference',
    setting: 'item.include',
  });

/** JSON drops a key that is undefined. Left in, it would give an Item's keys another order than a later build does. */
function asCached(traced: Traced): Traced {
  const rest = JSON.parse(JSON.stringify({ ...traced, trace: undefined })) as Traced;
  return Object.assign(rest, { trace: traced.trace });
}

/** A raster whose pixels need GDAL's programs, such as a VRT of JPEG tiles, still has an extent without them. */
async function readOrExtent(located: Located, options: TraceOptions, wants: Wants): Promise<Traced> {
  try {
    return await readRaster(located, options, wants);
  } catch (error) {
    if (!hasCode(error, 'gdal-missing') || options.shape === 'extent') throw error;
    const traced = await readRaster(located, { ...options, shape: 'extent' }, wants);
    const advice = adviceOf(error);
    traced.notes.push({ ...advice, cause: `${advice.cause}, so its footprint is its extent` });
    return traced;
  }
}

/** A file that has changed since it was listed, or changes as it is read, is read again from the start. */
async function readLatest({ storage, file }: Located, options: TraceOptions, wants: Wants, tries = 3): Promise<Traced> {
  try {
    return asCached(await readOrExtent({ storage, file }, options, wants));
  } catch (error) {
    const latest = error instanceof FileChanged && tries > 1 && (await lookUp(storage, file.path));
    if (!latest) throw error;
    return readLatest(
      { storage, file: { ...latest, part: file.part } },
      options,
      { ...wants, extremes: undefined },
      tries - 1,
    );
  }
}

/** What a copy of a file must take along. */
export function membersOf({ isFolder, sidecars }: DataFile): Pick<DraftFile, 'isFolder' | 'sidecars'> {
  return { ...(isFolder && { isFolder }), ...(sidecars?.length && { sidecars: sidecars.map(({ path }) => path) }) };
}

/** Reads a job's photos side by side, into `fresh`. One that fails is read again in its turn, which reports why. */
async function readPhotos(
  job: Job,
  options: FootprintOptions,
  recipe: ItemRecipe,
  wants: Wants,
  { fresh }: ReadJob,
): Promise<void> {
  const unread = [...job.assets.entries()].filter(([, { file, traced }]) => !traced && isPhotoFile(file));
  const read = async ([i, asset]: (typeof unread)[number]): Promise<[number, Traced]> => {
    const { options: planned, extras } = readingOf(asset, i, options, recipe);
    const storage = await openStorage(asset.store ?? job.store);
    return [i, await readLatest({ storage, file: asset.file }, planned, { ...wants, extras })];
  };
  for await (const done of mapInOrder(unread, PHOTOS_AT_ONCE, (each) => read(each).catch(() => undefined)))
    if (done) fresh[done[0]] = done[1];
}

/**
 * Reads a job's rasters. A raster that fails is reported and left out, and the next takes its place in the footprint.
 * A raster that has no place on Earth is attached as it is, where the recipe has a geometry, and so is a photo
 * that has none among others.
 */
export async function readAssets(
  job: Job,
  options: FootprintOptions,
  recipe: ItemRecipe,
  wants: Wants,
  result: ReadJob,
): Promise<{ assets: DraftAsset[]; plain: JobFile[] }> {
  const assets: DraftAsset[] = [];
  const plain: JobFile[] = [];
  const takesPhotos = recipe.include?.includes('photos');
  if (takesPhotos) await readPhotos(job, options, recipe, wants, result);
  for (const [i, asset] of job.assets.entries()) {
    const { key, uri, file, store, names, usualKey, traced: cached, extremes } = asset;
    if (asset.isPlain) {
      plain.push(asset);
      continue;
    }
    try {
      const located = { storage: await openStorage(store ?? job.store), file };
      const tracing = tracingOf(asset, options, recipe);
      const { options: planned, extras } = readingOf(asset, i, options, recipe, tracing);
      const isSpare = planned.shape !== tracing.shape;
      const stepsIn = assets.length === 0 && (!asset.isAside || asset.mayStepIn) && !leavesFootprintToGeometry(recipe);
      let traced = cached ?? (result.fresh[i] ??= await readLatest(located, planned, { ...wants, extras, extremes }));
      if (traced.trace.spots && !takesPhotos && !wants.isNamed) throw photoNotTaken();
      if (stepsIn && isSpare) traced = await readLatest(located, tracing, { ...wants, extras });
      const isAside = !stepsIn && (asset.isAside || isSpare);
      const own = {
        key,
        href: located.storage.hrefOf(file.alias ?? file.path),
        ...(file.alias && { alias: file.alias }),
        path: file.path,
        size: traced.unpackedSize ?? file.size,
        ...membersOf(file),
      };
      assets.push(Object.assign({}, traced, own, usualKey && { names, usualKey }, isAside && { isAside }));
      result.problems.push(...traced.notes.map((note) => warning(uri, note)));
    } catch (error) {
      if (recipe.geometry && (error instanceof Unplaced || error instanceof Misplaced)) plain.push(asset);
      else if (error instanceof Unplaced && takesPhotos && isPhotoFile(file)) {
        plain.push(asset);
        result.problems.push(warning(uri, adviceOf(error)));
      } else if (error instanceof NotGeospatial && job.assets.length > 1) plain.push(asset);
      else if (error instanceof NotGeospatial) result.problems.push(warning(uri, adviceOf(error)));
      else {
        result.problems.push(failure(uri, error));
        if (error instanceof Misplaced) result.isMisplaced = true;
      }
    }
  }
  return { assets, plain };
}
