import type { Store } from '../../../shared/recipe/source-schema.ts';
import type { Located } from '../../datasets/dataset.ts';
import { lookedAt, possibleKindOf } from '../../formats/look.ts';
import type { ListSetting } from '../common/listing.ts';

/** In a bucket each look is a request. */
export const LOOKS_AT_ONCE = 32;

/** A listed file, as the formats know it that the listing includes. */
export async function identified<T extends { store: Store; uri: string; file: Located['file'] }>(
  found: T,
  storage: Located['storage'],
  { include = [], isSpokenFor, wasCatalogued }: Pick<ListSetting, 'include' | 'isSpokenFor' | 'wasCatalogued'>,
): Promise<T> {
  const { store, file, uri } = found;
  if (include.length === 0 || !possibleKindOf(file) || isSpokenFor?.(store, file, uri)) return found;
  return { ...found, file: await lookedAt({ storage, file }, include, () => wasCatalogued?.(store, file)) };
}
