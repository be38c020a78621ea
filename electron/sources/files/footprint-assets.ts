import { rulingFor } from '../../../shared/items/asset-rules.ts';
import { isQualityLayer } from '../../../shared/items/quality.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { fitsGlob } from '../../../shared/values/glob.ts';
import type { Job, JobAsset } from '../common/job.ts';

/** The rasters that the recipe names for the footprint, in its order. */
export function namedForFootprint(assets: JobAsset[], { footprint_asset: keys = [] }: ItemRecipe): JobAsset[] {
  return [...new Set([keys].flat().flatMap((glob) => assets.filter(({ key }) => fitsGlob(glob, key))))];
}

/** Puts first the rasters that may give the footprint, and sets the rest aside. */
export function withFootprintAssets(job: Job, recipe: ItemRecipe): Job {
  const { assets } = job;
  if (assets.length < 2) return job;
  const isData = ({ key, file, names, usualKey }: JobAsset): boolean =>
    !isQualityLayer(
      `${key} ${usualKey ?? ''}`,
      recipe.assets && rulingFor(recipe.assets, { path: file.path, names }, usualKey).fields.roles,
    );
  const data = assets.filter(isData);
  const chosen = [namedForFootprint(assets, recipe), data, assets].find(({ length }) => length > 0)!;
  const all = [...new Set([...chosen, ...data, ...assets])].map((asset) =>
    chosen.includes(asset) ? asset : { ...asset, isAside: true, ...(data.includes(asset) && { mayStepIn: true }) },
  );
  const [lead] = all;
  if (!lead.store) return { ...job, assets: all };
  // The first asset's store is the job's.
  const kept = <T extends JobAsset>(file: T): T => ({ ...file, store: file.store ?? job.store });
  return {
    ...job,
    store: lead.store,
    assets: all.map(kept),
    companions: job.companions?.map(kept),
    skipped: job.skipped?.map(kept),
  };
}
