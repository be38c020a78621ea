import type { TraceOptions } from '../../shared/footprint/options.ts';
import { timesOf } from '../../shared/grib/times.ts';
import { failure, warning, type Problem } from '../../shared/problem.ts';
import { dateInName, toRfc3339 } from '../../shared/stac/dates.ts';
import type { Scene, SceneAsset, Traced } from '../../shared/stac/scene.ts';
import { lookUp } from '../chunks/named-file.ts';
import type { Located } from '../raster/raster.ts';
import { openStorage } from '../storage/open.ts';
import { FileChanged, nameOf } from '../storage/storage.ts';
import type { Job } from './jobs.ts';
import { readRaster, type Wants } from './read-raster.ts';

export interface ReadJob {
  /** Absent when no file of the job could be read. */
  scene?: Scene;
  /** For each asset, what was newly read from it. */
  fresh: (Traced | undefined)[];
  problems: Problem[];
}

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

/** Traces the files of one Item. One that fails is reported and left out, and the rest still make the Item. */
export async function readJob(job: Job, collection: string, options: TraceOptions, wants: Wants): Promise<ReadJob> {
  const result: ReadJob = { fresh: [], problems: [] };
  const assets: SceneAsset[] = [];
  for (const [i, { key, uri, file, traced: cached }] of job.assets.entries()) {
    try {
      const storage = await openStorage(job.store);
      const traced = cached ?? (result.fresh[i] = await readLatest({ storage, file }, options, wants));
      assets.push({ ...traced, key, href: storage.hrefOf(file.path) });
      result.problems.push(...traced.notes.map((note) => warning(uri, note)));
    } catch (error) {
      result.problems.push(failure(uri, error));
    }
  }
  if (assets.length === 0) return result;
  const [{ file, uri }] = job.assets;
  const forecast = timesOf(assets.flatMap(({ grib }) => grib?.entries ?? []));
  if (forecast) return { ...result, scene: { id: job.id, collection, assets, ...forecast } };
  const datetime = dateInName(nameOf(file.path)) ?? assets.find((asset) => asset.datetime)?.datetime;
  if (!datetime) result.problems.push(warning(uri, UNDATED));
  return {
    ...result,
    scene: { id: job.id, collection, assets, datetime: datetime ?? toRfc3339(Math.floor(file.modified / 1000) * 1000) },
  };
}
