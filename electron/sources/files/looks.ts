import type { ChunkOptions, Store } from '../../../shared/recipe/source-schema.ts';
import type { Located } from '../../datasets/dataset.ts';
import { lookedAt, possibleKindOf } from '../../formats/look.ts';
import type { ListSetting } from '../common/listing.ts';

/** In a bucket each look is a request. */
export const LOOKS_AT_ONCE = 32;

/** A listed file, as the formats know it that the listing includes. */
export async function identified<T extends { store: Store; uri: string; file: Located['file']; options: ChunkOptions }>(
  found: T,
  storage: Located['storage'],
  {
    include = [],
    accepts,
    isSpokenFor,
    wasCatalogued,
    wasData,
  }: Pick<ListSetting, 'include' | 'accepts' | 'isSpokenFor' | 'wasCatalogued' | 'wasData'>,
): Promise<T> {
  const { store, file, uri, options } = found;
  if (include.length === 0 || !possibleKindOf(file) || isSpokenFor?.(store, file, uri)) return found;
  // A file that the listing takes by its name alone is a raster or a companion, and needs no format to know it.
  const staysData = (isBlank: boolean): boolean | undefined =>
    isBlank ? wasCatalogued?.(store, file) : accepts?.(file, options) === false && wasData?.(store, file);
  return { ...found, file: await lookedAt({ storage, file }, include, staysData) };
}
