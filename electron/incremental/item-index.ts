import path from 'node:path';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { extensionOf } from '../../shared/values/file-kinds.ts';
import { filesOf, wholePathOf, type Job } from '../sources/common/job.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { Journal } from '../spill/journal.ts';
import { Appender, lineAt } from '../spill/lines.ts';
import { rename } from '../storage/local/disk.ts';
import { pathWithin } from '../storage/local/identity.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { ITEMS_FILE } from '../workspace/state-files.ts';

/** A source file, by the URI of its store and its path there. */
export type SourcePath = [store: string, path: string];

/** An Item of a build, and what it was made from. */
export interface IndexEntry {
  collection: string;
  id: string;
  /** The Item's JSON file, where it has one. */
  file?: string;
  /** The Item's source files. Empty where they are not known. */
  inputs: SourcePath[];
  /** True when the inputs were found from the Item's assets, and so may lack some. */
  isPartial?: boolean;
  /**
   * In a partial entry, the paths and URLs of the Item's assets outside the catalog, any of which a task may have
   * uploaded.
   */
  outside?: string[];
}

/** Ids that differ only in case would share a file on some disks. */
export const idKey = (collection: string, id: string): string => `${collection}/${id}`.toLowerCase();

export const inputsOf = (job: Job): SourcePath[] =>
  [...filesOf(job), ...(job.skipped ?? [])].map(({ file, store = job.store }) => [store.uri, file.path]);

const [COMPANION, DATA] = [0, 1];

const overlap = (one: string, other: string): boolean =>
  pathWithin(one, other) !== undefined || pathWithin(other, one) !== undefined;

/** Lists each build's Items with their source files, so that the next build can tell why an Item is not made. */
export class ItemIndex {
  /** True when any Item of the last build has a file of its own. */
  hasTree = false;
  /** The collections of the last build that are gone from the recipe, or whose id the recipe gives to other sources. */
  readonly formerCollections: string[] = [];
  private readonly journal: Journal;
  private readonly offsets: DiskTable;
  private readonly taken: DiskTable;
  /** The stores of each collection of the last build. */
  private readonly stores = new Map<string, Set<string>>();
  private readonly successors = new Map<string, string>();
  private readonly roots = new Map<string, string[]>();
  private catalogued?: DiskTable;

  constructor(
    private readonly collections: CollectionRecipe[],
    private readonly workspace: Pick<Workspace, 'state' | 'scratch'>,
  ) {
    this.journal = new Journal(path.join(workspace.state, ITEMS_FILE));
    this.offsets = new DiskTable(workspace.scratch);
    this.taken = new DiskTable(workspace.scratch);
  }

  /** `recover` gives the entries for state that has no index. */
  async open(recover: () => AsyncIterable<IndexEntry>): Promise<void> {
    this.load();
    if (this.offsets.size === 0) {
      const draft = new Appender(path.join(this.workspace.scratch, ITEMS_FILE));
      try {
        for await (const entry of recover()) draft.add(`${JSON.stringify(entry)}\n`);
      } finally {
        draft.close();
      }
      rename(draft.file, this.journal.file);
      this.load();
    }
    for (const former of this.stores.keys()) {
      const readers = this.collections.filter((each) => this.readsFrom(each, former)).map(({ id }) => id);
      const isInRecipe = this.collections.some(({ id }) => id === former);
      if (!isInRecipe || (readers.length > 0 && !readers.includes(former))) this.formerCollections.push(former);
    }
  }

  /** True for a collection in which the last build had Items. */
  had(collection: string): boolean {
    return this.stores.has(collection);
  }

  /** The Items of the last build, each once. */
  *entries(): Generator<IndexEntry> {
    for (const [entry, offset] of this.lines())
      if (this.offsets.get(idKey(entry.collection, entry.id)) === offset) yield entry;
  }

  has(collection: string, id: string): boolean {
    return this.offsets.get(idKey(collection, id)) !== undefined;
  }

  /**
   * An Item's entry in the last build. With `inputs`, the entry is also found from before its collection was renamed.
   */
  get(collection: string, id: string, inputs?: SourcePath[]): IndexEntry | undefined {
    const own = this.entryOf(collection, id);
    const isOwn = own && !this.formerCollections.includes(collection);
    return isOwn || !inputs ? own : (this.predecessorOf(collection, id, inputs) ?? own);
  }

  /** True the first time that this build gives the id. */
  claim(collection: string, id: string, inputs: SourcePath[]): boolean {
    const former = this.predecessorOf(collection, id, inputs)?.collection;
    if (former && !this.successors.has(former)) this.successors.set(former, collection);
    if (former) this.taken.set(`renamed ${idKey(former, id)}`);
    return this.taken.set(idKey(collection, id));
  }

  /** Puts an Item in this build's index. */
  add(entry: IndexEntry): void {
    this.claim(entry.collection, entry.id, entry.inputs);
    this.journal.next.add(`${JSON.stringify(entry)}\n`);
  }

