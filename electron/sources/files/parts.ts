import type { Store } from '../../../shared/recipe/source-schema.ts';
import { safeId } from '../../../shared/stac/ids.ts';
import type { DataFile, NamedPart, SplitBy } from '../../datasets/dataset.ts';
import { formatOf, isPhotoFile } from '../../formats/names.ts';
import { openDataset } from '../../formats/open.ts';
import { ThreadDied } from '../../runtime/pool.ts';
import { threaded } from '../../runtime/threaded.ts';
import { openStorage } from '../../storage/open.ts';
import type { Job, JobAsset } from '../common/job.ts';

/** The parts of a file. Empty for a file that cannot be opened, which is reported when its one Item is read. */
export const partsOfFile = threaded(
  'partsOfFile',
  async (store: Store, file: DataFile, by: SplitBy): Promise<NamedPart[]> => {
    try {
      // The parts do not depend on the CRS, which the recipe may supply for a file that has none.
      const dataset = await openDataset(
        { storage: await openStorage(store), file },
        { shape: 'extent', crs: 'EPSG:4326' },
      );
      return (await dataset.parts?.(by).finally(dataset.close)) ?? (dataset.close(), []);
    } catch {
      return [];
    }
  },
);

async function partsOf({ store }: Job, { file, store: own }: JobAsset, by: SplitBy): Promise<NamedPart[]> {
  const format = formatOf(file);
  if (isPhotoFile(file) || (!format?.kind && !format?.statesTimes)) return [];
  return partsOfFile(own ?? store, file, by).catch((error: unknown) =>
    error instanceof ThreadDied ? [] : Promise.reject(error),
  );
}

/** A job for each time step, variable or layer. Parts of one name in several files share an Item. */
export async function splitJob(job: Job, by: SplitBy): Promise<Job[]> {
  const [byName, unsplit] = [new Map<string, JobAsset[]>(), [] as JobAsset[]];
  for (const asset of job.assets) {
    const [parts, seen] = [asset.isPlain ? [] : await partsOf(job, asset, by), new Set<string>()];
    if (parts.length === 0) unsplit.push(asset);
    for (const [at, { name, part }] of parts.entries()) {
      const key = seen.has(name) ? `${name}_${at}` : name;
      seen.add(key);
      byName.set(key, [...(byName.get(key) ?? []), { ...asset, file: { ...asset.file, part } }]);
    }
  }
  if (byName.size === 0) return [job];
  return [...byName].map(([name, assets]) => ({
    ...job,
    id: safeId(`${job.id}_${name}`),
    assets: [...assets, ...unsplit],
  }));
}
