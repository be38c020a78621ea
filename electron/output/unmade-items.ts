import path from 'node:path';
import type { RemovedItems } from '../../shared/api/messages.ts';
import { warning, type Advice, type Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { innermostOf, storedFileOf } from '../../shared/stac/archives.ts';
import { isUrl, uriWithin } from '../../shared/stac/hrefs.ts';
import type { IndexEntry, ItemIndex } from '../incremental/item-index.ts';
import { sinceOf } from '../sources/files/filter.ts';
import { lookUp } from '../sources/files/named-file.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { arrivalOf } from '../storage/common/storage.ts';
import { pathWithin } from '../storage/local/identity.ts';
import { openStorage } from '../storage/open.ts';
import type { CollectionWriter } from './collection-writer.ts';
import type { EarlierItems } from './earlier-items.ts';
import type { KeptItems } from './kept-items.ts';
import { outOfReach } from './out-of-reach.ts';

/** Why a collection may lack Items whose files are still there. */
export interface Shortfall {
  /** Places that could not be listed. */
  gaps: string[];
  /** The URIs of archives that are there, and could not be read. */
  unreadArchives: Set<string>;
  /** True when a job with tasks failed, whose Items may have had any ids. */
  hasFailedTasks?: boolean;
}

const IDS_NAMED = 50;
const ORPHAN: Advice = {
  code: 'edited-file',
  cause: 'its source file is gone, but it has been edited by hand, so it stays in its Collection',
  fix: 'Move it out of the catalog, or unlink it with --prune.',
};
const OF_FAILED_TASKS: Advice = {
  code: 'item-kept',
  cause: 'it is kept from the last build, since tasks that may make it failed',
  fix: 'Mend those first.',
};

/** Decides on the Items of the last build that this one has not made. */
export class UnmadeItems {
  readonly removed: RemovedItems = { count: 0, ids: [], files: 0 };
  private readonly removedIds: DiskTable;

  constructor(
    private readonly index: ItemIndex,
    private readonly earlier: EarlierItems,
    private readonly kept: KeptItems,
    private readonly setting: { scratch: string; prunes?: boolean; onProblem(problem: Problem): void },
  ) {
    this.removedIds = new DiskTable(setting.scratch);
  }

  /** `shortfalls` are keyed by collection id. Throws where source files may only be out of reach. */
  async settle(
    removed: Iterable<IndexEntry>,
    writers: CollectionWriter[],
    shortfalls: Map<string, Shortfall>,
  ): Promise<void> {
    const { index, setting } = this;
    const allGaps = [...new Set([...shortfalls.values()].flatMap(({ gaps }) => gaps))];
    let hidden = 0;
    for (const entry of removed) {
      const writer = writers.find(({ collection }) => collection.id === index.successorOf(entry.collection));
      const shortfall = writer && shortfalls.get(writer.collection.id);
      const { gaps = allGaps, unreadArchives, hasFailedTasks } = shortfall ?? {};
      const keep = async (advice?: Advice): Promise<boolean> => {
        const item = await this.earlier.of(entry);
        if (!item || (advice === ORPHAN && !item.isEdited)) return false;
        writer!.add(await this.kept.keep(item, writer!.collection.id, entry));
        if (advice) setting.onProblem(warning(this.earlier.nameOf(item), item.isEdited ? ORPHAN : advice));
        return true;
      };
      if (!setting.prunes && gaps.length > 0 && this.mayComeFrom(entry, gaps)) hidden++;
      else if (unreadArchives?.size && this.liesIn(unreadArchives, entry) && (await keep())) continue;
      else if (writer && (await this.isOlder(entry, writer.collection)) && (await keep())) continue;
      else if (writer && !setting.prunes && (hasFailedTasks || entry.file)) {
        if (!(await keep(hasFailedTasks ? OF_FAILED_TASKS : ORPHAN))) this.remove(entry);
      } else this.remove(entry);
    }
    if (hidden > 0) throw outOfReach(allGaps, 'cannot be reached', hidden);
  }

  /**
   * Counts a deleted file if it belongs to a removed Item: its folder has the Item's id, or its name starts with that
   * id.
   */
  noteDeleted(file: string): void {
    const [collection, ...parts] = file.split('/');
    const name = parts.pop() ?? '';
    const ids = [...parts, ...[...name.matchAll(/[._]/g)].map(({ index }) => name.slice(0, index))];
    if (ids.some((id) => this.removedIds.get(`${collection}/${id}`) !== undefined)) this.removed.files++;
  }

  close(): void {
    this.removedIds.close();
  }

  private remove({ collection, id }: IndexEntry): void {
    this.removedIds.set(`${collection}/${id}`);
    this.removed.count++;
    // Writes to a bucket end in any order, and so the index has none.
    const { ids } = this.removed;
    if (ids.length < IDS_NAMED || id < ids.at(-1)!) this.removed.ids = [...ids, id].sort().slice(0, IDS_NAMED);
  }

  /** True for an Item of one of these archives, which like an Item of any damaged file stays as it was. */
  private liesIn(archives: Set<string>, entry: IndexEntry): boolean {
    for (const [store, file] of this.index.placesOf(entry))
      for (let place = innermostOf(file); place; place = innermostOf(place.archive))
        if (archives.has(isUrl(store) ? uriWithin(store, place.archive) : path.join(store, place.archive))) return true;
    return false;
  }

  /** False only when all the Item's source files are known to lie outside `gaps`, which are local paths. */
  private mayComeFrom(entry: IndexEntry, gaps: string[]): boolean {
    const isUnder = ([store, file]: string[], gap: string): boolean =>
      isUrl(gap) ||
      (!isUrl(store) && pathWithin(path.resolve(gap), path.join(store, storedFileOf(file))) !== undefined);
    const places = this.index.placesOf(entry);
    return entry.inputs.length === 0 || places.some((place) => gaps.some((gap) => isUnder(place, gap)));
  }

  /**
   * True when `since` may be why the Item was not made. A listing takes the old files of the Items that it can make
   * again.
   */
  private async isOlder(entry: IndexEntry, collection: CollectionRecipe): Promise<boolean> {
    const sources = collection.asset_storage.filter(({ chunks }) => chunks?.options?.since);
    if (sources.length === 0) return false;
    if (this.index.canRemake(entry, collection) && !collection.chunk_storage?.use_existing) return false;
    for (const [store, file] of this.index.placesOf(entry))
      for (const { chunks, ...source } of sources.filter(({ uri }) => uri === store)) {
        const found = await lookUp(await openStorage(source), file);
        if (found && arrivalOf(found) < sinceOf(chunks!.options)) return true;
      }
    return entry.inputs.length === 0;
  }
}
