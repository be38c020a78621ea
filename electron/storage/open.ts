import path from 'node:path';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { decodePath, encodePath, isUrl, isWebUrl } from '../../shared/stac/hrefs.ts';
import type { Storage } from './common/storage.ts';
import { LocalStorage } from './local/local.ts';
import { withTokenApart } from './locations.ts';

export async function openStorage(store: Store): Promise<Storage> {
  if (!isUrl(store.uri)) return new LocalStorage(store.uri);
  return (await import('./remote/open-remote.ts')).openRemote(withTokenApart(store));
}

/** The store that holds a file, and the file's name in it. */
export function parentOf(named: Store): { store: Store; name: string } {
  const store = withTokenApart(named);
  if (!isUrl(store.uri)) return { store: { ...store, uri: path.dirname(store.uri) }, name: path.basename(store.uri) };
  const cut = store.uri.lastIndexOf('/');
  return fileWithin({ ...store, uri: store.uri.slice(0, cut) }, store.uri.slice(cut + 1));
}

/** A file by the rest of its URI. A server may tell `%2B` from `+`, so an unusual spelling stays with the store. */
export function fileWithin(store: Store, written: string): { store: Store; name: string } {
  if (!isWebUrl(store.uri)) return { store, name: written };
  const name = decodePath(written);
  return { store: encodePath(name) === written ? store : { ...store, spelling: written }, name };
}