  /** The Items of the last build that this one has so far neither made nor kept. */
  *unmade(): Generator<IndexEntry> {
    for (const entry of this.entries()) {
      const key = idKey(entry.collection, entry.id);
      if ((this.taken.get(key) ?? this.taken.get(`renamed ${key}`)) === undefined) yield entry;
    }
  }

  /**
   * The current id of a collection of the last build: its own, or the id of the collection that has its Items or else
   * its source.
   */
  successorOf(former: string): string | undefined {
    if (!this.formerCollections.includes(former)) return former;
    const fresh = this.collections.filter(({ id }) => !this.had(id));
    // Where a former collection's files are unknown, it has an heir only if one new collection replaces one old one.
    const isSole = this.stores.get(former)!.size === 0 && this.formerCollections.length === 1;
    const heirs = fresh.filter((each) => isSole || this.readsFrom(each, former));
    return this.successors.get(former) ?? (heirs.length === 1 ? heirs[0].id : undefined);
  }

  /**
   * Where an Item's source files would be today. If their local source is gone from the recipe, they may have moved to
   * any local source.
   */
  placesOf({ inputs }: IndexEntry): SourcePath[] {
    return inputs.flatMap(([store, file]) => {
      if (!this.roots.has(store)) {
        const sources = this.collections.flatMap((each) => each.asset_storage.map(({ uri }) => uri));
        const isKnown = isUrl(store) || sources.some((uri) => overlap(uri, store));
        this.roots.set(store, isKnown ? [store] : [...new Set(sources.filter((uri) => !isUrl(uri)))]);
      }
      return this.roots.get(store)!.map((root): SourcePath => [root, file]);
    });
  }

  /** False where the inputs may lack a file that the recipe reads, or whose asset a task has replaced. */
  canRemake({ isPartial, inputs }: IndexEntry, { tasks, item }: CollectionRecipe): boolean {
    return inputs.length > 0 && (!isPartial || !(tasks?.length || item?.assets?.some(({ skip }) => skip)));
  }

  /** True for a file of an Item that the last build had in this collection. */
  wasCatalogued(collection: string, input: SourcePath): boolean {
    return this.useOf(collection, input) !== undefined;
  }

  /** True for such a file with the extension of its Item's first input, since an Item's data come before its companions. */
  wasData(collection: string, input: SourcePath): boolean {
    return this.useOf(collection, input) === DATA;
  }

  commit(): void {
    this.journal.commit();
  }

  close(): void {
    this.journal.next.abandon();
    for (const table of [this.offsets, this.taken, this.catalogued]) table?.close();
  }

  private useOf(collection: string, [store, file]: SourcePath): number | undefined {
    if (!this.catalogued) {
      this.catalogued = new DiskTable(this.workspace.scratch);
      for (const entry of this.entries()) {
        const isFormer = this.formerCollections.includes(entry.collection);
        for (const each of this.collections)
          if ((isFormer || each.id === entry.collection) && this.canRemake(entry, each))
            for (const [uri, place] of this.placesOf(entry))
              this.catalogued.set(
                `${each.id} ${wholePathOf({ uri }, place)}`,
                extensionOf(place) === extensionOf(entry.inputs[0][1]) ? DATA : COMPANION,
              );
      }
    }
    return this.catalogued.get(`${collection} ${wholePathOf({ uri: store }, file)}`);
  }

  private entryOf(collection: string, id: string): IndexEntry | undefined {
    const offset = this.offsets.get(idKey(collection, id));
    return offset === undefined ? undefined : (JSON.parse(lineAt(this.journal.file, offset)!) as IndexEntry);
  }

  /** An Item of a former collection is the same Item only if it has this id and one of these files. */
  private predecessorOf(collection: string, id: string, inputs: SourcePath[]): IndexEntry | undefined {
    const pathsOf = (files: SourcePath[]): string[] => files.map(([uri, file]) => wholePathOf({ uri }, file));
    for (const former of this.formerCollections) {
      const entry = former !== collection && this.entryOf(former, id);
      if (!entry) continue;
      const isSame =
        entry.inputs.length === 0
          ? this.successorOf(former) === collection
          : pathsOf(entry.inputs).some((each) => pathsOf(inputs).includes(each));
      if (isSame) return entry;
    }
    return undefined;
  }

  private readsFrom({ asset_storage: sources }: CollectionRecipe, former: string): boolean {
    return [...this.stores.get(former)!].some((store) => sources.some(({ uri }) => overlap(uri, store)));
  }

  private load(): void {
    for (const [{ collection, id, file, inputs }, offset] of this.lines()) {
      this.offsets.set(idKey(collection, id), offset);
      this.hasTree ||= file !== undefined;
      if (!this.stores.has(collection)) this.stores.set(collection, new Set());
      for (const [store] of inputs) this.stores.get(collection)!.add(store);
    }
  }

  private *lines(): Generator<[IndexEntry, offset: number]> {
    for (const [line, offset] of this.journal.lines()) {
      let entry: IndexEntry;
      try {
        entry = JSON.parse(line) as IndexEntry;
      } catch {
        // A bucket holds an empty index as a blank line.
        continue;
      }
      yield [entry, offset];
    }
  }
}
