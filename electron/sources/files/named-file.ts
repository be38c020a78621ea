import type { Source, Store } from '../../../shared/recipe/source-schema.ts';
import { archiveKindOf, isMember, soleMemberOf } from '../../../shared/stac/archives.ts';
import type { DataFile, Located } from '../../datasets/dataset.ts';
import { listedUpTo, stemOf } from '../../datasets/sidecars.ts';
import { datasetAt } from '../../formats/names.ts';
import { belongsTo, probeSidecars } from '../../formats/sidecars.ts';
import { withVersions } from '../../formats/versions.ts';
import type { FileEntry, Storage } from '../../storage/common/storage.ts';
import { openStorage, parentOf } from '../../storage/open.ts';

export type Named = Located & { store: Store };

/** More names with one stem than this are not worth paging through. */
const MAX_NEIGHBOURS = 500;

/** One listing gives a file and its sidecars. Undefined where the store, or the credentials, allow none. */
async function neighboursOf(storage: Storage, path: string): Promise<FileEntry[] | undefined> {
  if (isMember(path)) return undefined;
  return listedUpTo(storage, stemOf(path) === path ? path : `${stemOf(path)}.`, MAX_NEIGHBOURS);
}

/** A file with its sidecars, where no listing has gone by it. */
export async function lookUp(storage: Storage, path: string): Promise<DataFile | undefined> {
  const neighbours = await neighboursOf(storage, path);
  const file = neighbours?.find((entry) => entry.path === path) ?? (await storage.stat(path));
  if (!file) return (await datasetAt(storage, `${path}/`))?.file;
  const sidecars = neighbours?.filter((entry) => belongsTo(path, entry.path)) ?? (await probeSidecars(storage, path));
  // Sidecars are sorted as in a listing, so that a trace is found in the cache however the file was reached.
  sidecars.sort((a, b) => (a.path < b.path ? -1 : 1));
  return withVersions(storage, sidecars.length > 0 ? { ...file, sidecars } : file);
}

/** A URI that names one file stands for just that file. */
export async function fileNamedBy(named: Store): Promise<Named | undefined> {
  if (/\/$|^\w\w+:\/\/[^/]*$|^blob:\/\/[^/]*\/[^/]*$/.test(named.uri)) return undefined;
  const { store, name } = parentOf(named);
  const storage = await openStorage(store);
  const file = await lookUp(storage, name);
  return file && { store, storage, file };
}

/** A gzipped file as the file that it unpacks to, and any other as it is. */
export async function gunzipped(named: Named | undefined): Promise<Named | undefined> {
  if (!named || archiveKindOf(named.file.path) !== 'gzip') return named;
  const member = await lookUp(named.storage, soleMemberOf(named.file.path));
  return member && { ...named, file: member };
}

/** True for an archive that a source names, and whose members are then the source's files. */
export async function isListedAsFolder(
  { storage, file }: Located,
  { archives, isBareZip }: Pick<Source, 'archives' | 'isBareZip'>,
): Promise<boolean> {
  if (!archiveKindOf(file.path) || file.isFolder) return false;
  if (archives || !isBareZip) return Boolean(archives);
  const source = await storage.open(file);
  return (await import('../../formats/vector/zip.ts'))
    .holdsVectors(source)
    .then((holds) => !holds)
    .finally(() => source.close());
}
