import { rulingFor } from '../../../shared/items/asset-rules.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { asGunzipped } from '../../../shared/stac/archives.ts';
import { idFromPath, safeId } from '../../../shared/stac/ids.ts';
import { extensionOf } from '../../../shared/values/file-kinds.ts';
import { stemOf } from '../../datasets/sidecars.ts';
import { isPhotoFile } from '../../formats/names.ts';
import { nameOf } from '../../storage/common/storage.ts';
import { sourcePathOf, wholePathOf } from '../common/job.ts';
import type { Group } from './groups.ts';

interface Gathered {
  job: Group;
  keys: Set<string>;
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** Photos that a pattern has not gathered have no `companions`, and photos that a rule sets aside no `assets`. */
const isLonePhoto = ({ assets, companions }: Group): boolean =>
  assets.length === 1 && !companions && isPhotoFile(assets[0].file);

/** A folder's path within its source, or the source's own name for the photos at its root. */
function folderIdOf({ store, assets: [{ file }] }: Group): string {
  const folder = folderOf(sourcePathOf(store, file.path));
  return folder ? idFromPath(folder.slice(0, -1)) : safeId(nameOf(folderOf(wholePathOf(store, file.path))) || 'photos');
}

/**
 * Gathers the photos of each folder into one Item, as a sorted listing passes them. With `split: photo`, only the files
 * of one exposure stay together, such as a JPEG and its DNG.
 */
export async function* withPhotosGathered(
  groups: AsyncIterable<Group>,
  { split, assets: rules }: ItemRecipe,
): AsyncGenerator<Group> {
  const isSplit = split === 'photo';
  /** By the start of their photos' paths, after the store's URI. */
  const open = new Map<string, Gathered>();
  const otherIds = new Set<string>();
  // An orthomosaic is often named as the folder of its photos is.
  const closed = ({ job }: Gathered): Group => (otherIds.has(job.id) ? { ...job, id: `${job.id}_photos` } : job);
  for await (const group of groups) {
    const [asset] = [...group.assets, ...(group.companions ?? []), ...(group.skipped ?? [])];
    const place = (path: string): string => `${group.store.uri}\n${asGunzipped(path)}`;
    // A pattern's group comes when the listing has left it, which tells nothing of where the listing is.
    if (asset && !group.names && !group.fields)
      for (const [start, gathered] of open)
        if (!place(asset.file.path).startsWith(start) && open.delete(start)) yield closed(gathered);
    if (!isLonePhoto(group)) {
      otherIds.add(group.id);
      yield group;
      continue;
    }
    const path = asGunzipped(asset.file.path);
    const usualKey = isSplit ? asset.key : stemOf(nameOf(path));
    // The rules have seen the file only under the key that it would have alone.
    const ruling = rules && !isSplit ? rulingFor(rules, { path }, usualKey) : undefined;
    if (ruling?.skip) continue;
    const start = place(isSplit ? `${stemOf(path)}.` : folderOf(path));
    if (!open.has(start)) {
      const id = isSplit ? group.id : folderIdOf(group);
      open.set(start, { job: { ...group, id, assets: [] }, keys: new Set() });
    }
    const { job, keys } = open.get(start)!;
    const wanted = ruling?.key || usualKey;
    const key = [wanted, `${wanted}.${extensionOf(path)}`].find((each) => !keys.has(each)) ?? path;
    keys.add(key);
    job.assets.push({ ...asset, key, ...(ruling && { usualKey }) });
  }
  for (const gathered of open.values()) yield closed(gathered);
}
