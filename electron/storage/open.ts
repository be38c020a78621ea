import path from 'node:path';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { insideOf, outermostOf } from '../../shared/stac/archives.ts';
import { decodePath, encodePath, isUrl, isWebUrl } from '../../shared/stac/hrefs.ts';
import { ArchiveStorage } from './archive/archive-storage.ts';
import { LocalStorage } from './local/local.ts';
import { withTokenApart } from './locations.ts';

export async function openStorage(store: Store): Promise<ArchiveStorage> {
  return new ArchiveStorage(
    isUrl(store.uri)
      ? await (await import('./remote/open-remote.ts')).openRemote(withTokenApart(store))
      : new LocalStorage(store.uri),
  );
}

/** The store that holds a file, and the file's name in it. For a member of an archive, that store is the archive's. */
export function parentOf(named: Store): { store: Store; name: string } {
  const store = withTokenApart(named);
  const place = outermostOf(store.uri);
  if (place) {
    const archive = parentOf({ ...store, uri: place.archive });
    const member = isWebUrl(store.uri) ? decodePath(place.member) : place.member;
    return { ...archive, name: (insideOf(archive.name) + member).replace(/\/$/, '') };
  }
  if (!isUrl(store.uri)) return { store: { ...store, uri: path.dirname(store.uri) }, name: path.basename(store.uri) };
  const cut = store.uri.lastIndexOf('/');
  return fileWithin({ ...store, uri: store.uri.slice(0, cut) }, store.uri.slice(cut + 1));
}

/** A file by the rest of its URI. A server may tell `%2B` from `+`, so an unusual spelling stays with the store. */
export function fileWithin(store: Store, written: string): { store: Store; name: string } {
  if (!isWebUrl(store.uri)) return { store, name: written };
  const spelling = outermostOf(written)?.archive ?? written;
  const isUsual = encodePath(decodePath(spelling)) === spelling;
  return { store: isUsual ? store : { ...store, spelling }, name: decodePath(written) };
}
