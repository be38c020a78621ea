import type { DataKind, ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { CollectionRecipe } from '../../../shared/recipe/schema.ts';
import type { ChunkOptions } from '../../../shared/recipe/source-schema.ts';
import { archiveKindOf, storedFileOf } from '../../../shared/stac/archives.ts';
import { companionKind } from '../../../shared/values/file-kinds.ts';
import { fitsGlob } from '../../../shared/values/glob.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { formatOf, kindOf } from '../../formats/names.ts';
import { isSidecar } from '../../formats/sidecars.ts';
import type { ListSetting } from '../common/listing.ts';
import { nameReader } from './name-reader.ts';

function isKnownRaster(file: DataFile, include: DataKind[] = []): boolean {
  const kind = kindOf(file);
  return kind ? include.includes(kind) : Boolean(formatOf(file) ?? file.isFolder);
}

/** A source that does not say which files it wants takes the files that a format claims. */
export function isRaster(file: DataFile, options: ChunkOptions, include?: DataKind[]): boolean {
  return (
    !isSidecar(file.path) && (Boolean(options.extensions?.length || options.ends_with) || isKnownRaster(file, include))
  );
}

/** The rasters, and whatever else a pattern could gather with them. */
export function acceptsFor({ pattern, made_by_tasks: isAnyFormat, assets, include }: ItemRecipe = {}): typeof isRaster {
  if (isAnyFormat) return (file) => !isSidecar(file.path);
  if (pattern && assets) {
    // A rule for every .xml file does not mean GDAL's .aux.xml, so such a sidecar is taken only by a rule that spells it.
    const spelt = assets.flatMap(({ match = [] }) => match).filter(isSidecar);
    return (file) => !isSidecar(file.path) || spelt.some((glob) => fitsGlob(`*${glob}`, file.path));
  }
  return (file, options) =>
    isRaster(file, options, include) ||
    (Boolean(pattern) && !isSidecar(file.path) && Boolean(companionKind(file.path)));
}

/** Which files a listing for this recipe looks at, and which it takes. */
export function intakeOf(
  item: ItemRecipe = {},
  siblings: CollectionRecipe[] = [],
): Pick<ListSetting, 'accepts' | 'include' | 'isSpokenFor' | 'claims'> {
  const joined = [item, ...siblings.map((each) => each.item)].map((each) => each?.table?.uri);
  const rivals = siblings
    .filter((each) => item.takes === 'rest' && each.item?.takes === 'matching')
    .map((each) => ({ sources: each.asset_storage, read: nameReader(each.item!) }));
  const read = item.takes === 'matching' ? nameReader(item) : undefined;
  return {
    accepts: acceptsFor(item),
    claims: (store, { path }) => Boolean(read?.(store, path)),
    include: item.include,
    isSpokenFor: (store, { path }, uri) =>
      joined.includes(uri) ||
      (archiveKindOf(storedFileOf(uri)) === 'gzip' && joined.includes(storedFileOf(uri))) ||
      rivals.some((each) => each.sources.some((source) => uri.startsWith(source.uri)) && each.read?.(store, path)),
  };
}

/** True for a file that a pattern gathers beside an Item's rasters, and that makes no Item by itself. */
export const isCompanion = (file: DataFile, include?: DataKind[]): boolean =>
  Boolean(companionKind(file.path)) && !isKnownRaster(file, include);
