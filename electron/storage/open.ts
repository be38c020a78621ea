import path from 'node:path';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { LocalStorage } from './local.ts';
import { withTokenApart } from './locations.ts';
import type { Storage } from './storage.ts';

export async function openStorage(store: Store): Promise<Storage> {
  if (!isUrl(store.uri)) return new LocalStorage(store.uri);
  return (await import('./remote/open-remote.ts')).openRemote(withTokenApart(store));
}

/** The store that holds a file, and the file's name in it. */
export function parentOf(named: Store): { store: Store; name: string } {
  const store = withTokenApart(named);
  if (!isUrl(store.uri)) return { store: { ...store, uri: path.dirname(store.uri) }, name: path.basename(store.uri) };
  const cut = store.uri.lastIndexOf('/');
  const name = store.uri.slice(cut + 1);
  return {
    store: { ...store, uri: store.uri.slice(0, cut) },
    name: store.uri.startsWith('http') ? decodeURIComponent(name) : name,
  };
}
