import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { listExistingChunks } from './files/existing-chunks.ts';
import { listCollection, type ListSetting } from './files/list-collection.ts';
import { jobsOfSelection } from './hrrr/jobs.ts';
import { acceptsFor } from './files/accepts.ts';
import type { Job } from './common/job.ts';
import { jobsOf } from './files/jobs.ts';

/** The Items that a collection's sources hold, before any file is opened. */
export function jobsOfCollection(
  collection: CollectionRecipe,
  setting: ListSetting,
  most?: number,
): AsyncGenerator<Job> {
  const { asset_storage: sources, chunk_storage: set } = collection;
  if (collection.hrrr) return jobsOfSelection(collection.hrrr, sources[0]);
  const ofRasters = { ...setting, accepts: acceptsFor(collection.item) };
  const found = set?.use_existing ? listExistingChunks(set, sources, ofRasters) : listCollection(sources, ofRasters);
  return jobsOf(found, collection.item ?? {}, setting.onProblem, most);
}
