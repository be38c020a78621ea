import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import { isObject, type StacDocument } from '../../../shared/stac/document.ts';
import { BOX_FIELDS, ITEM_COLUMNS, OTHER_COLUMNS_KEY } from './geoparquet.ts';

function timeOf(microseconds: bigint): string {
  const fraction = ((microseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const seconds = new Date(Number((microseconds - fraction) / 1000n)).toISOString().slice(0, -5);
  return `${seconds}${`.${String(fraction).padStart(6, '0')}`.replace(/\.?0*$/, '')}Z`;
}

/** As JSON. Parquet cannot tell a null field from an absent one, so those are left out. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (value instanceof Uint8Array)
    return wkbToGeojson({ view: new DataView(value.buffer, value.byteOffset, value.length), offset: 0 });
  if (Array.isArray(value)) return value.map((each) => plain(each ?? null));
  return isObject(value)
    ? Object.fromEntries(
        Object.entries(value).flatMap(([key, each]) =>
          each === null || each === undefined ? [] : [[key, plain(each)]],
        ),
      )
    : value;
}

export async function readGeoparquet(
  bytes: Uint8Array,
): Promise<{ items: StacDocument[]; collections: Record<string, object> }> {
  const file = new Uint8Array(bytes).buffer;
  const stated = (key: string): unknown =>
    JSON.parse(parquetMetadata(file).key_value_metadata?.find((entry) => entry.key === key)?.value ?? 'null');
  const own = new Set([...ITEM_COLUMNS, ...((stated(OTHER_COLUMNS_KEY) ?? []) as string[])]);
  const parsers = {
    timestampFromMilliseconds: (count: bigint) => timeOf(count * 1000n),
    timestampFromMicroseconds: timeOf,
    timestampFromNanoseconds: (count: bigint) => timeOf(count / 1000n),
  };
  const items = (await parquetReadObjects({ file, compressors, parsers, utf8: false, geoparquet: false })).map(
    (row) => {
      const fields = Object.entries(plain(row) as object);
      const { bbox, ...item } = Object.fromEntries(fields.filter(([key]) => own.has(key))) as Record<string, unknown>;
      const edges = isObject(bbox) ? BOX_FIELDS[Object.keys(bbox).length]?.map((name) => bbox[name]) : bbox;
      const properties = { datetime: null, ...Object.fromEntries(fields.filter(([key]) => !own.has(key))) };
      return {
        type: 'Feature',
        geometry: null,
        links: [],
        assets: {},
        ...item,
        bbox: edges,
        properties,
      } as StacDocument;
    },
  );
  return {
    items,
    collections: (stated('stac-geoparquet') as { collections?: Record<string, object> } | null)?.collections ?? {},
  };
}
