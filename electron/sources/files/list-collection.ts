import os from 'node:os';
import { InputError } from '../../../shared/problem.ts';
import {
  DEFAULT_CHUNK_LENGTH,
  type ChunkOptions,
  type Source,
  type Store,
} from '../../../shared/recipe/source-schema.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { formatOf } from '../../formats/names.ts';
import { mapInOrder, readAhead } from '../../runtime/streams.ts';
import { DiskTable } from '../../spill/disk-table.ts';
import type { ArchiveStorage } from '../../storage/archive/archive-storage.ts';
import { isOtherArchive, NOT_OPENED } from '../../storage/archive/other-kinds.ts';
import { arrivalOf, type FileEntry } from '../../storage/common/storage.ts';
import { openStorage } from '../../storage/open.ts';
import type { Listed, ListSetting, SplitLister } from '../common/listing.ts';
import { sinceOf } from './filter.ts';
import { leftOutCounter } from './left-out.ts';
import { listSplit } from './list-split.ts';
import { identified, LOOKS_AT_ONCE } from './looks.ts';
import { fileNamedBy, gunzipped, isListedAsFolder } from './named-file.ts';
import { splitsOf } from './splits.ts';

/** A matching file, with its split and chunk. */
export interface Found {
  store: Store;
  file: DataFile;
  uri: string;
  /** The split's folder, from the source's root. */
  split: string;
  /** The split's URI without its scheme, then the chunk's number in that split. */
  chunk: string;
  options: ChunkOptions;
}

const SPLITS_AT_ONCE = 8;
/** Two pages of a bucket's listing. */
const FILES_AHEAD = 2000;

type InSplit = Omit<Found, 'chunk'> & { splitUri: string; isOlder?: boolean };

async function* listFolder(
  { chunks = {}, ...store }: Source,
  storage: ArchiveStorage,
  setting: ListSetting,
  archive?: FileEntry,
): AsyncGenerator<InSplit> {
  const { options = {} } = chunks;
  // A limit stops a local listing early, which a listing on another machine would not hear of.
  const lister: SplitLister =
    (options.limit ? undefined : setting.lister) ?? ((_store, ...rest) => listSplit(...rest, setting.signal));
  // Only this process knows which older files are wanted, so the lister is asked for files of any age.
  const since = setting.takesOlder ? sinceOf(options) : -Infinity;
  const asked = { ...options, archives: store.archives, ...(setting.takesOlder && { since: undefined }) };
  const splits = archive
    ? [{ folder: '', base: '', isDeep: true, archive }].values()
    : splitsOf(storage, chunks.splits);
  const started: { split: string; entries: AsyncIterable<Listed> }[] = [];
  for (let hasMore = true; ;) {
    while (hasMore && started.length < (storage.listDeep || setting.lister ? SPLITS_AT_ONCE : 1)) {
      const next = await splits.next();
      hasMore = !next.done;
      if (!next.done)
        started.push({
          split: next.value.folder,
          entries: readAhead(lister(store, storage, next.value, asked), storage.listDeep ? FILES_AHEAD : 64),
        });
    }
    const current = started.shift();
    if (!current) return;
    const splitUri = storage.uriOf(current.split);
    for await (const entry of current.entries) {
      setting.signal?.throwIfAborted();
      if ('problem' in entry) {
        setting.onProblem(entry.problem);
        if (!entry.isOfFile) setting.onGap?.(entry.problem.file);
        else if (entry.problem.severity === 'error' || entry.isUnread) setting.onUnreadArchive?.(entry.problem.file);
        continue;
      }
      const isIgnored = setting.ignores?.(storage, entry);
      if (isIgnored && (await isIgnored)) continue;
      setting.onListed?.(store, entry);
      const isOlder = arrivalOf(entry) < since;
      const found = {
        store,
        file: entry,
        uri: storage.uriOf(entry.path),
        split: current.split,
        splitUri,
        options,
        isOlder,
      };
      if (!isOlder || setting.takesOlder!(store, entry)) yield found;
    }
  }
}

/** A source with no extension is most often a folder, but may be one file, like wrfout_d01. */
async function unnamedFileAt(store: Store): ReturnType<typeof fileNamedBy> {
  const found = await fileNamedBy(store).catch(() => undefined);
  return found?.file.isFolder ? undefined : found;
}

