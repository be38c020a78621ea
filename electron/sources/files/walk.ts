import { failure } from '../../../shared/problem.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { datasetAt } from '../../formats/names.ts';
import { comparePaths, isFile, type Entry, type FileEntry, type Storage } from '../../storage/common/storage.ts';
import type { ListedProblem } from '../common/listing.ts';

export type Walked = Entry | ListedProblem;

/** What lies in a folder and in those that it `enters`, with each folder that is one dataset in place of its files. */
export async function* walk(
  storage: Storage,
  folder: string,
  enters: (folder: string) => boolean,
): AsyncGenerator<Walked> {
  try {
    for await (const entry of storage.list(folder)) {
      const whole = isFile(entry) ? undefined : await datasetAt(storage, entry.path, storage.listDeep && {});
      yield whole?.file ?? entry;
      if (!whole && !isFile(entry) && enters(entry.path)) yield* walk(storage, entry.path, enters);
    }
  } catch (error) {
    // A closed folder on a disk is one bad input. A store that fails, or a source that is not there, stops the run.
    if (folder === '' || storage.listDeep) throw error;
    yield { problem: failure(storage.uriOf(folder), error) };
  }
}

/** What follows a dataset in the folders from its own up to `top`. */
async function* following(storage: Storage, dataset: string, top: string): AsyncGenerator<Entry> {
  for (let passed = dataset; passed.length > top.length;) {
    const folder = passed.slice(0, passed.lastIndexOf('/', passed.length - 2) + 1);
    for await (const entry of storage.list(folder)) {
      if (comparePaths(entry.path, passed) <= 0) continue;
      const whole = isFile(entry) ? entry : (await datasetAt(storage, entry.path, {}))?.file;
      if (whole) yield whole;
      else yield* folded(storage, storage.listDeep!(entry.path), entry.path, folder);
    }
    passed = folder;
  }
}

/**
 * A bucket's flat listing, with each folder below `known` that is one dataset in place of its files. From the first
 * such dataset the listing goes on folder by folder, since a store may hold millions of chunks.
 */
export async function* folded(
  storage: Storage,
  files: AsyncIterable<FileEntry>,
  top: string,
  known = top,
): AsyncGenerator<Entry> {
  let [seen, whole]: [string, DataFile | undefined] = [known, undefined];
  for await (const file of files) {
    for (let end = file.path.indexOf('/', known.length); end >= 0 && !whole; end = file.path.indexOf('/', end + 1)) {
      const folder = file.path.slice(0, end + 1);
      if (!seen.startsWith(folder)) whole = (await datasetAt(storage, (seen = folder), { firstKey: file.path }))?.file;
    }
    yield whole ?? file;
    if (whole) break;
  }
  if (whole) yield* following(storage, `${whole.path}/`, top);
}
