import type { BuildSummary, LeftOut } from '../../shared/api/messages.ts';
import type { Problem } from '../../shared/problem.ts';
import { unusedReferences } from '../../shared/recipe/item-references.ts';
import { describesProduct } from '../../shared/recipe/item-traits.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import { extensionOf } from '../../shared/values/file-kinds.ts';
import { possibleKindOf } from '../formats/look.ts';
import type { Cache } from '../incremental/cache.ts';
import { valueKey } from '../incremental/keys.ts';
import { wholePathOf, type Job } from '../sources/common/job.ts';
import type { ListSetting } from '../sources/common/listing.ts';
import { schemaRemarksOn } from './schema-remarks.ts';

const JOBS_LOOKED_AT = 200;

/** The other grouping is cached, since finding it takes a good part of a rebuild's time. */
async function otherGroupingOf(items: string[][], cache: Cache): Promise<string | undefined> {
  const key = valueKey(items);
  let found = cache.valueOf<string>(key);
  if (found !== undefined) cache.keep(key);
  else cache.setValue(key, (found = (await (await import('../init/other-grouping.ts')).otherGroupingOf(items)) ?? ''));
  return found || undefined;
}

/** What a build notices as it lists, and says once at its end. */
export class Remarks {
  private readonly leftOut = new Map<string, LeftOut>();
  private readonly edited = new Set<string>();
  /** The rasters of the first Items of each collection whose recipe describes no product. */
  private readonly firstItems = new Map<string, string[][]>();
  /** Collections that share a source leave out the same files, which are counted only for the first collection. */
  private readonly counters = new Map<string, string>();

  listenerFor({ id, asset_storage: sources, item }: CollectionRecipe): Pick<ListSetting, 'onLeftOut'> {
    const place = JSON.stringify(sources);
    if (!this.counters.has(place)) this.counters.set(place, id);
    return {
      onLeftOut: (path, reason) => {
        // The others leave a file to the collection that looks at its bytes.
        const isLookedAt = item?.include?.some((kind) => kind === possibleKindOf({ path }));
        if (this.counters.get(place) !== id && !isLookedAt) return;
        const kind = extensionOf(path);
        const entry = this.leftOut.get(`${reason} ${kind}`) ?? { kind, reason, count: 0, example: path };
        this.leftOut.set(`${reason} ${kind}`, { ...entry, count: entry.count + 1 });
      },
    };
  }

  get reasons(): LeftOut['reason'][] {
    return [...this.leftOut.values()].map(({ reason }) => reason);
  }

  noteItem({ id, item, overrides }: CollectionRecipe, job: Job): void {
    if ([item?.edits, overrides].some((byId) => byId && Object.hasOwn(byId, job.id)))
      this.edited.add(`${id} ${job.id}`);
    const seen = this.firstItems.get(id) ?? [];
    if (seen.length >= JOBS_LOOKED_AT || describesProduct(item) || item?.made_by_tasks) return;
    this.firstItems.set(id, seen);
    seen.push(job.assets.map(({ file, store }) => wholePathOf(store ?? job.store, file.path)));
  }

  async finish(
    { collections, export: manifest }: Recipe,
    cache: Cache,
    onProblem: (problem: Problem) => void,
  ): Promise<Pick<BuildSummary, 'leftOut' | 'otherGrouping'>> {
    for (const collection of collections)
      unusedReferences(collection, (id) => !this.edited.has(`${collection.id} ${id}`)).forEach((each) =>
        onProblem(each),
      );
    for (const collection of collections)
      schemaRemarksOn(collection, manifest?.stac_version).forEach((each) => onProblem(each));
    let otherGrouping: string | undefined;
    for (const [id, items] of this.firstItems)
      if (!selectionOf(collections.find((each) => each.id === id)))
        otherGrouping ??= await otherGroupingOf(items, cache);
    return {
      ...(this.leftOut.size > 0 && { leftOut: [...this.leftOut.values()] }),
      ...(otherGrouping && { otherGrouping }),
    };
  }
}
