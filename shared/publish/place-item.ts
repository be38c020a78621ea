import { sidecarNameOf, splitExtended } from '../items/extended.ts';
import type { Item } from '../items/item.ts';
import type { ItemDraft, DraftFile } from '../items/item-draft.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { indexHrefOf } from '../registry/registry.ts';
import { asGunzipped, asUnpacked } from '../stac/archives.ts';
import type { StacAsset } from '../stac/document.ts';
import { ENDS_RELATIVE_HREF, hrefFrom, hrefWithin, nameInHref } from '../stac/hrefs.ts';
import { collectionPath, link } from '../stac/layout.ts';
import { serialise } from '../stac/serialise.ts';
import { folderOf, type Site } from './site.ts';
import { asStac10 } from './stac-1-0.ts';

/** A file that is written beside an Item: text, base64, a local file, or a copy of a file of the source, by its path there. */
export type ItemFile = { path: string; type?: string } & (
  { text: string } | { base64: string } | { local: string } | { copyOf: string; isFolder?: boolean }
);

export interface PlacedItem {
  item: Item;
  path: string;
  parent: string;
  files: ItemFile[];
  /**
   * The Item as a row of an NDJSON or GeoParquet table, where a relative href has no base. The row keeps its extended
   * metadata, and its asset hrefs are absolute.
   */
  row(): Item;
}

const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The name for a file's copy, with `_` for each character that a relative href or a manifest entry cannot hold. */
export const copyNameOf = (path: string): string =>
  asUnpacked(path)
    .split(/[\\/]/)
    .at(-1)!
    .replace(ENDS_RELATIVE_HREF, '_')
    .replace(/[\t\r\n]/g, '_');

const fileAt = (draft: ItemDraft, href: string): DraftFile | undefined =>
  [...draft.assets, ...(draft.companions ?? []), ...(draft.archives ?? [])].find((file) => file.href === href);

/** An asset's path within its source. An index file is not in the Item draft, but lies beside a file that is. */
function sourcePathOf(draft: ItemDraft, href: string): string | undefined {
  const own = fileAt(draft, href);
  if (own) return own.path;
  const { path, sidecars } = draft.assets.find((asset) => indexHrefOf(asset) === href) ?? {};
  if (!path) return undefined;
  const name = nameInHref(href);
  return sidecars?.find((each) => nameOf(each) === name) ?? asGunzipped(path).replace(/[^/]*$/, '') + name;
}

/** Gives an Item its path, its links and its assets' hrefs in a catalog. Files in `workdir` go beside the Item. */
export function placeItem(
  made: Item,
  draft: ItemDraft,
  site: Site,
  { extended = [] }: ItemRecipe = {},
  workdir?: string,
): PlacedItem {
  const { copy_assets: copies, asset_base_url: base, stac_version: version } = site.options;
  const { path, parent } = site.placeOf(made, draft.collection);
  const beside = (name: string): string => `${folderOf(path)}/${name}`;
  const [files, sidecars]: ItemFile[][] = [[], []];
  const absolute: Record<string, StacAsset> = {};
  const assets: Record<string, StacAsset> = {};
  const addInside = (key: string, asset: StacAsset, file: ItemFile): void => {
    files.push({ ...file, type: asset.type as string | undefined });
    [assets[key], absolute[key]] = [site.href(path, file.path), site.published(file.path)].map((href) => ({
      ...asset,
      href,
    }));
  };
  for (const [key, asset] of Object.entries(made.assets)) {
    const [source, own] = [sourcePathOf(draft, asset.href), fileAt(draft, asset.href)];
    // Its members are unpacked beside the Item, and a copy of the archive would hold them all again.
    if (copies && own && draft.archives?.includes(own)) continue;
    const contents =
      workdir && asset.href.startsWith(workdir)
        ? { local: asset.href }
        : copies && source && { copyOf: source, isFolder: own?.isFolder };
    if (contents) {
      const name = copyNameOf(source ?? asset.href);
      // Items that share a folder, and bands that share a name, must not share a file.
      const isOwnFolder = nameOf(folderOf(path)) === made.id || name.startsWith(made.id);
      const plain = beside(`${isOwnFolder ? '' : `${made.id}_`}${name}`);
      const isTaken = plain === path || files.some((file) => file.path === plain);
      const target = isTaken ? beside(`${made.id}_${files.length}_${name}`) : plain;
      addInside(key, asset, { path: target, ...contents });
      // A sidecar is found by its name, so the copy's name must still match that of the asset's copy.
      for (const copyOf of own?.sidecars ?? [])
        sidecars.push({ path: target.slice(0, -name.length) + copyNameOf(copyOf), copyOf });
      continue;
    }
    const target = base && source ? hrefWithin(base, own?.alias ?? source) : asset.href;
    assets[key] = { ...asset, href: site.outside(path, target) };
    absolute[key] = { ...asset, href: hrefFrom(undefined, target) };
  }
  for (const sidecar of sidecars) if (!files.some((file) => file.path === sidecar.path)) files.push(sidecar);
  const thumbnail = draft.assets.find((asset) => asset.thumbnail)?.thumbnail;
  if (thumbnail)
    addInside(
      assets.thumbnail ? 'thumbnail-png' : 'thumbnail',
      { href: '', type: 'image/png', roles: ['thumbnail'] },
      { path: beside(`${made.id}.thumbnail.png`), base64: thumbnail },
    );

  const versioned = (item: Item): Item => (version === '1.0.0' ? asStac10(item) : item);
  const collection = collectionPath(draft.collection);
  let item = versioned({ ...made, assets, links: [...site.links(path, { parent, collection }), ...made.links] });
  if (extended.length > 0) {
    const file = beside(sidecarNameOf(made.id));
    const split = splitExtended(item, extended, { item: site.href(file, path), sidecar: site.href(path, file) });
    files.push({ path: file, text: serialise(split.sidecar) });
    ({ item } = split);
  }
  return {
    item,
    path,
    parent,
    files,
    row: () =>
      versioned({ ...made, assets: absolute, links: [link('collection', site.published(collection)), ...made.links] }),
  };
}
