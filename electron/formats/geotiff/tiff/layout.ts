import { TAG, type Directory, type Tiff } from './directory.ts';

export const OVERVIEW = 1;
export const MASK = 4;

function kindOf(directory: Directory): number {
  return (directory.number(TAG.subfileType) ?? 0) & (OVERVIEW | MASK);
}

export function internalMaskOf({ directories: [main, ...others] }: Tiff): Directory | undefined {
  const sameSize = (other: Directory): boolean =>
    [TAG.width, TAG.height].every((tag) => other.number(tag) === main.number(tag));
  return others.find((other) => kindOf(other) === MASK && sameSize(other));
}

function firstBlockOffset(directory: Directory): number {
  return Array.from(directory.numbers(TAG.tileOffsets) ?? []).find((offset) => offset > 0) ?? Infinity;
}

/** True when GDAL vouches for the layout, or else when it is tiled, has overviews, and puts every header first. */
export function isCloudOptimized({ directories, preamble }: Tiff): boolean {
  if (preamble.includes('LAYOUT=IFDS_BEFORE_DATA')) return !preamble.includes('KNOWN_INCOMPATIBLE_EDITION=YES');
  const lastHeader = Math.max(...directories.map(({ offset }) => offset));
  return (
    directories.some((directory) => kindOf(directory) === OVERVIEW) &&
    directories.every(
      (directory) => directory.number(TAG.tileWidth) !== undefined && firstBlockOffset(directory) > lastHeader,
    )
  );
}
