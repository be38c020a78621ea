import { setTimeout as sleep } from 'node:timers/promises';
import type { Overview } from '../../shared/api/overview.ts';
import { describesProduct } from '../../shared/recipe/item-traits.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { runSample, type ScanSetting } from './scan.ts';

/** What a recipe can have read for each Item that has no part in its footprint. */
export const NO_EXTRAS = { statistics: false, histogram: false, checksum: false, thumbnail: undefined };
/** An overview ends at this many positions, so that exact outlines do not fill the page's memory. */
const MAX_POSITIONS = 100_000;
/** Collections are compared by at most this many Items, or by those found in this time, since someone is waiting. */
const COUNTED = { items: 5000, ms: 2000 };

const ignore = (): void => undefined;

/** The footprints that a build would write. An Item that fails is left out, and `scan` says why. */
export async function overviewOf(
  collection: CollectionRecipe,
  { cache, ...setting }: Omit<ScanSetting, 'onProblem'>,
): Promise<Overview> {
  const item = describesProduct(collection.item) ? { ...collection.item, ...NO_EXTRAS } : collection.item;
  // These traces are made without looking for a collar, so a scan must not find them in the cache.
  const readOnly = cache && { get: cache.get.bind(cache), set: ignore };
  const batches = runSample(
    { ...collection, item },
    { kind: 'loose-item' },
    { ...setting, cache: readOnly, onProblem: ignore },
  );
  const items: Overview['items'] = [];
  for (let positions = 0; positions < MAX_POSITIONS;) {
    const next = await batches.next();
    if (next.done) return { items, isSample: next.value };
    for (const { job, outcome } of next.value) {
      const { geometry } = outcome.made ?? (JSON.parse(outcome.feature ?? '{}') as StacDocument);
      if (!geometry) continue;
      items.push({ id: job.id, geometry });
      positions += [geometry.coordinates].flat(4).length / 2;
    }
  }
  await batches.return(true);
  return { items, isSample: true };
}

/** The position of the Collection with the most Items, or of the first of several. One that cannot be listed has none. */
export async function largestOf(collections: CollectionRecipe[], cancelled: AbortSignal): Promise<number> {
  const stop = new AbortController();
  const signal = AbortSignal.any([cancelled, stop.signal]);
  const counts = collections.map(() => 0);
  const counting = collections.map(async (collection, at) => {
    const setting = { signal, onProblem: ignore, siblings: collections.toSpliced(at, 1) };
    for await (const job of jobsOfCollection(collection, setting, COUNTED.items))
      if (!job.fault && ++counts[at] === COUNTED.items) break;
  });
  await Promise.race([Promise.allSettled(counting), sleep(COUNTED.ms, undefined, { signal }).catch(ignore)]);
  stop.abort();
  return counts.indexOf(Math.max(...counts));
}
