import path from 'node:path';
import { folderOf, type Site } from '../../shared/publish/site.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import { assetsOf } from '../../shared/stac/document.ts';
import { decodePath, isUrl, isWebUrl } from '../../shared/stac/hrefs.ts';
import type { IndexEntry, SourcePath } from '../incremental/item-index.ts';
import type { Manifest } from '../incremental/manifest.ts';
import { pathWithin, realPathOf } from '../storage/local/identity.ts';
import { memberUriOf } from '../storage/locations.ts';
import { openStorage } from '../storage/open.ts';
import type { EarlierItem } from './earlier-items.ts';
import type { Originals } from './originals.ts';

interface Setting {
  manifest: Manifest;
  originals: Originals;
  site: Site;
  sources: Source[];
}

/** How an Item or the state may spell each source's root. */
async function spellingsOf({ sources, site }: Setting): Promise<[spelling: string, store: string][]> {
  const spellings: [string, string][] = [];
  for (const { chunks: _, ...store } of sources) {
    const storage = await openStorage(store);
    const real = isUrl(store.uri) ? storage.hrefOf('') : realPathOf(store.uri);
    for (const spelling of new Set([storage.uriOf(''), real, site.options.asset_base_url]))
      if (spelling) spellings.push([spelling, store.uri]);
  }
  return spellings;
}

/** The index of a catalog whose state has none, from its Items' hrefs and the originals of their copies. */
export async function* recoverIndex(items: AsyncIterable<EarlierItem>, setting: Setting): AsyncGenerator<IndexEntry> {
  const { manifest, originals, site } = setting;
  let spellings: [string, string][] | undefined;
  for await (const item of items) {
    const { collection, id, document, file } = item;
    spellings ??= await spellingsOf(setting);
    const outside: string[] = [];
    const resolve = (href: string): string =>
      isUrl(href) ? href : path.resolve(site.location!, folderOf(file ?? ''), href);
    const locations = assetsOf(document).flatMap(([, { href }]) => {
      const own = manifest.targetOf(file ?? '', href);
      if (own) return originals.of(own)?.uri ?? [];
      const location = memberUriOf(href, resolve) ?? resolve(href);
      outside.push(location);
      return location;
    });
    const inputs = [...new Set(locations)].flatMap((location) =>
      spellings!.flatMap(([spelling, store]): SourcePath[] => {
        const rest = pathWithin(spelling, location);
        return rest ? [[store, isWebUrl(location) ? decodePath(rest) : rest]] : [];
      }),
    );
    yield { collection, id, file, inputs, isPartial: true, outside };
  }
}
