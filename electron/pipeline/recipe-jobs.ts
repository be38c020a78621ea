import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { listCollection, type ListSetting } from '../chunks/list-collection.ts';
import { isRaster, jobsOf, type Job } from './jobs.ts';

/** The Items that a collection's sources hold, before any file is opened. */
export function jobsOfCollection(collection: CollectionRecipe, setting: ListSetting): AsyncGenerator<Job> {
  return jobsOf(
    collection,
    listCollection(collection.asset_storage, { ...setting, accepts: isRaster }),
    setting.onProblem,
  );
}
