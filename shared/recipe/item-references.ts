import { warning, type Problem } from '../problem.ts';
import type { CollectionRecipe } from './schema.ts';

/** The ids for which a Collection has an edit or a fit of their own. */
export const idsReferredTo = ({ item, overrides }: CollectionRecipe): string[] =>
  Object.keys({ ...item?.edits, ...overrides });

/** A warning for each edit and each fit of an Item's own whose id `isUnknown`. */
export function unusedReferences(collection: CollectionRecipe, isUnknown: (id: string) => boolean): Problem[] {
  const kinds = [
    { byId: collection.item?.edits, setting: 'item.edits', key: 'edits', noun: 'edit' },
    { byId: collection.overrides, setting: 'overrides', key: 'overrides', noun: 'own fit' },
  ];
  return kinds.flatMap(({ byId = {}, setting, key, noun }) =>
    Object.keys(byId)
      .filter(isUnknown)
      .map((id) =>
        warning(id, {
          code: 'unused-edit',
          setting,
          item: id,
          cause: `${collection.id} has no Item with this id, so its ${noun} is not used`,
          fix: `Correct the id under ${key}, or remove that entry.`,
        }),
      ),
  );
}
