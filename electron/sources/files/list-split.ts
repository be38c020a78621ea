import { setImmediate as nextTurn } from 'node:timers/promises';
import { warning, type Advice } from '../../../shared/problem.ts';
import { archiveKindOf } from '../../../shared/stac/archives.ts';
import { hasFolderFormats } from '../../formats/names.ts';
import { dependsOnOthers, withVersions } from '../../formats/versions.ts';
import type { ArchiveStorage } from '../../storage/archive/archive-storage.ts';
import { isFile } from '../../storage/common/storage.ts';
import { sourcePathOf } from '../common/job.ts';
import type { Listed, ListOptions, Split } from '../common/listing.ts';
import { Filter } from './filter.ts';
import { LoneHeaders } from './lone-headers.ts';
import { MemberLister } from './members.ts';
import { folded, walk, type Walked } from './walk.ts';
import { SidecarMatcher } from './with-sidecars.ts';

const ENTRIES_PER_TURN = 256;
const BROKEN: Advice = {
  code: 'broken-link',
  cause: 'it is a link whose target is gone, or out of reach',
  fix: 'Connect its drive, or filter the link out.',
};

function entriesOf(storage: ArchiveStorage, split: Split, filter: Filter): AsyncIterable<Walked> {
  const prefixFolder = filter.prefix.slice(0, filter.prefix.lastIndexOf('/') + 1);
  const flat =
    split.isDeep && !filter.prunes
      ? storage.listDeep?.(prefixFolder.startsWith(split.folder) ? filter.prefix : split.folder)
      : undefined;
  if (!flat) return walk(storage, split.folder, (folder) => split.isDeep && filter.entersFolder(folder));
  return hasFolderFormats() ? folded(storage, flat, split.folder) : flat;
}

/** The files of one split that pass the options, in path order. With `list_folders`, its folders instead. */
export async function* listSplit(
  storage: ArchiveStorage,
  split: Split,
  options: ListOptions = {},
  signal?: AbortSignal,
): AsyncGenerator<Listed> {
  const filter = new Filter(storage, options, split.base);
  if (split.folder !== split.base && !filter.entersFolder(split.folder)) return;
  const { archive } = split;
  const seenAs = (path: string): string => sourcePathOf({ isOneArchive: Boolean(archive) }, path);
  const members = new MemberLister(storage, filter, seenAs);
  const entries = archive
    ? members.of(archive)
    : options.archives && !options.list_folders
      ? members.among(entriesOf(storage, split, filter))
      : entriesOf(storage, split, filter);
  const [matcher, headers] = [new SidecarMatcher(), new LoneHeaders(storage)];
  let passed = 0;
  for await (const entry of entries) {
    // A local listing never waits, and would keep a cancel, and the threads' answers, from being heard.
    if (++passed % ENTRIES_PER_TURN === 0) await nextTurn();
    signal?.throwIfAborted();
    if ('isBroken' in entry && filter.entersFolder(`${entry.path}/`))
      yield { problem: warning(storage.uriOf(entry.path), BROKEN) };
    if ('problem' in entry) yield entry;
    else if (isFile(entry)) {
      if (options.list_folders || (entry.isBroken && options.archives && archiveKindOf(entry.path))) continue;
      const isWanted = filter.listsFile(entry, seenAs(entry.path));
      headers.add(entry, isWanted);
      for (const file of matcher.add(entry, isWanted))
        yield dependsOnOthers(file) ? await withVersions(storage, file) : file;
    } else if (options.list_folders && split.isDeep && filter.listsFolder(entry.path))
      yield { path: entry.path.slice(0, -1), size: 0, modified: 0 };
  }
  for (const file of matcher.rest()) yield await withVersions(storage, file);
  yield* headers.warnings();
}
