import path from 'node:path';
import type { BuildSummary } from '../../shared/api/messages.ts';
import { makeCatalog } from '../../shared/items/collection.ts';
import { warning, type Problem, type Advice } from '../../shared/problem.ts';
import { Site } from '../../shared/publish/site.ts';
import { asStac10 } from '../../shared/publish/stac-1-0.ts';
import { publishingSchema } from '../../shared/recipe/export-schema.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { CATALOG_PATH, collectionPath, COLLECTIONS_TABLE, link } from '../../shared/stac/layout.ts';
import { ndjsonLine } from '../../shared/stac/ndjson.ts';
import type { Cache } from '../incremental/cache.ts';
import { followMove } from '../incremental/follow-move.ts';
import { ItemIndex, type IndexEntry } from '../incremental/item-index.ts';
import { Manifest } from '../incremental/manifest.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { MANIFEST_FILE } from '../workspace/state-files.ts';
import { CollectionWriter } from './collection-writer.ts';
import { Copies, OWN_NAME } from './copies.ts';
import { EarlierItems, itemIdsOf } from './earlier-items.ts';
import { ItemWriter } from './item-writer.ts';
import { KeptItems } from './kept-items.ts';
import { Originals } from './originals.ts';
import { assertReachable } from './out-of-reach.ts';
import { Parents } from './parents.ts';
import { recoverIndex } from './recover-index.ts';
import { SourceFiles, type SourceSetting } from './source-files.ts';
import { Tables } from './tables.ts';
import { UnmadeItems, type Shortfall } from './unmade-items.ts';
import { Uploads } from './uploads.ts';

export interface WriterSetting extends Pick<SourceSetting, 'inputs'> {
  cache: Cache;
  prunes?: boolean;
  onProblem(problem: Problem): void;
}

const LEFT_BEHIND: Advice = {
  code: 'edited-file',
  cause: 'it has been edited by hand, and the catalog no longer links to it, so it is left with its files',
  fix: 'Move it out of the catalog.',
};

/** Writes a whole catalog over the last build's, and removes only what is surely meant to go. */
export class CatalogWriter {
  readonly site: Site;
  readonly manifest: Manifest;
  readonly index: ItemIndex;
  readonly sourceFiles: SourceFiles;
  readonly uploads: Uploads;
  readonly items: ItemWriter;
  readonly collections: CollectionWriter[];
  private readonly sources: Source[];
  private readonly originals: Originals;
  private readonly copies: Copies;
  private readonly earlier: EarlierItems;
  private readonly kept: KeptItems;
  private readonly unmade: UnmadeItems;
  private readonly parents: Parents;
  private readonly tables: Tables;

  constructor(
    private readonly recipe: Recipe,
    private readonly workspace: Workspace,
    private readonly setting: WriterSetting,
  ) {
    const { storage, state, scratch, location } = workspace;
    this.sources = recipe.collections.flatMap((each) => each.asset_storage);
    followMove(
      workspace,
      this.sources.map(({ uri }) => uri),
    );
    this.site = new Site(publishingSchema.parse(recipe.export ?? {}), location);
    this.manifest = new Manifest(storage, path.join(state, MANIFEST_FILE), scratch, (file) =>
      this.sourceFiles.isSource(file),
    );
    this.index = new ItemIndex(recipe.collections, workspace);
    this.originals = new Originals(workspace, this.sources);
    this.sourceFiles = new SourceFiles(this.manifest, this.originals, workspace, {
      sources: this.sources,
      inputs: setting.inputs,
      isGenerated: (file) => this.isGenerated(file),
    });
    this.uploads = new Uploads(this.manifest, this.index, this.sourceFiles, workspace);
    this.copies = new Copies(this.manifest, this.originals, this.sourceFiles, { ...setting, scratch });
    this.earlier = new EarlierItems(this.manifest, this.originals, this.index, workspace);
    this.kept = new KeptItems(this.manifest, this.earlier, this.index, this.site, scratch, setting.onProblem);
    this.unmade = new UnmadeItems(this.index, this.earlier, this.kept, { ...setting, scratch });
    this.items = new ItemWriter(this.manifest, this.copies, this.earlier, this.kept, this.index);
    this.parents = new Parents(this.manifest, workspace, setting.onProblem);
    this.tables = new Tables(this.manifest, { ...setting, scratch });
    this.collections = recipe.collections.map((collection) => new CollectionWriter(collection, this.site, scratch));
  }

  /** How many Items are new or changed. Without a tree, that is every row of a build that changed a table. */
  get written(): number {
    return this.site.options.format?.includes('tree') === false && !this.tables.hasChanged ? 0 : this.items.written;
  }

