import fs from 'node:fs';
import path from 'node:path';
import { storedFileOf } from '../../shared/stac/archives.ts';
import { assetsOf, linksOf, type StacDocument } from '../../shared/stac/document.ts';
import { hrefFrom, isUrl } from '../../shared/stac/hrefs.ts';
import { collectionPath, tablesOf } from '../../shared/stac/layout.ts';
import { movedAlong } from '../incremental/follow-move.ts';
import type { Manifest } from '../incremental/manifest.ts';
import { DiskList } from '../spill/disk-list.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { linesOf } from '../spill/lines.ts';
import { pathWithin } from '../storage/local/identity.ts';
import { memberUriOf } from '../storage/locations.ts';
import type { Workspace } from '../workspace/local-state.ts';

/** Parquet gives a row's fields in an order of its own, and the first row's order is that of the next file's columns. */
const FIELD_ORDER = Object.fromEntries(
  'type stac_version stac_extensions id collection bbox geometry properties assets links'
    .split(' ')
    .map((key) => [key, undefined]),
);

function* parsed(file: string): Generator<StacDocument> {
  for (const [line] of linesOf(file)) {
    try {
      yield JSON.parse(line) as StacDocument;
    } catch {
      // Only an edit can break a line, and an edited table is never replaced.
    }
  }
}

/**
 * Corrects a row's absolute paths if the catalog has been moved since the row was written, which its Collection link
 * shows.
 */
function followed(row: StacDocument, collection: string, location: string): StacDocument {
  const own = linksOf(row).find(({ rel }) => rel === 'collection')?.href ?? '';
  if (!own.endsWith(`/${collectionPath(collection)}`) || !path.isAbsolute(own) || isUrl(location)) return row;
  const before = path.resolve(own, '../..');
  if (before === location) return row;
  const follow = <T extends { href: string }>(each: T): T => {
    const file = memberUriOf(each.href, (archive) => archive) ?? each.href;
    const moved = path.isAbsolute(file) && movedAlong(file, before, location);
    const isMoved = moved && (pathWithin(location, moved) !== undefined || fs.existsSync(storedFileOf(moved)));
    return isMoved ? { ...each, href: hrefFrom(undefined, moved) } : each;
  };
  const assets = Object.fromEntries(assetsOf(row).map(([key, asset]) => [key, follow(asset)]));
  return { ...row, assets, links: linksOf(row).map(follow) };
}

/** The rows that the last build wrote for one Collection, from its ndjson or else its GeoParquet. */
export class EarlierRows {
  private readonly rows: DiskList<StacDocument>;
  private readonly places: DiskTable;

  private constructor(scratch: string) {
    this.rows = new DiskList(scratch);
    this.places = new DiskTable(scratch);
  }

  static async read(
    manifest: Manifest,
    collection: string,
    { location, scratch }: Pick<Workspace, 'location' | 'scratch'>,
  ): Promise<EarlierRows> {
    const earlier = new EarlierRows(scratch);
    const { ndjson, geoparquet } = tablesOf(collection);
    const text = manifest.wasWritten(ndjson) ? await manifest.fetch(ndjson) : undefined;
    const packed = !text && (await manifest.ownershipOf(geoparquet)) === 'ours' && (await manifest.fetch(geoparquet));
    const rows = packed
      ? (await (await import('./geoparquet/read-geoparquet.ts')).readGeoparquet(fs.readFileSync(packed))).items
      : text
        ? parsed(text)
        : [];
    for (const row of rows)
      if (typeof row?.id === 'string')
        earlier.places.set(row.id, earlier.rows.add({ ...FIELD_ORDER, ...followed(row, collection, location) }));
    return earlier;
  }

  get(id: string): StacDocument | undefined {
    const place = this.places.get(id);
    return place === undefined ? undefined : this.rows.at(place);
  }

  *all(): Generator<StacDocument> {
    for (const [, row] of this.rows.entries()) yield row;
  }

  close(): void {
    this.rows.close();
    this.places.close();
  }
}
