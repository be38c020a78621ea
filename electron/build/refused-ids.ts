import { refusedAmong, renamesOf, type RefusedIds } from '../../shared/items/renames.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { ListSetting } from '../sources/common/listing.ts';
import { jobsOfCollection } from '../sources/registry.ts';

/**
 * The edits of a Collection that give an Item another Item's id. That Item may be listed last, so this takes a listing
 * of its own, which is made only where an edit changes an id. What else it finds is left for the build to report.
 */
export async function refusedIdsOf(
  collection: CollectionRecipe,
  setting: Pick<ListSetting, 'signal' | 'siblings' | 'ignores' | 'takesOlder'>,
): Promise<RefusedIds> {
  const renames = renamesOf(collection.item);
  if (renames.size === 0 || collection.item?.made_by_tasks) return {};
  async function* ids(): AsyncGenerator<string> {
    for await (const { id } of jobsOfCollection(collection, { ...setting, onProblem: () => undefined })) yield id;
  }
  return refusedAmong(renames, ids());
}
