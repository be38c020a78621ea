import { rulingFor } from '../../../shared/items/asset-rules.ts';
import { warning } from '../../../shared/problem.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { describesProduct } from '../../../shared/recipe/item-traits.ts';
import { companionKind, extensionOf } from '../../../shared/values/file-kinds.ts';
import type { NameParts } from '../../../shared/values/pattern.ts';
import { isPhotoFile } from '../../formats/names.ts';
import type { JobFile } from '../common/job.ts';
import type { ListSetting } from '../common/listing.ts';
import { isCompanion, isRaster } from './accepts.ts';
import { leftOutCounter, reasonFor } from './left-out.ts';
import type { Found } from './list-collection.ts';
import { nameReader } from './name-reader.ts';

export type GroupSetting = Pick<ListSetting, 'onProblem' | 'onLeftOut' | 'onRowSought' | 'siblings'>;

/** What one file is to its Item. `parts` is absent where no pattern fits the file. A `dropped` file is data that a rule leaves out. */
export interface Sorted {
  parts?: NameParts;
  kind: 'assets' | 'companions' | 'skipped' | 'dropped';
  entry: JobFile;
  /** What a photo or a table is instead, where its Item has other data: a companion, as its name alone would make it. */
  beside?: Sorted;
}

/** Returns a function that sorts each listed file, and gives undefined for a file that is no part of any Item. */
export function fileSorter(
  recipe: ItemRecipe,
  { onProblem, onLeftOut, siblings = [] }: GroupSetting,
): (found: Found) => Sorted | undefined {
  const [read, isProduct, { takes = 'all', pattern, include }] = [nameReader(recipe), describesProduct(recipe), recipe];
  const choosy = siblings
    .filter(({ item }) => item?.takes === 'matching')
    .map(({ asset_storage: sources, item }) => ({ sources, read: nameReader(item!) }));
  const near = (sources: { uri: string }[], { uri }: Found): boolean =>
    sources.some((source) => uri.startsWith(source.uri));
  const isClaimed = (found: Found): boolean =>
    choosy.some((other) => near(other.sources, found) && other.read?.(found.store, found.file.path));
  const hasHome = (found: Found): boolean =>
    isClaimed(found) ||
    siblings.some(({ asset_storage: sources, item }) => item?.takes !== 'matching' && near(sources, found));
  const passOver = leftOutCounter({ onLeftOut, siblings, include });
  const isSkipped = (path: string): unknown =>
    recipe.assets && rulingFor(recipe.assets, { path }, extensionOf(path)).skip;
  const sort = (found: Found): Sorted | undefined => {
    const { store, file, uri, options } = found;
    if (takes === 'rest' && isClaimed(found)) return undefined;
    const parts = read?.(store, file.path);
    const isData = isProduct
      ? isRaster(file, options, include) && !isCompanion(file, include)
      : !read || !isCompanion(file, include);
    if (!parts && !isData) return void (isSkipped(file.path) || passOver(found));
    if (!parts && takes === 'matching') return void (!hasHome(found) && onLeftOut?.(file.path, 'unmatched'));
    const usualKey = parts?.asset ?? (isData ? 'data' : extensionOf(file.path));
    const ruling = recipe.assets && rulingFor(recipe.assets, { path: file.path, names: parts?.names }, usualKey);
    const entry = { key: ruling?.key || usualKey, uri, file, ...(isProduct && { names: parts?.names, usualKey }) };
    if (ruling?.skip) return parts && { parts, kind: companionKind(file.path) ? 'skipped' : 'dropped', entry };
    if (!isData && !companionKind(file.path) && !ruling?.isNamed)
      return void onLeftOut?.(file.path, reasonFor(file, include));
    if (read && !parts && !isPhotoFile(file))
      onProblem(
        warning(uri, {
          code: 'name-unmatched',
          setting: 'item.pattern',
          cause: `its name does not fit “${pattern}”, so it is an Item of its own`,
          fix: 'Change the pattern, or filter the file out.',
        }),
      );
    const isOpened = ruling?.open ?? (isData && !(ruling?.fields.roles as string[] | undefined)?.includes('thumbnail'));
    return { parts, kind: isOpened ? 'assets' : 'companions', entry };
  };
  return (found) => {
    const sorted = sort(found);
    if (!found.file.format || !sorted?.parts || sorted.kind !== 'assets' || !companionKind(found.file.path))
      return sorted;
    const { kind: _, format: __, ...plain } = found.file;
    return { ...sorted, beside: sort({ ...found, file: plain }) };
  };
}
