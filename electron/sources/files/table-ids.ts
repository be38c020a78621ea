import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { Job } from '../common/job.ts';
import { withOwnId } from './item-id.ts';
import { nameReader, plainIdOf } from './name-reader.ts';

/** Gives the ids that a job's rasters have under the table's own `naming`. Undefined where the table has none. */
export function tableIdReader(recipe: ItemRecipe): ((job: Job) => Promise<string[]>) | undefined {
  if (!recipe.table?.naming) return undefined;
  const { pattern, parts, group, id } = recipe.table.naming;
  const earlier = { ...recipe, pattern, parts, group, id };
  const read = nameReader(earlier);
  return async (job) => {
    const ids = new Set<string>();
    for (const { store = job.store, file } of job.assets) {
      const name = read?.(store, file.path);
      const usual = name?.id ?? plainIdOf(store, file);
      if (!ids.has(usual)) ids.add((await withOwnId({ ...job, id: usual, names: name?.names }, earlier)).id).add(usual);
    }
    return [...ids];
  };
}
