import path from 'node:path';
import { count } from '../../shared/format.ts';
import { makeCatalog } from '../../shared/items/collection.ts';
import { warning, WouldRemove, type Problem } from '../../shared/problem.ts';
import { Site } from '../../shared/publish/site.ts';
import { asStac10 } from '../../shared/publish/stac-1-0.ts';
import { publishingSchema } from '../../shared/recipe/export-schema.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { CATALOG_PATH, collectionPath, COLLECTIONS_TABLE, link, tablesOf } from '../../shared/stac/layout.ts';
import { ndjsonLine } from '../../shared/stac/ndjson.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { Output } from '../workspace/output.ts';
import type { Records } from '../workspace/records.ts';
import { LEDGER_FILE } from '../workspace/state-files.ts';
import { CollectionWriter } from './collection-writer.ts';
import { Copies } from './copies.ts';
import { EarlierItems } from './earlier-items.ts';
import { ItemWriter } from './item-writer.ts';
import { Originals } from './originals.ts';
import { Parents } from './parents.ts';
import { Tables } from './tables.ts';

/** Why a collection may lack Items whose files are still there. */
export interface Doubts {
  /** Places that could not be listed. */
  gaps: string[];
  /** True when a job with tasks failed, whose Items may have had any ids. */
  hasFailedTasks?: boolean;
}

const ORPHAN = {
  cause: 'its source file is gone, but it has been edited by hand, so it stays in its Collection',
  fix: 'Delete it, or unlink it with --prune.',
};

/** Writes a whole catalog over the last build's, and removes from that only what is surely meant to go. */
export class CatalogWriter {
  readonly site: Site;
  readonly output: Output;
  readonly items: ItemWriter;
  readonly collections: CollectionWriter[];
  private readonly originals: Originals;
  private readonly copies: Copies;
  private readonly earlier: EarlierItems;
  private readonly parents: Parents;
  private readonly tables: Tables;

  constructor(
    private readonly recipe: Recipe,
    workspace: Workspace,
    private readonly setting: { made: Records; prunes?: boolean; onProblem(problem: Problem): void },
  ) {
    const { storage, state, scratch, location } = workspace;
    this.site = new Site(publishingSchema.parse(recipe.export ?? {}), location);
    this.output = new Output(storage, path.join(state, LEDGER_FILE), scratch);
    this.originals = new Originals(
      workspace,
      recipe.collections.flatMap((each) => each.asset_storage),
    );
    this.copies = new Copies(this.output, this.originals, { ...setting, scratch });
    this.earlier = new EarlierItems(this.output, this.originals, this.site, scratch);
    this.items = new ItemWriter(this.output, this.copies, this.earlier);
    this.parents = new Parents(this.output, workspace, setting.onProblem);
    this.tables = new Tables(this.output, { ...setting, scratch });
    this.collections = recipe.collections.map((collection) => new CollectionWriter(collection, this.site, scratch));
  }

  /** Finds out before any work whether the catalog could be finished. */
  async assertWritable(): Promise<void> {
    for (const file of [CATALOG_PATH, ...this.recipe.collections.map(({ id }) => collectionPath(id))])
      await this.parents.editedAt(file);
  }

  /** Decides on the Items of the last build that this one has not made. Throws where their files may only be out of reach. */
  async settle(writer: CollectionWriter, { gaps, hasFailedTasks }: Doubts): Promise<void> {
    if (this.setting.prunes || !this.output.hasEarlier) return;
    const hidden = new Set<string>();
    const own = this.recipe.collections.flatMap(({ id }) => [collectionPath(id), ...Object.values(tablesOf(id))]);
    const withRows = gaps.length > 0 || Boolean(hasFailedTasks);
    for await (const item of this.earlier.unmade(writer.collection.id, withRows, [
      CATALOG_PATH,
      COLLECTIONS_TABLE,
      ...own,
    ])) {
      if (gaps.length > 0 && this.earlier.mayComeFrom(item, gaps)) hidden.add(item.id);
      else if (item.isEdited || hasFailedTasks) {
        writer.add(await this.earlier.keep(item));
        const advice = {
          cause: 'it is kept from the last build, since tasks that may make it failed',
          fix: 'Mend those first.',
        };
        this.setting.onProblem(
          warning(item.file ? this.output.uriOf(item.file) : item.id, item.isEdited ? ORPHAN : advice),
        );
      }
    }
    if (hidden.size === 0) return;
    const places = gaps.slice(0, 3).join(', ') + (gaps.length > 3 ? ` and ${gaps.length - 3} more` : '');
    throw new WouldRemove(
      `${places} cannot be reached, and ${count(hidden.size, 'Item')} of the last build may be from there`,
    );
  }

  /**
   * Parents come after their children and deletions last, so that every link resolves at every moment. Undefined when
   * there is no Item, and so no catalog to write.
   */
  async finish(): Promise<{ items: number; removed: number; lastCopies: number } | undefined> {
    const filled = this.collections.filter(({ span }) => span.count > 0);
    for (const { collection } of this.collections.filter((writer) => !filled.includes(writer)))
      this.setting.onProblem(
        warning(collection.id, { cause: 'this collection has no Items, so it is left out', fix: 'Check its sources.' }),
      );
    if (filled.length === 0 && !(this.output.hasEarlier && (this.setting.prunes || this.items.hasDropped)))
      return undefined;
    const collections: StacDocument[] = [];
    for (const writer of filled) collections.push(await writer.write(this.parents, this.tables));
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
    const removed = await this.output.finish((file, hash) =>
      this.copies.isLast(file, hash, async () => Boolean(await this.earlier.at(file))),
    );
    this.originals.commit((file) => this.output.isCurrent(file));
    return {
      items: filled.reduce((sum, { span }) => sum + span.count, 0),
      removed,
      lastCopies: this.copies.lastCopies,
    };
  }

  async close(): Promise<void> {
    for (const part of [this.output, this.originals, this.parents, ...this.collections]) part.close();
    await this.earlier.close();
  }
}
