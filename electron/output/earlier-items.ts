import path from 'node:path';
import { factsOf } from '../../shared/items/digest.ts';
import { mergeExtended, sidecarNameOf } from '../../shared/items/extended.ts';
import { folderOf, type Site } from '../../shared/publish/site.ts';
import { assetsOf, kindOf, linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { decodePath, hrefFrom, isRelative, isUrl } from '../../shared/stac/hrefs.ts';
import { CATALOG_PATH, collectionPath, link } from '../../shared/stac/layout.ts';
import { ndjsonLine } from '../../shared/stac/ndjson.ts';
import { serialise } from '../../shared/stac/serialise.ts';
import { reachOf } from '../../shared/stac/span.ts';
import { decodeText } from '../../shared/text.ts';
import type { Output } from '../workspace/output.ts';
import type { Member } from './collection-writer.ts';
import { EarlierRows } from './earlier-rows.ts';
import type { Originals } from './originals.ts';

/** An Item of the last build, from its own file or else from its row of a table. */
export interface EarlierItem {
  collection: string;
  id: string;
  document: StacDocument;
  file?: string;
  isEdited?: boolean;
}

const TREE_LINK = /^(root|parent|collection|self)$/;

/** Finds the Items of the last build, and takes those that cannot be made today into this one. */
export class EarlierItems {
  private readonly tables = new Map<string, Promise<EarlierRows>>();

  constructor(
    private readonly output: Output,
    private readonly originals: Originals,
    private readonly site: Site,
    private readonly scratch: string,
  ) {}

  /** The Item that a file of the last build holds. A provider's own Item that was copied as an asset is none. */
  async at(file: string): Promise<EarlierItem | undefined> {
    const [, collection, id] = /^([^/]+)\/(?:.*\/)?([^/]+)\.json$/.exec(file) ?? [];
    const document = id && !this.originals.of(file) ? await this.json(file) : undefined;
    if (kindOf(document) !== 'Item') return undefined;
    const isEdited = (await this.output.standingOf(file)) === 'edited';
    const isOwn = isEdited || (document!.id === id && document!.collection === collection);
    return isOwn ? { collection, id, document: document!, file, isEdited } : undefined;
  }

  async inTree(collection: string, id: string): Promise<EarlierItem | undefined> {
    const usual = `${collection}/${id}/${id}.json`;
    const file = this.output.wasWritten(usual) ? usual : this.output.earlierPath(collection, `${id}.json`);
    return file ? this.at(file) : undefined;
  }

  async find(collection: string, id: string): Promise<EarlierItem | undefined> {
    if (!this.output.hasEarlier) return undefined;
    const own = await this.inTree(collection, id);
    const row = !own && (await this.rowsOf(collection)).get(id);
    return row ? { collection, id, document: row } : own;
  }

  /** Those that this build has neither made nor kept. Tables are read only `withRows`. */
  async *unmade(collection: string, withRows: boolean, toCome: string[]): AsyncGenerator<EarlierItem> {
    const isUnmade = (id: string): boolean => !this.output.isClaimed(idKey(collection, id));
    for (const file of this.output.leftovers(toCome)) {
      const isWorthReading = file.startsWith(`${collection}/`) && isUnmade(path.posix.basename(file, '.json'));
      const item = isWorthReading && (await this.at(file));
      if (item) yield item;
    }
    for (const row of withRows ? (await this.rowsOf(collection)).all() : [])
      if (isUnmade(row.id!)) yield { collection, id: row.id!, document: row };
  }

  /** False only when all its files are known to have been somewhere else than at or under these local paths. */
  mayComeFrom({ document, file = '' }: EarlierItem, places: string[]): boolean {
    const origins = assetsOf(document).flatMap(([, { href, roles }]) => {
      const own = this.output.targetOf(file, href);
      if (own) return this.originals.of(own)?.uri ?? (roles?.includes('data') ? [undefined] : []);
      return isUrl(href) ? [undefined] : [href, decodePath(href)].map((each) => this.outside(file, each));
    });
    const isUnder = (origin: string, place: string): boolean =>
      isUrl(place) || isUrl(origin) || !/^\.\.([\\/]|$)/.test(path.relative(place, origin));
    return origins.some((origin) => origin === undefined || places.some((place) => isUnder(origin, place)));
  }

  /** Keeps it with the files beside it, in each of today's formats. */
  async keep(item: EarlierItem): Promise<Member> {
    const { collection, id, document, file } = item;
    const { format = ['tree'] } = this.site.options;
    this.output.claim(idKey(collection, id));
    const isInTree = format.includes('tree');
    for (const [, { href }] of assetsOf(document)) {
      const own = this.output.targetOf(file ?? '', href);
      if (own) await this.output.keep(own);
    }
    const row = format.some((each) => each !== 'tree') ? ndjsonLine(await this.rowOf(item)) : undefined;
    return {
      ...reachOf(document),
      facts: factsOf(document),
      row,
      place: isInTree ? await this.placeOf(item) : undefined,
    };
  }

  async close(): Promise<void> {
    for (const rows of this.tables.values()) (await rows.catch(() => undefined))?.close();
  }

  private async placeOf({ collection, document, file }: EarlierItem): Promise<Member['place']> {
    if (file) {
      await this.output.keep(file);
      const above = folderOf(folderOf(file));
      const isNested = this.site.options.subcatalogs && above.includes('/');
      return { path: file, parent: isNested ? `${above}/${CATALOG_PATH}` : collectionPath(collection) };
    }
    const place = this.site.placeOf(document, collection);
    const links = this.site.links(place.path, { parent: place.parent, collection: collectionPath(collection) });
    await this.output.write(place.path, serialise({ ...document, links: [...links, ...otherLinks(document)] }));
    return place;
  }

  private async rowOf({ collection, id, document, file, isEdited }: EarlierItem): Promise<StacDocument> {
    const written = isEdited ? undefined : (await this.rowsOf(collection)).get(id);
    if (written || !file) return written ?? document;
    const sidecar = await this.json(`${folderOf(file)}/${sidecarNameOf(id)}`);
    const whole = sidecar ? mergeExtended(document, sidecar) : document;
    const assets = assetsOf(whole).map(([key, asset]) => {
      const own = this.output.targetOf(file, asset.href);
      const href = !isRelative(asset.href)
        ? asset.href
        : own
          ? this.site.published(own)
          : hrefFrom(undefined, this.outside(file, asset.href));
      return [key, { ...asset, href }];
    });
    const links = [link('collection', this.site.published(collectionPath(collection))), ...otherLinks(whole)];
    return { ...whole, assets: Object.fromEntries(assets), links };
  }

  private outside(file: string, href: string): string {
    return path.resolve(this.site.location!, folderOf(file), href);
  }

  private rowsOf(collection: string): Promise<EarlierRows> {
    if (!this.tables.has(collection))
      this.tables.set(collection, EarlierRows.read(this.output, collection, this.scratch));
    return this.tables.get(collection)!;
  }

  private async json(file: string): Promise<StacDocument | undefined> {
    const bytes = await this.output.read(file);
    try {
      return bytes && (JSON.parse(decodeText(bytes)) as StacDocument);
    } catch {
      return undefined;
    }
  }
}

const otherLinks = (document: StacDocument): ReturnType<typeof linksOf> =>
  linksOf(document).filter(({ rel }) => !TREE_LINK.test(rel));

/** Ids that differ only in case would share a file on some disks. */
export const idKey = (collection: string, id: string): string => `${collection}/${id}`.toLowerCase();
