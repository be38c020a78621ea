import type { InRecipe, ItemReferences } from '../../shared/api/describing.ts';
import { isSame } from '../../shared/merge/align.ts';
import { InputError } from '../../shared/problem.ts';
import { idsReferredTo } from '../../shared/recipe/item-references.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import type { Table } from '../../shared/recipe/table-columns.ts';
import { resolved } from '../recipe/presets.ts';
import { filesOf, type Job, type JobFile } from '../sources/common/job.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { movedById, type Succession } from './moved-edits.ts';

/** A table whose rows this many Items still find is not keyed by the ids that have changed. */
const MATCHES_ENOUGH = 50;

/** Every job of a Collection. The table is read only where ids need it, so that a wrong path stops nothing. */
function jobsOf({ collection, siblings }: InRecipe, signal: AbortSignal, table?: Table): AsyncGenerator<Job> {
  const { item = {}, ...whole } = resolved(collection);
  return jobsOfCollection(
    { ...whole, item: { ...item, table: table ?? (item.id?.includes('${{') ? item.table : undefined) } },
    { signal, siblings: siblings.map(resolved), onProblem: () => undefined },
  );
}

/** The jobs of these ids, from the whole source. The listing ends once it has given them all. */
export async function jobsWithIds(recipe: InRecipe, ids: string[], signal: AbortSignal): Promise<Map<string, Job>> {
  const [wanted, found] = [new Set(ids), new Map<string, Job>()];
  if (wanted.size > 0)
    for await (const job of jobsOf(recipe, signal))
      if (wanted.has(job.id) && found.set(job.id, job).size === wanted.size) break;
  return found;
}

/** The rasters that are an Item's alone, unlike a tile's height model, which joins each of the tile's Items. */
function ownRastersOf({ assets }: Job, { group = [] }: ItemRecipe = {}): JobFile[] {
  const own = assets.filter(({ names }) => !names || group.every((part) => part in names));
  const split = own.filter(({ file }) => file.part);
  return [split, own, assets].find(({ length }) => length > 0) ?? [];
}

/** What became of each Item that is referred to, going by its files, and which of those ids are still in use. */
async function successionsOf(
  before: InRecipe,
  after: InRecipe,
  signal: AbortSignal,
): Promise<{ successions: Map<string, Succession>; present: Set<string> }> {
  const ids = new Set(idsReferredTo(before.collection));
  const [earlier, later] = [before, after].map(({ collection }) => resolved(collection).item);
  const hasSameParts = earlier?.split === later?.split;
  const nameOf = ({ uri, file }: JobFile): string => JSON.stringify([uri, hasSameParts && file.part]);
  const [successions, owners, present] = [new Map<string, Succession>(), new Map<string, Job[]>(), new Set<string>()];
  const hasMoved = !isSame(before.collection.asset_storage, after.collection.asset_storage);
  const jobs = await jobsWithIds(before, [...ids], signal).catch((error: unknown) =>
    hasMoved && error instanceof InputError ? new Map<string, Job>() : Promise.reject(error),
  );
  for (const job of jobs.values()) {
    successions.set(job.id, { keys: filesOf(job).map(({ key }) => key), heirs: [] });
    for (const name of ownRastersOf(job, earlier).map(nameOf)) owners.set(name, [...(owners.get(name) ?? []), job]);
  }
  if (owners.size > 0)
    for await (const job of jobsOf(after, signal)) {
      if (ids.has(job.id)) present.add(job.id);
      const names = job.assets.map(nameOf);
      for (const owner of new Set(names.flatMap((name) => owners.get(name) ?? []))) {
        const byUri = new Map(filesOf(job).map(({ uri, key }) => [uri, key]));
        const keys = new Map(
          filesOf(owner).flatMap(({ uri, key }) => (byUri.has(uri) ? [[key, byUri.get(uri)!]] : [])),
        );
        const { heirs } = successions.get(owner.id)!;
        heirs.splice(names.includes(nameOf(owner.assets[0])) ? 0 : heirs.length, 0, { id: job.id, keys });
      }
    }
  // Another source may hold a copy of the files, and then only the ids tell which Item is which.
  for (const [id, { heirs }] of successions) if (hasMoved && heirs.length === 0) successions.delete(id);
  return { successions, present };
}

/** The table, told how ids were made before if some Item would not find its row without that. */
async function followedTable(before: InRecipe, after: InRecipe, signal: AbortSignal): Promise<Table | undefined> {
  const { table } = before.collection.item ?? {};
  const { pattern, parts, group, id } = resolved(before.collection).item ?? {};
  // An id that comes from the row cannot also be what finds the row.
  if (!table || id?.includes('$column')) return table;
  const named = { ...table, naming: { pattern, parts, group, id } };
  const asItIs = jobsOf(after, signal, table);
  let matches = 0;
  try {
    for await (const job of jobsOf(after, signal, named)) {
      const { cells, row } = (await asItIs.next()).value as Job;
      if (job.cells && !(cells && table.naming) && !isSame([job.cells, job.row], [cells, row])) return named;
      if (cells && ++matches === MATCHES_ENOUGH) break;
    }
  } catch (error) {
    // A table that cannot be read may be keyed by the earlier ids. Reading the Collection reports the fault.
    signal.throwIfAborted();
    if (!(error instanceof InputError)) throw error;
    return table.naming ? table : named;
  } finally {
    await asItIs.return(undefined);
  }
  return table;
}

/** The edits, overrides and table of `before`, made to mean the same Items under the ids that `after` gives. */
export async function followItems(before: InRecipe, after: InRecipe, signal: AbortSignal): Promise<ItemReferences> {
  const { successions, present } = await successionsOf(before, after, signal);
  const isItem = (id: string): boolean => present.has(id);
  return {
    edits: movedById(before.collection.item?.edits, successions, isItem),
    overrides: movedById(before.collection.overrides, successions, isItem),
    table: await followedTable(before, after, signal),
  };
}
