import { Extent } from '../geometry/extent.ts';
import type { Box } from '../geometry/ring.ts';
import type { CollectionRecipe, Recipe } from '../recipe/schema.ts';
import { toRfc3339 } from './dates.ts';
import type { Item } from './item.ts';
import { CATALOG_PATH, collectionPath, link, STAC_VERSION, type Link } from './layout.ts';

export type CollectionFields = Record<string, unknown> & { links?: Link[] };

/** The ground and the time of one Item. */
export interface Reach {
  bbox: Box;
  times: [start: string, end: string];
}

export function reachOf({ bbox, properties }: Pick<Item, 'bbox' | 'properties'>): Reach {
  const { datetime, start_datetime: start = datetime, end_datetime: end = datetime } = properties;
  return { bbox, times: [String(start), String(end)] };
}

/** The ground and the time that a Collection's Items span, gathered one Item at a time. */
export class Span {
  count = 0;
  private readonly extent = new Extent();
  private earliest = Infinity;
  private latest = -Infinity;

  add({ bbox, times: [start, end] }: Reach): void {
    this.count++;
    this.extent.add(bbox);
    this.earliest = Math.min(this.earliest, Date.parse(start));
    this.latest = Math.max(this.latest, Date.parse(end));
  }

  toJSON(): object {
    return {
      spatial: { bbox: [this.extent.box()] },
      temporal: { interval: [[toRfc3339(this.earliest), toRfc3339(this.latest)]] },
    };
  }
}

/** `links` comes last and holds no Items, so that a writer can stream theirs onto the end. */
export function makeCollection(
  { id, title, description, license }: CollectionRecipe,
  span: Span,
  { links = [], ...fields }: CollectionFields = {},
): object {
  return {
    type: 'Collection',
    stac_version: STAC_VERSION,
    id,
    title: title || undefined,
    description: description || title || id,
    license: license || 'other',
    extent: span,
    ...fields,
    links: [link('root', `../${CATALOG_PATH}`), link('parent', `../${CATALOG_PATH}`), ...links],
  };
}

export function makeCatalog({ id, title, description }: Recipe, collections: CollectionRecipe[]): object {
  const children = collections.map((child) => link('child', `./${collectionPath(child.id)}`, child.title || undefined));
  return {
    type: 'Catalog',
    stac_version: STAC_VERSION,
    id,
    title: title || undefined,
    description: description || title || id,
    links: [link('root', `./${CATALOG_PATH}`), ...children],
  };
}
