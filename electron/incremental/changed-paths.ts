import { InputError } from '../../shared/problem.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { withStores, type JobAsset } from '../sources/common/job.ts';
import { lookUp } from '../sources/files/named-file.ts';
import { sourceOf } from '../sources/registry.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { textsOf } from '../spill/lines.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import { jobOnLine, type CollectionJob } from './job-list.ts';

const LOOKUPS_AT_ONCE = 32;

interface Setting {
  recipe: Recipe;
  scratch: string;
  /**
   * Called for each changed file that is missing. With no listing, that may also mean that the file's drive is gone.
   */
  onGone(collection: string, uri: string): void;
}

/** The recipe's stores by URI, since a stored job has no credentials. */
function storesOf({ collections }: Recipe): Map<string, Store> {
  const stores = new Map<string, Store>();
  for (const { chunks: _, ...store } of collections.flatMap((each) => each.asset_storage).reverse()) {
    stores.set(store.uri, store);
    if (!stores.has(parentOf(store).store.uri)) stores.set(parentOf(store).store.uri, parentOf(store).store);
  }
  return stores;
}

/**
 * The jobs of a stored job list, with no new listing: only the data files at the `changed` URIs are looked at again. A
 * file that no job has is not found in this way, since only a listing can tell which Item it belongs to.
 */
export async function* jobsAfterChanges(
  jobList: string,
  changed: Iterable<string>,
  { recipe, scratch, onGone }: Setting,
): AsyncGenerator<CollectionJob> {
  const stores = storesOf(recipe);
  const changedUris = new DiskTable(scratch);
  const refreshed = async (asset: JobAsset, store: Store, collection: string): Promise<JobAsset[]> => {
    if (changedUris.get(asset.uri) === undefined) return [asset];
    // A file that cannot even be looked at stays as it was, so that reading it reports why.
    const file = await lookUp(await openStorage(asset.store ?? store), asset.file.path).catch(() => asset.file);
    if (!file) onGone(collection, asset.uri);
    const { kind, format, part } = asset.file;
    return file ? [{ ...asset, file: { ...file, kind, format, part } }] : [];
  };
  const toJob = async (line: string): Promise<CollectionJob> => {
    const [collection, bare] = jobOnLine(line);
    const job = withStores(bare, (each) => stores.get(each.uri) ?? each);
    const own = await sourceOf(job).refresh?.(job);
    if (own) return [collection, own];
    const assets = await Promise.all(job.assets.map((asset) => refreshed(asset, job.store, collection)));
    return [collection, { ...job, assets: assets.flat() }];
  };
  try {
    for (const uri of changed) changedUris.set(uri);
    let index = 0;
    for await (const [collection, job] of mapInOrder(textsOf(jobList), LOOKUPS_AT_ONCE, toJob)) {
      index = recipe.collections.findIndex(({ id }, i) => i >= index && id === collection);
      if (index < 0)
        throw new InputError(
          'the recipe’s collections have changed since the last build',
          'Run the whole build.',
          'nothing-to-retry',
        );
      if (job.assets.length > 0) yield [collection, job];
    }
  } finally {
    changedUris.close();
  }
}
