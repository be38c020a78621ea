import { parquetMetadataAsync, parquetReadObjects, type AsyncBuffer, type FileMetaData } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { isObject, type StacDocument } from '../../../shared/stac/document.ts';
import { stringifyExactly } from '../../../shared/stac/exact-numbers.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { decoded, fieldOf, physical, type Struct } from './fields.ts';
import { BOX_FIELDS, ITEM_COLUMNS, OTHER_COLUMNS_KEY } from './geoparquet.ts';

/** A row's values as Parquet stores them, by column. */
export type StoredRow = Record<string, unknown>;

/** A stac-geoparquet file, which is read a row group at a time. */
export class GeoparquetFile {
  readonly root: Struct;
  /** The columns that are fields of the Item. Every other is a property. */
  readonly itemColumns: Set<string>;

  private constructor(
    private readonly file: AsyncBuffer,
    readonly metadata: FileMetaData,
  ) {
    this.root = fieldOf(metadata.schema) as Struct;
    this.itemColumns = new Set([...ITEM_COLUMNS, ...((this.stated(OTHER_COLUMNS_KEY) ?? []) as string[])]);
  }

  static async open(source: Uint8Array | ByteSource): Promise<GeoparquetFile> {
    const byteLength = source instanceof Uint8Array ? source.length : source.size;
    const slice = async (start: number, end = byteLength): Promise<ArrayBuffer> =>
      new Uint8Array(source instanceof Uint8Array ? source.subarray(start, end) : await source.read(start, end - start))
        .buffer;
    const file = { byteLength, slice };
    return new GeoparquetFile(file, await parquetMetadataAsync(file, { geoparquet: false }));
  }

  /** The JSON under a key of the file's metadata. */
  stated(key: string): unknown {
    return JSON.parse(this.metadata.key_value_metadata?.find((entry) => entry.key === key)?.value ?? 'null');
  }

  /** The rows of each row group, but for those of the groups that end by row `from`. */
  async *groups(columns?: string[], from = 0): AsyncGenerator<StoredRow[]> {
    const { file } = this;
    const metadata = { ...this.metadata, schema: physical(this.metadata.schema) };
    const parsers = { timestampFromNanoseconds: (count: bigint): bigint => count };
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      if (rowEnd > Math.max(rowStart, from))
        yield await parquetReadObjects({
          file,
          metadata,
          columns,
          rowStart,
          rowEnd,
          compressors,
          parsers,
          utf8: false,
        });
      rowStart = rowEnd;
    }
  }

  /** The Item that a row holds, with long integers as bigints. */
  itemOf(row: StoredRow): StacDocument {
    const fields = Object.entries(decoded(this.root, row) as object);
    const { bbox, ...item } = Object.fromEntries(fields.filter(([key]) => this.itemColumns.has(key))) as StoredRow;
    const edges = isObject(bbox) ? BOX_FIELDS[Object.keys(bbox).length]?.map((name) => bbox[name]) : bbox;
    return {
      type: 'Feature',
      geometry: null,
      links: [],
      assets: {},
      ...item,
      bbox: edges as number[] | undefined,
      properties: { datetime: null, ...Object.fromEntries(fields.filter(([key]) => !this.itemColumns.has(key))) },
    };
  }

  /** Each Item as JSON. With `columns`, only those columns are read. */
  async *texts(columns?: string[]): AsyncGenerator<string> {
    for await (const rows of this.groups(columns)) for (const row of rows) yield stringifyExactly(this.itemOf(row));
  }

  /** The same a row group at a time, as `groups` gives them. */
  async *textsByGroup(columns?: string[], from = 0): AsyncGenerator<string[]> {
    for await (const rows of this.groups(columns, from)) yield rows.map((row) => stringifyExactly(this.itemOf(row)));
  }
}

export async function readGeoparquet(
  bytes: Uint8Array,
): Promise<{ items: StacDocument[]; collections: Record<string, object> }> {
  const file = await GeoparquetFile.open(bytes);
  const items: StacDocument[] = [];
  for await (const text of file.texts()) items.push(JSON.parse(text) as StacDocument);
  const stated = file.stated('stac-geoparquet') as { collections?: Record<string, object> } | null;
  return { items, collections: stated?.collections ?? {} };
}
