import { Extent } from '../geometry/extent.ts';
import type { Box } from '../geometry/ring.ts';
import type { CollectionRecipe, Recipe } from '../recipe/schema.ts';
import { toRfc3339 } from '../stac/dates.ts';
import type { StacDocument } from '../stac/document.ts';
import { STAC_VERSION, type Link } from '../stac/layout.ts';

export type CollectionFields = Record<string, unknown> & { links?: Link[] };

/** The ground and the time of one Item. */
export interface Reach {
  bbox?: Box;
  times: [start: string, end: string];
}

export function flatBox(bbox: number[]): Box {
  return (bbox.length === 6 ? [bbox[0], bbox[1], bbox[3], bbox[4]] : bbox) as Box;
}

export function reachOf({ bbox, properties = {} }: StacDocument): Reach {
  const { datetime, start_datetime: start = datetime, end_datetime: end = datetime } = properties;
  return { bbox: bbox?.length ? flatBox(bbox) : undefined, times: [String(start), String(end)] };
}

/** The ground and the time that a Collection's Items span, gathered one Item at a time. */
export class Span {
  count = 0;
  private readonly extent = new Extent();
  private earliest = Infinity;
  private latest = -Infinity;

  add({ bbox, times }: Reach): void {
    this.count++;
    if (bbox) this.extent.add(bbox);
    const [start, end] = times.map(Date.parse);
    if (start < this.earliest) this.earliest = start;
    // Parsing drops what is finer than a millisecond, which would leave the last Item just outside.
    const roundedUp = end + Number(/\.\d{3}0*[1-9]/.test(times[1]));
    if (roundedUp > this.latest) this.latest = roundedUp;
  }

  toJSON(): { spatial: { bbox: Box[] }; temporal: { interval: (string | null)[][] } } {
    return {
      spatial: { bbox: [this.extent.box() ?? [-180, -90, 180, 90]] },
      temporal: {
        interval: [[this.earliest, this.latest].map((time) => (Number.isFinite(time) ? toRfc3339(time) : null))],
      },
    };
  }
}

/** `links` comes last, so that a writer can stream those of the Items onto the end. */
export function makeCollection(
  recipe: CollectionRecipe,
  span: Span,
  { links = [], ...fields }: CollectionFields,
): StacDocument {
  const { id, title, description, license, license_url: licenseUrl, keywords, providers } = recipe;
  return {
    type: 'Collection',
    stac_version: STAC_VERSION,
    id,
    title: title || undefined,
    description: description || title || id,
    license: license || 'other',
    extent: span.toJSON(),
    ...fields,
    ...(keywords && { keywords }),
    ...(providers && { providers }),
    links: [
      ...links.filter(({ rel }) => !licenseUrl || rel !== 'license'),
      ...(licenseUrl ? [{ rel: 'license', href: licenseUrl }] : []),
    ],
  };
}

export function makeCatalog(
  { id, title, description }: Pick<Recipe, 'id' | 'title' | 'description'>,
  links: Link[],
): StacDocument {
  return {
    type: 'Catalog',
    stac_version: STAC_VERSION,
    id,
    title: title || undefined,
    description: description || title || id,
    links,
  };
}
