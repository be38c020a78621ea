import { setImmediate as nextTurn } from 'node:timers/promises';
import { failure, warning, type Problem } from '../../../shared/problem.ts';
import type { ChunkOptions } from '../../../shared/recipe/source-schema.ts';
import type { RasterFile } from '../../datasets/dataset.ts';
import { isFile, type Entry, type Storage } from '../../storage/common/storage.ts';
import { Filter } from './filter.ts';
import type { Split } from './splits.ts';
import { SidecarMatcher } from './with-sidecars.ts';

export type Listed = RasterFile | { problem: Problem };

const ENTRIES_PER_TURN = 256;
const BROKEN = {
  cause: 'it is a link whose target is gone, or out of reach',
  fix: 'Connect its drive, or remove the link.',
};

async function* walk(
  storage: Storage,
  folder: string,
  enters: (folder: string) => boolean,
): AsyncGenerator<Entry | { problem: Problem }> {
  try {
    for await (const entry of storage.list(folder)) {
      yield entry;
      if (!isFile(entry) && enters(entry.path)) yield* walk(storage, entry.path, enters);
    }
  } catch (error) {
    // A closed folder on a disk is one bad input. A store that fails, or a source that is not there, stops the run.
    if (folder === '' || storage.listDeep) throw error;
    yield { problem: failure(storage.uriOf(folder), error) };
  }
}

/** The files of one split that pass the options, in path order. With `list_folders`, its folders instead. */
export async function* listSplit(
  storage: Storage,
  split: Split,
  options: ChunkOptions = {},
  signal?: AbortSignal,
): AsyncGenerator<Listed> {
  const filter = new Filter(storage, options, split.base);
  if (split.folder !== split.base && !filter.entersFolder(split.folder)) return;
  const prefixFolder = filter.prefix.slice(0, filter.prefix.lastIndexOf('/') + 1);
  const entries =
    split.isDeep && storage.listDeep && !filter.prunes
      ? storage.listDeep(prefixFolder.startsWith(split.folder) ? filter.prefix : split.folder)
      : walk(storage, split.folder, (folder) => split.isDeep && filter.entersFolder(folder));
  const matcher = new SidecarMatcher();
  let passed = 0;
  for await (const entry of entries) {
    // A local listing never waits, and would keep a cancel, and the threads' answers, from being heard.
    if (++passed % ENTRIES_PER_TURN === 0) await nextTurn();
    signal?.throwIfAborted();
    if ('isBroken' in entry && filter.entersFolder(`${entry.path}/`))
      yield { problem: warning(storage.uriOf(entry.path), BROKEN) };
    if ('problem' in entry) yield entry;
    else if (isFile(entry))
      for (const file of options.list_folders ? [] : matcher.add(entry, filter.listsFile(entry))) yield file;
    else if (options.list_folders && split.isDeep && filter.listsFolder(entry.path))
      yield { path: entry.path.slice(0, -1), size: 0, modified: 0 };
  }
  yield* matcher.rest();
}