/** The files of a folder or of one archive that the listing accepts. Returns false where it holds no file at all. */
async function* listAccepted(
  source: Source & Store,
  setting: ListSetting,
  archive?: FileEntry,
): AsyncGenerator<InSplit, boolean> {
  const { chunks: _, ...store } = source;
  const [storage, passOver] = [await openStorage(store), leftOutCounter(setting)];
  const listed = listFolder(source, storage, setting, archive);
  let hasFiles = false;
  for await (const found of setting.include?.length
    ? mapInOrder(listed, LOOKS_AT_ONCE, (each) => identified(each, storage, setting))
    : listed) {
    const { file, uri, options } = found;
    hasFiles = true;
    if (!(setting.accepts?.(file, options) ?? true)) {
      // The listing has warned of an archive that it does not open.
      if (!(source.archives && isOtherArchive(file.path))) passOver(found);
    } else if (!file.refusal) yield found;
    else setting.onProblem({ severity: file.kind || formatOf(file) ? 'error' : 'warning', file: uri, ...file.refusal });
  }
  return hasFiles;
}

async function* listSource(source: Source, setting: ListSetting): AsyncGenerator<InSplit> {
  const { chunks, ...store } = source;
  const [isFileName, isRemote] = [/\.\w+$|^http/.test(store.uri), isUrl(store.uri)];
  let single = isFileName ? await fileNamedBy(store) : isRemote ? undefined : await unnamedFileAt(store);
  // A bucket is asked for such a file only once the prefix has proved empty, which spares the usual source a request.
  if (!single && !(yield* listAccepted(source, setting)) && isRemote && !isFileName)
    single = await unnamedFileAt(store);
  if (source.archives) single = await gunzipped(single);
  if (!single) return;
  const { storage, file } = single;
  if (isOtherArchive(file.path)) {
    setting.onProblem({ severity: 'error', file: storage.uriOf(file.path), ...NOT_OPENED });
    return setting.onUnreadArchive?.(storage.uriOf(file.path));
  }
  if (await isListedAsFolder(single, source))
    return void (yield* listAccepted({ ...single.store, chunks, isOneArchive: true }, setting, file));
  setting.onListed?.(single.store, file);
  const place = { uri: storage.uriOf(file.path), split: '', splitUri: storage.uri, options: chunks?.options ?? {} };
  yield await identified({ ...single, ...place }, storage, setting);
}

function splitName(uri: string): string {
  return uri
    .replace(/^\w\w+:\/\//, '')
    .split(/[\\/]/)
    .filter(Boolean)
    .map((part) => part.replace(/:|^\.+$/g, '_'))
    .join('/');
}

/** Every matching file of a collection's sources, once, in a stable order, each placed in a chunk. */
export async function* listCollection(sources: Source[], setting: ListSetting): AsyncGenerator<Found> {
  const seen = sources.length > 1 ? new DiskTable(os.tmpdir()) : undefined;
  const chunkCounts = new DiskTable(os.tmpdir());
  try {
    for (const source of sources) {
      if (source.chunks?.options?.list_folders && setting.accepts) {
        throw new InputError(
          `${source.uri} lists folders, and a folder is not a raster`,
          'Remove list_folders; item.pattern gathers a folder’s files into one Item.',
          'invalid-option',
        );
      }
      let left = source.chunks?.options?.limit || Infinity;
      let open = { splitUri: '', chunk: '', room: 0 };
      for await (const { store, file, uri, split, splitUri, options, isOlder } of listSource(source, setting)) {
        if (left <= 0 && !isOlder) continue;
        if (seen && !seen.set(uri)) continue;
        if (open.splitUri !== splitUri || open.room === 0) {
          const name = splitName(splitUri);
          const number = chunkCounts.get(name) ?? 0;
          chunkCounts.set(name, number + 1);
          open = { splitUri, chunk: `${name}/${number}`, room: options.chunk_length ?? DEFAULT_CHUNK_LENGTH };
        }
        open.room--;
        yield { store, file, uri, split, options, chunk: open.chunk };
        // A limit counts only what is new, and the older files that are wanted may come after it.
        if (!isOlder && --left === 0 && !(setting.takesOlder && options.since)) break;
      }
    }
  } finally {
    seen?.close();
    chunkCounts.close();
  }
}