  /** Reads what the last build left, and finds out before any work whether the catalog could be finished. */
  async open(): Promise<void> {
    const { manifest, originals, site, sources } = this;
    const ids = this.recipe.collections.map(({ id }) => id);
    for (const file of [CATALOG_PATH, ...ids.map(collectionPath)]) await this.parents.editedAt(file);
    await this.index.open(() => recoverIndex(this.earlier.all(), { manifest, originals, site, sources }));
    // The edits to a renamed Collection are read too.
    for (const file of this.index.formerCollections.map(collectionPath))
      if (manifest.wasWritten(file) && this.index.successorOf(file.split('/')[0])) await this.parents.editedAt(file);
  }

  /** Throws where a folder of these sources looks like a drive that is not connected. */
  assertReachable(sources: Source[]): void {
    const roots = sources.map(({ uri }) => uri);
    if (!this.setting.prunes) assertReachable(this.index, roots, this.workspace.scratch);
  }

  /** Decides on the Items of the last build that this one has not made. Throws where their files may only be out of reach. */
  settle(removed: Iterable<IndexEntry>, shortfalls: Map<string, Shortfall>): Promise<void> {
    return this.unmade.settle(removed, this.collections, shortfalls);
  }

  /**
   * Parents come after their children and deletions last, so that every link resolves at every moment. Undefined when
   * there is no Item, and so no catalog to write.
   */
  async finish(): Promise<Pick<BuildSummary, 'items' | 'removed' | 'removedItems' | 'lastCopies'> | undefined> {
    const filled = this.collections.filter(({ span }) => span.count > 0);
    for (const { collection } of this.collections.filter((writer) => !filled.includes(writer)))
      this.setting.onProblem(
        warning(collection.id, {
          code: 'empty-collection',
          cause: 'this collection has no Items, so it is left out',
          fix: 'Check its sources.',
        }),
      );
    if (filled.length === 0 && !(this.manifest.hasEarlier && (this.setting.prunes || this.items.hasDropped)))
      return undefined;
    const collections: StacDocument[] = [];
    for (const writer of filled) {
      const { id } = writer.collection;
      const isNew = !this.index.had(id) || !this.manifest.wasWritten(collectionPath(id));
      const formerId = this.index.formerCollections.find((each) => isNew && this.index.successorOf(each) === id);
      collections.push(await writer.write(this.parents, this.tables, formerId));
    }
    const { format, stac_version: version } = this.site.options;
    // A database makes links of its own, and relative ones would mean nothing there.
    const rows = collections.map(({ assets: _, ...each }) =>
      ndjsonLine({ ...each, links: each.links!.filter(({ href }) => isUrl(href)) }),
    );
    if (format?.includes('ndjson')) await this.tables.write(COLLECTIONS_TABLE, rows.join(''));
    const children = filled.map(({ collection: { id, title } }) =>
      link('child', this.site.href(CATALOG_PATH, collectionPath(id)), title || undefined),
    );
    const catalog = makeCatalog(this.recipe, [...this.site.links(CATALOG_PATH), ...children]);
    await (await this.parents.prepare(CATALOG_PATH, version === '1.0.0' ? asStac10(catalog) : catalog)).write();
    this.parents.commit();
    if (!this.setting.prunes) await this.keepEditedLeftovers();
    const removed = await this.manifest.finish({
      isSpared: async (file, hash) =>
        (this.kept.needs(file) && !(await this.isGenerated(file))) || this.copies.isLast(file, hash),
      onDeleted: (file) => this.unmade.noteDeleted(file),
    });
    this.originals.commit((file) => this.manifest.isCurrent(file));
    this.index.commit();
    this.uploads.commit();
    return {
      items: filled.reduce((sum, { span }) => sum + span.count, 0),
      removed,
      ...(this.unmade.removed.count > 0 && { removedItems: this.unmade.removed }),
      lastCopies: this.copies.lastCopies,
    };
  }

  async close(): Promise<void> {
    const { manifest, index, sourceFiles, uploads, originals, copies, kept, unmade, parents, collections } = this;
    for (const part of [
      manifest,
      index,
      sourceFiles,
      uploads,
      originals,
      copies,
      kept,
      unmade,
      parents,
      ...collections,
    ])
      part.close();
    await this.earlier.close();
  }

  private async isGenerated(file: string): Promise<boolean> {
    if (this.originals.of(file)) return false;
    const [collection, id] = itemIdsOf(file);
    return (
      OWN_NAME.test(file) ||
      (id !== undefined && (this.index.get(collection, id)?.file === file || Boolean(await this.earlier.at(file))))
    );
  }

  /**
   * Edited leftovers stay in the manifest, so that they are recognised as edited if the catalog uses their paths again.
   */
  private async keepEditedLeftovers(): Promise<void> {
    for (const file of this.manifest.leftovers()) {
      if (!(await this.isGenerated(file)) || (await this.manifest.ownershipOf(file)) !== 'edited') continue;
      await this.manifest.keep(file);
      const item = await this.earlier.at(file);
      if (item) await this.kept.keepFilesOf(item);
      this.setting.onProblem(warning(this.manifest.uriOf(file), LEFT_BEHIND));
    }
  }
}
