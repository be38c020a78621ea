import type { Point } from '../../../shared/geometry/ring.ts';
import type { ItemDraft, Traced } from '../../../shared/items/item-draft.ts';
import type { Advice, Problem } from '../../../shared/problem.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { asUnpacked } from '../../../shared/stac/archives.ts';
import type { DataFile } from '../../datasets/dataset.ts';

export interface JobFile {
  key: string;
  uri: string;
  file: DataFile;
  /** The file's store, where that differs from the job's. The first asset is always in the job's store. */
  store?: Store;
  /** The parts of a product file's name, and the file's asset key before the rules apply. */
  names?: Record<string, string>;
  usualKey?: string;
}

export interface JobAsset extends JobFile {
  /** The file's cached trace, present when the file need not be read. */
  traced?: Traced;
  /** Points with the same hull as the file's valid pixels, where several threads have found them. */
  extremes?: Point[];
  /** True when the asset has no part in the footprint, unless `mayStepIn` is set and all the assets before it fail. */
  isAside?: boolean;
  mayStepIn?: boolean;
  /** True for a file that is not a raster, and that stands in as the asset of an Item that has no raster. */
  isPlain?: boolean;
}

/** A file that a job's tasks have uploaded. */
export interface Upload {
  uri: string;
  /** The hash of the file's bytes. Absent where only the upload's URI is known. */
  hash?: string;
  size?: number;
  /** The file's size and version, which tell without reading it that it still has that hash. */
  version?: string;
}

/** What became of one upload: `found` is a file that was in place with these bytes, and that is not the build's. */
export type Uploading = Upload & { result: 'written' | 'unchanged' | 'found' };

/** The files of one Item. */
export interface Job {
  id: string;
  chunk: string;
  store: Store;
  /** The Item's rasters. The assets that may give the footprint come first, in order of choice. */
  assets: JobAsset[];
  /** The Item's files that are not rasters. */
  companions?: JobFile[];
  /** Metadata that rules leave out of the Item, and that expressions may still read. */
  skipped?: JobFile[];
  /** The paths of data files that rules leave out of the Item, and by which a table may still name its row. */
  dropped?: string[];
  /** What expressions can read: the parts of the job's file names, and the cells of its table row by heading. */
  names?: Record<string, string>;
  row?: Record<string, string>;
  /** Item properties as text: `fields` from the job's file names, and `cells` from its row of the table. */
  fields?: Record<string, string>;
  cells?: Record<string, string>;
  /** A fault that is already known to keep the job from becoming an Item. */
  fault?: Advice;
  /** The job's uploads in earlier builds. The job's tasks may replace these files, and no others. */
  uploaded?: Upload[];
}

export const filesOf = ({ assets, companions = [] }: Job): JobFile[] => [...assets, ...companions];

export const rastersOf = ({ assets }: Job): JobAsset[] => assets.filter(({ isPlain }) => !isPlain);

/** The job with each of its stores changed, which is how it is written down without credentials, and read back. */
export function withStores(job: Job, change: (store: Store) => Store): Job {
  const moved = <T extends JobFile>(each: T): T => (each.store ? { ...each, store: change(each.store) } : each);
  return Object.assign({}, job, {
    store: change(job.store),
    assets: job.assets.map(moved),
    companions: job.companions?.map(moved),
    skipped: job.skipped?.map(moved),
  });
}

export interface ReadJob {
  /** Absent when no file of the job could be read. */
  draft?: ItemDraft;
  /** For each asset, what was newly read from it. */
  fresh: (Traced | undefined)[];
  problems: Problem[];
  /** True when an earlier Item of these files would be in a wrong place. */
  isMisplaced?: boolean;
  /** The job's uploads, including the uploads of tasks that went on to fail. */
  uploads?: Uploading[];
}

/** A file's path from the root of its disk or bucket, with its archives unpacked. */
export const wholePathOf = ({ uri }: Store, path: string): string =>
  `${uri
    .replace(/^\w\w+:\/\//, '')
    .replaceAll('\\', '/')
    .replace(/\/+$/, '')}/${asUnpacked(path)}`;

/** A file's path from the root of its source, with its archives unpacked. */
export function sourcePathOf({ isOneArchive }: Pick<Store, 'isOneArchive'>, path: string): string {
  const unpacked = asUnpacked(path);
  return isOneArchive ? unpacked.slice(unpacked.indexOf('/') + 1) : unpacked;
}
