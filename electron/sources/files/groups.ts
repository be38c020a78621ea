import os from 'node:os';
import { warning, type Problem } from '../../../shared/problem.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { idFromPath } from '../../../shared/stac/ids.ts';
import { extensionOf } from '../../../shared/values/file-kinds.ts';
import { patternReader } from '../../../shared/values/pattern.ts';
import { withoutExtension } from '../../formats/names.ts';
import { timedSearch } from '../../runtime/timed-search.ts';
import { DiskList } from '../../spill/disk-list.ts';
import { DiskTable } from '../../spill/disk-table.ts';
import { filesOf, type Job } from '../common/job.ts';
import { isCompanion } from './accepts.ts';
import type { Found } from './list-collection.ts';

/** Files that lie together and make one Item, or a part of one. */
interface Group extends Job {
  /** True for a file that no pattern fits, which joins nothing. */
  isAlone?: boolean;
}

function freeKey(job: Job, wanted: string, path: string): string {
  const taken = filesOf(job).map(({ key }) => key);
  return [wanted, `${wanted}.${extensionOf(path)}`].find((key) => !taken.includes(key)) ?? path;
}

/** Gathers the files that a sorted listing passes together. */
export async function* neighbours(
  found: AsyncIterable<Found> | Found[],
  { pattern, date_format }: ItemRecipe,
  onProblem: (problem: Problem) => void,
): AsyncGenerator<Group> {
  const read = pattern ? patternReader(pattern, date_format, timedSearch) : undefined;
  const open = new Map<string, { prefix: string; job: Job }>();
  let scope = '';
  for await (const { store, file, uri, chunk } of found) {
    const parts = read?.(file.path);
    const prefix = `${store.uri}\n${parts?.prefix ?? file.path}`;
    if (prefix !== scope) {
      for (const [key, group] of open)
        if (!`${store.uri}\n${file.path}`.startsWith(group.prefix) && open.delete(key)) yield group.job;
      scope = prefix;
    }
    const isBeside = Boolean(read) && isCompanion(file);
    if (!parts) {
      if (isBeside) continue;
      if (read)
        onProblem(
          warning(uri, {
            cause: `its name does not fit “${pattern}”, so it is an Item of its own`,
            fix: 'Change the pattern, or filter the file out.',
          }),
        );
      const id = idFromPath(withoutExtension(file.path));
      yield { id, chunk, store, assets: [{ key: 'data', uri, file }], ...(read && { isAlone: true }) };
      continue;
    }
    if (!open.has(parts.group))
      open.set(parts.group, { prefix, job: { id: parts.id, chunk, store, assets: [], companions: [] } });
    const { job } = open.get(parts.group)!;
    const key = freeKey(job, parts.asset ?? (isBeside ? extensionOf(file.path) : 'data'), file.path);
    (isBeside ? job.companions! : job.assets).push({ key, uri, file });
    job.fields = { ...parts.fields, ...job.fields };
  }
  for (const { job } of open.values()) yield job;
}

function joined(groups: Job[]): Job {
  const first = groups.find(({ assets }) => assets.length > 0) ?? groups[0];
  const job: Job = { ...first, assets: [], companions: [] };
  for (const kind of ['assets', 'companions'] as const)
    for (const { store, fields, [kind]: files = [] } of groups) {
      job.fields = { ...fields, ...job.fields };
      for (const each of files)
        job[kind]!.push({
          ...each,
          key: freeKey(job, each.key, each.file.path),
          ...(store !== first.store && { store }),
        });
    }
  return job;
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
      if (group.isAlone || apart.get(group.id) !== undefined) yield withStore(group);
      else if (group.earlier === undefined) {
        const later: Job[] = [];
        for (let at = lastOf.get(group.id)!; at !== place; at = waiting.at(at).earlier!)
          later.unshift(withStore(waiting.at(at)));
        const all = [withStore(group), ...later];
        const { fields } = all.find(({ assets }) => assets.length > 0) ?? group;
        // A metadata file of another date is not this scene's.
        const agrees = (each: Job): boolean =>
          Object.entries(each.fields ?? {}).every(([name, text]) => (fields?.[name] ?? text) === text);
        yield later.length === 0 ? all[0] : joined(all.filter(agrees));
      }
    }
  } finally {
    for (const part of [waiting, lastOf, claims, apart]) part.close();
  }
}
