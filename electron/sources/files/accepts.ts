import { companionKind } from '../../../shared/values/file-kinds.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { ChunkOptions } from '../../../shared/recipe/source-schema.ts';
import { isGribName, isRasterName, PICTURE_NAME } from '../../formats/names.ts';
import type { RasterFile } from '../../datasets/dataset.ts';
import { isSidecar } from '../../formats/sidecars.ts';

function isKnownRaster({ path, sidecars = [] }: RasterFile): boolean {
  return (
    isRasterName(path) ||
    isGribName(path) ||
    sidecars.some((sidecar) => PICTURE_NAME.test(path) || sidecar.path === `${path}.idx`)
  );
}

/** Where a source does not say which files it wants, rasters are known by name; a picture by its world file, and any GRIB by its index. */
export function isRaster(file: RasterFile, options: ChunkOptions): boolean {
  return !isSidecar(file.path) && (Boolean(options.extensions?.length || options.ends_with) || isKnownRaster(file));
}

/** The rasters, and whatever else a pattern could gather with them. */
export function acceptsFor({ pattern, made_by_tasks: isAnyFormat }: ItemRecipe = {}): typeof isRaster {
  if (isAnyFormat) return (file) => !isSidecar(file.path);
  return (file, options) =>
    isRaster(file, options) || (Boolean(pattern) && !isSidecar(file.path) && Boolean(companionKind(file.path)));
}

/** True for a file that a pattern gathers beside an Item's rasters, and that makes no Item by itself. */
export const isCompanion = (file: RasterFile): boolean => Boolean(companionKind(file.path)) && !isKnownRaster(file);
