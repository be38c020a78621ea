import type { Scene, Traced } from '../../../shared/items/scene.ts';
import type { Advice, Problem } from '../../../shared/problem.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import type { DataFile } from '../../datasets/dataset.ts';

export interface JobFile {
  key: string;
  uri: string;
  file: DataFile;
  /** Where that is not the job's. The first asset's always is. */
  store?: Store;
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
  /** What is already known to keep it from being an Item. */
  fault?: Advice;
}

export const filesOf = ({ assets, companions = [] }: Job): JobFile[] => [...assets, ...companions];

/** The job with each of its stores changed, which is how it is written down without credentials, and read back. */
export function withStores(job: Job, change: (store: Store) => Store): Job {
  const moved = <T extends JobFile>(each: T): T => (each.store ? { ...each, store: change(each.store) } : each);
  return { ...job, store: change(job.store), assets: job.assets.map(moved), companions: job.companions?.map(moved) };
}

export interface ReadJob {
  /** Absent when no file of the job could be read. */
  scene?: Scene;
  /** For each asset, what was newly read from it. */
  fresh: (Traced | undefined)[];
  problems: Problem[];
  /** True when an earlier Item of these files would be in a wrong place. */
  isMisplaced?: boolean;
}
