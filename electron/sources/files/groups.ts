import os from 'node:os';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { describesProduct } from '../../../shared/recipe/item-traits.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { extensionOf } from '../../../shared/values/file-kinds.ts';
import { nextTurn, shouldGiveWay } from '../../runtime/give-way.ts';
import { DiskList } from '../../spill/disk-list.ts';
import { DiskTable } from '../../spill/disk-table.ts';
import { filesOf, type Job, type JobFile } from '../common/job.ts';
import type { Found } from './list-collection.ts';
import { plainIdOf, seenPathOf } from './name-reader.ts';
import { fileSorter, type GroupSetting, type Sorted } from './sort-files.ts';

/** Files that lie together and make one Item, or a part of one. */
export interface Group extends Job {
  /** True for a file that no pattern fits, which joins nothing. */
  isAlone?: boolean;
}

interface Gathering {
  prefix: string;
  job?: Job;
  dropped?: string[];
  /** Photos and tables, which are the Item's data only if it turns out to have no other. */
  undecided?: Sorted[];
}

function freeKey(job: Job, wanted: string, path: string): string {
  const taken = filesOf(job).map(({ key }) => key);
  return [wanted, `${wanted}.${extensionOf(path)}`].find((key) => !taken.includes(key)) ?? path;
}

/** In a product, a raster takes its key from a sidecar that the listing gave first. */
function add(job: Job, kind: 'assets' | 'companions' | 'skipped', entry: JobFile, isProduct: boolean): void {
  const rival = isProduct && kind === 'assets' && job.companions?.find(({ key }) => key === entry.key);
  if (rival) rival.key = freeKey(job, rival.key, rival.file.path);
  (job[kind] ??= []).push({ ...entry, key: freeKey(job, entry.key, entry.file.path) });
}

/** Gathers the files that a sorted listing passes together. */
export async function* neighbours(
  found: AsyncIterable<Found> | Found[],
  recipe: ItemRecipe,
  setting: GroupSetting,
): AsyncGenerator<Group> {
  const [sort, isProduct] = [fileSorter(recipe, setting), describesProduct(recipe)];
  const open = new Map<string, Gathering>();
  const closed = ({ job, dropped, undecided = [] }: Gathering): Job[] => {
    if (!job) return [];
    for (const { kind, entry } of job.assets.length > 0 ? undecided.map(({ beside }) => beside!) : undecided)
      if (kind !== 'dropped') add(job, kind, entry, isProduct);
    return [dropped ? { ...job, dropped } : job];
  };
  let scope = '';
  for await (const each of found) {
    if (shouldGiveWay()) await nextTurn();
    const [{ store, file, chunk }, sorted] = [each, sort(each)];
    if (!sorted || (sorted.kind === 'dropped' && !recipe.table)) continue;
    const [{ parts, kind, entry }, seen] = [sorted, seenPathOf(recipe, store, file.path)];
    const prefix = `${store.uri}\n${parts?.prefix ?? seen}`;
    if (prefix !== scope) {
      for (const [key, group] of open)
        if (!`${store.uri}\n${seen}`.startsWith(group.prefix) && open.delete(key)) yield* closed(group);
      scope = prefix;
    }
    if (!parts) {
      const id = plainIdOf(store, file);
      yield { id, chunk, store, assets: [], [kind]: [entry], ...(recipe.pattern && { isAlone: true }) };
      continue;
    }
    if (!open.has(parts.group)) open.set(parts.group, { prefix });
    const group = open.get(parts.group)!;
    if (kind === 'dropped') {
      (group.dropped ??= []).push(file.path);
      continue;
    }
    const job = (group.job ??= { id: parts.id, chunk, store, assets: [], companions: [] });
    if (sorted.beside) (group.undecided ??= []).push(sorted);
    else add(job, kind, entry, isProduct);
    job.fields = { ...parts.fields, ...job.fields };
    if (isProduct) job.names = { ...parts.names, ...job.names };
  }
  for (const group of open.values()) yield* closed(group);
}

export function joined(groups: Job[], first = groups.find(({ assets }) => assets.length > 0) ?? groups[0]): Job {
  const job: Job = { ...first, assets: [], companions: [], skipped: undefined };
  for (const kind of ['assets', 'companions', 'skipped'] as const)
    for (const { store, fields, names, [kind]: files = [] } of groups) {
      job.fields = { ...fields, ...job.fields };
      job.names &&= { ...names, ...job.names };
      for (const each of files) add(job, kind, { ...each, ...(store.uri !== first.store.uri && { store }) }, false);
    }
  const dropped = groups.flatMap((group) => group.dropped ?? []);
  return dropped.length > 0 ? { ...job, dropped } : job;
}

/**
 * Joins the groups of one id that lie in different folders or sources, as when each band has a folder. Where any two of
 * them have the same asset key, or their names disagree on a property, which belong together cannot be told, and none
 * is joined. That is known only when the listing has ended, so until then the groups wait on disk.
 */
export async function* acrossFolders(groups: AsyncIterable<Group>, most = Infinity): AsyncGenerator<Job> {
  const waiting = new DiskList<Omit<Group, 'store'> & { store: number; earlier?: number }>();
  const [lastOf, claims, apart] = [0, 1, 2].map(() => new DiskTable(os.tmpdir()));
  const stores: Store[] = [];
  const storeNumbers = new Map<string, number>();
  const withStore = ({ store, earlier: _, isAlone: __, ...rest }: ReturnType<typeof waiting.at>): Job => ({
    ...rest,
    store: stores[store],
  });
  const isAtOdds = ({ id, assets, fields = {} }: Group): boolean =>
    assets.some(({ key }) => !claims.set(`${id}\nasset ${key}`)) ||
    (assets.length > 0 &&
      Object.entries(fields).some(([name, text]) =>
        [claims.set(`${id}\nfield ${name}\n${text}`), !claims.set(`${id}\nfield ${name}`)].every(Boolean),
      ));
  try {
    let count = 0;
    for await (const group of groups) {
      const spelled = JSON.stringify(group.store);
      if (!storeNumbers.has(spelled)) storeNumbers.set(spelled, stores.push(group.store) - 1);
      const place = waiting.add({ ...group, store: storeNumbers.get(spelled)!, earlier: lastOf.get(group.id) });
      if (!group.isAlone) lastOf.set(group.id, place);
      if (!group.isAlone && isAtOdds(group)) apart.set(group.id);
      if (++count >= most) break;
    }
    for (const [place, group] of waiting.entries()) {
      if (shouldGiveWay()) await nextTurn();
      if (group.isAlone || apart.get(group.id) !== undefined) yield withStore(group);
      else if (group.earlier === undefined) {
        const later: Job[] = [];
        for (let at = lastOf.get(group.id)!; at !== place; at = waiting.at(at).earlier!)
          later.unshift(withStore(waiting.at(at)));
        const all = [withStore(group), ...later];
        const { fields } = all.find(({ assets }) => assets.length > 0) ?? group;
        // A metadata file of another date does not belong to this Item.
        const agrees = (each: Job): boolean =>
          Object.entries(each.fields ?? {}).every(([name, text]) => (fields?.[name] ?? text) === text);
        yield later.length === 0 ? all[0] : joined(all.filter(agrees));
      }
    }
  } finally {
    for (const part of [waiting, lastOf, claims, apart]) part.close();
  }
}
