import os from 'node:os';
import path from 'node:path';
import { failure, InputError, Missing, type Problem } from '../../../shared/problem.ts';
import type { ChunkOptions, Source, Store } from '../../../shared/recipe/source-schema.ts';
import { outermostOf } from '../../../shared/stac/archives.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { mapInOrder } from '../../runtime/streams.ts';
import { DiskTable } from '../../spill/disk-table.ts';
import type { ArchiveStorage } from '../../storage/archive/archive-storage.ts';
import { readText, type FileEntry } from '../../storage/common/storage.ts';
import { absoluteUri, withoutTemplates, withTokenApart } from '../../storage/locations.ts';
import { fileWithin, openStorage, parentOf } from '../../storage/open.ts';
import { CHUNKS_FOLDER, UNFINISHED_CHUNKS } from '../../workspace/state-files.ts';
import type { ListSetting } from '../common/listing.ts';
import type { Found } from './list-collection.ts';
import { listSplit } from './list-split.ts';
import { identified } from './looks.ts';
import { lookUp } from './named-file.ts';

const LOOKUPS_AT_ONCE = 32;
const WRITE_THEM = 'Write the set with stacsmith chunks, or build without it.';

async function chunkFilesIn(storage: ArchiveStorage): Promise<FileEntry[]> {
  if (await storage.stat(UNFINISHED_CHUNKS))
    throw new InputError(`the chunk set in ${storage.uri} was not finished`, WRITE_THEM, 'invalid-chunk-set');
  const files: FileEntry[] = [];
  for await (const entry of listSplit(
    storage,
    { folder: '', base: '', isDeep: true },
    { name_starts_with: CHUNKS_FOLDER },
  )) {
    if ('problem' in entry) throw new InputError(entry.problem.cause, entry.problem.fix, entry.problem);
    files.push(entry);
  }
  if (files.length === 0)
    throw new InputError(
      `there are no chunk files in ${storage.uriOf(CHUNKS_FOLDER)}`,
      WRITE_THEM,
      'invalid-chunk-set',
    );
  // Chunk 10 comes after chunk 9.
  return files.sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
}

/** A URI as a path within the source that holds it, which gives it the id and the credentials that a listing would. */
function placeOf(line: string, sources: Source[]): { store: Store; name: string; options: ChunkOptions } {
  const named = withTokenApart<Store>({ uri: absoluteUri(withoutTemplates(line), process.cwd()) });
  const separator = isUrl(named.uri) ? '/' : path.sep;
  for (const { chunks, ...store } of sources) {
    const root = store.uri.replace(/[\\/]*$/, separator);
    const options = chunks?.options ?? {};
    if (store.uri === named.uri) return { ...parentOf({ ...store, ...named }), options };
    if (!named.uri.startsWith(root)) continue;
    const name = named.uri.slice(root.length).replaceAll(separator, '/');
    return { ...fileWithin({ ...store, ...named, uri: store.uri }, name), options };
  }
  return { ...parentOf(named), options: {} };
}

/** The files that a chunk set names, each once, in place of a listing of the sources. */
export async function* listExistingChunks(set: Store, sources: Source[], setting: ListSetting): AsyncGenerator<Found> {
  const storage = await openStorage(set);
  const seen = new DiskTable(os.tmpdir());
  async function* lines(): AsyncGenerator<[line: string, chunk: string]> {
    for (const file of await chunkFilesIn(storage)) {
      const chunk = path.posix.dirname(file.path.slice(CHUNKS_FOLDER.length));
      const listed = (await readText(storage, file))
        .split('\n')
        .map((line) => line.trim().replace(/^"(.*)"[,;]*$/, '$1'));
      // A spreadsheet may have put a title or a heading first.
      const first = listed.findIndex((line) => /[\\/]|\.\w+$/.test(line));
      for (const line of listed.slice(Math.max(0, first))) if (line && seen.set(line)) yield [line, chunk];
    }
  }
  /** For each source or folder that the set names, whether any of its files is there. */
  const isThere = new Map<string, boolean>();
  const find = async ([line, chunk]: [string, string]): Promise<Found | Problem> => {
    try {
      const { store, name, options } = placeOf(line, sources);
      if (isUrl(set.uri) && !isUrl(store.uri) && sources.every(({ uri }) => uri !== store.uri))
        throw new InputError(
          'it is a local file outside the sources, and the chunk set is remote',
          'Add its folder as a source, if you trust the set.',
          'untrusted-input',
        );
      const holder = await openStorage(store);
      const file = await lookUp(holder, name);
      isThere.set(store.uri, Boolean(file || isThere.get(store.uri)));
      if (file) return identified({ store, file, uri: holder.uriOf(name), split: '', chunk, options }, holder, setting);
      throw new Missing('it is in the chunk set, but does not exist', 'Write the chunk set again.');
    } catch (error) {
      const { uri } = withTokenApart({ uri: line });
      const archive = outermostOf(uri)?.archive;
      if (archive && !(error instanceof Missing)) setting.onUnreadArchive?.(archive);
      else if (!(error instanceof Missing)) setting.onGap?.(uri);
      return failure(uri, error);
    }
  };
  try {
    for await (const found of mapInOrder(lines(), LOOKUPS_AT_ONCE, find)) {
      setting.signal?.throwIfAborted();
      if ('severity' in found) setting.onProblem(found);
      else if (setting.accepts?.(found.file, found.options) ?? true) yield found;
    }
    for (const [uri, hasFiles] of isThere) if (!hasFiles) setting.onGap?.(uri);
  } finally {
    seen.close();
  }
}
