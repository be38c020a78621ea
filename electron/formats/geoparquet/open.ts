import {
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
  type ColumnMetaData,
  type FileMetaData,
  type SchemaElement,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { Crs } from '../../../shared/crs/crs.ts';
import { crsFromProjjson, type Projjson } from '../../../shared/crs/from-projjson.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import type { Box } from '../../../shared/geometry/ring.ts';
import { parseJson } from '../../../shared/text.ts';
import type { Dataset } from '../../datasets/dataset.ts';
import { NotGeospatial, orDamaged } from '../../datasets/format.ts';
import { crsOf } from '../../datasets/georeference.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { noFeatures } from '../shapes/layered.ts';
import type { Form, Visit } from '../shapes/scatter.ts';
import { outlinedBy, WHOLE_READ_BYTES } from '../shapes/shapes.ts';
import { visitWkb } from '../shapes/wkb.ts';

interface GeoColumn {
  encoding?: string;
  /** Absent for longitude and latitude, and null where it is unknown. */
  crs?: Projjson | string | null;
  bbox?: number[];
  covering?: { bbox?: Record<string, string[]> };
}

const SKETCHED_ROWS = 200_000;
const FOOTER_BYTES = 64 << 10;
/** The library's own reader of WKB knows only ISO's, so geometries are taken as they are stored. */
const AS_BYTES = { geometryFromBytes: (bytes: Uint8Array) => bytes, geographyFromBytes: (bytes: Uint8Array) => bytes };

function geometryOf({ key_value_metadata: pairs, schema }: FileMetaData): [name: string, column: GeoColumn] {
  const text = pairs?.find(({ key }) => key === 'geo')?.value;
  const geo = text && (JSON.parse(text) as { primary_column: string; columns: Record<string, GeoColumn> });
  if (geo) return [geo.primary_column, { ...geo.columns[geo.primary_column] }];
  const native = schema.find(({ logical_type: type }) => type?.type === 'GEOMETRY' || type?.type === 'GEOGRAPHY');
  if (!native) throw new NotGeospatial('it is a Parquet table with no geometry');
  const { crs } = native.logical_type as { crs?: string };
  // Parquet's own geometry type may name the key of the file's metadata that holds its PROJJSON.
  const held = crs?.startsWith('projjson:') ? pairs?.find(({ key }) => key === crs.slice(9))?.value : undefined;
  return [native.name, { crs: held ?? crs?.replace(/^srid:/, '') }];
}

function crsIn({ crs = 'OGC:CRS84' }: GeoColumn): Crs | undefined {
  if (crs === null) return undefined;
  if (typeof crs !== 'string') return crsFromProjjson(crs);
  return crs.startsWith('{') ? crsFromProjjson(parseJson(crs, 'its CRS') as Projjson) : parseCrs(crs);
}

/** A box for each row group, where their statistics give them. */
function groupBoxes({ row_groups: groups }: FileMetaData, name: string, { covering }: GeoColumn): Box[] | undefined {
  const boxes = groups.map(({ columns }) =>
    (['xmin', 'ymin', 'xmax', 'ymax'] as const).map((side, at) => {
      const metaOf = (path?: string[]): ColumnMetaData | undefined =>
        columns.find(({ meta_data: meta }) => String(meta?.path_in_schema) === String(path))?.meta_data;
      const own = metaOf([name])?.geospatial_statistics?.bbox?.[side];
      return Number(own ?? metaOf(covering?.bbox?.[side])?.statistics?.[at < 2 ? 'min_value' : 'max_value']);
    }),
  );
  return boxes.length > 0 && boxes.every((box) => box.every(Number.isFinite) && box[0] <= box[2])
    ? (boxes as Box[])
    : undefined;
}

/** WKB, or GeoArrow's lists of points. */
function visitGeometry(value: unknown, form: Form, visit: Visit): void {
  const pairOf = (point: unknown): number[] | undefined => {
    if (Array.isArray(point)) return typeof point[0] === 'number' ? (point.slice(0, 2) as number[]) : undefined;
    const { x, y } = (point ?? {}) as Record<string, number>;
    return x === undefined ? undefined : [x, y];
  };
  if (value instanceof Uint8Array) visitWkb(value, visit);
  else if (pairOf(value)) visit(pairOf(value)!, 'points');
  else if (Array.isArray(value) && pairOf(value[0]))
    visit(
      value.flatMap((point) => pairOf(point) ?? []),
      form,
    );
  else if (Array.isArray(value)) for (const part of value) visitGeometry(part, form, visit);
}

const formOf = (type = ''): Form => (/point/i.test(type) ? 'points' : /polygon/i.test(type) ? 'ring' : 'line');

function typeOf({ type, logical_type: logical, converted_type: converted }: SchemaElement): string {
  if (logical?.type === 'INTEGER') return `${logical.isSigned ? '' : 'u'}int${logical.bitWidth}`;
  const name = (logical?.type ?? converted ?? type ?? 'struct').toLowerCase();
  return { utf8: 'string', byte_array: 'binary', geography: 'geometry' }[name] ?? name;
}

export async function openGeoParquet(source: ByteSource, options: TraceOptions): Promise<Dataset> {
  const file = {
    byteLength: source.size,
    slice: async (start: number, end = source.size) => new Uint8Array(await source.read(start, end - start)).buffer,
  };
  const metadata = await orDamaged(() => parquetMetadataAsync(file, { initialFetchSize: FOOTER_BYTES }));
  const [name, column] = await orDamaged(async () => geometryOf(metadata));
  if (Number(metadata.num_rows) === 0) throw noFeatures();
  const [boxes, stated] = [groupBoxes(metadata, name, column), column.bbox];
  const side = (at: number): number =>
    boxes!.map((box) => box[at]).reduce((a, b) => (at < 2 ? Math.min(a, b) : Math.max(a, b)));
  const geometriesIn = async (rowStart: number, rowEnd: number): Promise<unknown[]> => {
    const reading = { file, metadata, compressors, parsers: AS_BYTES, utf8: false, columns: [name], rowStart, rowEnd };
    return (await orDamaged(() => parquetReadObjects(reading))).map((row) => row[name]);
  };
  const read =
    (most: number) =>
    async (visit: Visit): Promise<void> => {
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        const rowEnd = rowStart + Number(group.num_rows);
        if (rowStart >= most) return;
        for (const each of await geometriesIn(rowStart, rowEnd)) visitGeometry(each, formOf(column.encoding), visit);
        rowStart = rowEnd;
      }
    };
  /** Extended WKB has a CRS of its own, which counts where the column states none. */
  const sridOf = async (): Promise<number | undefined> => {
    if (column.crs || source.size > WHOLE_READ_BYTES) return undefined;
    const first = (await geometriesIn(0, Number(metadata.row_groups[0].num_rows))).find(Boolean);
    return first instanceof Uint8Array ? visitWkb(first, () => undefined) : undefined;
  };
  const srid = await sridOf();
  const box = (
    stated?.length === 6 ? [0, 1, 3, 4].map((at) => stated[at]) : (stated ?? (boxes && [0, 1, 2, 3].map(side)))
  ) as Box | undefined;
  return {
    ...outlinedBy({
      crs: crsOf([{ crs: () => crsIn(srid ? { crs: `EPSG:${srid}` } : column) }], options),
      bytes: source.size,
      box,
      async reachesGreenwich() {
        let isReached = boxes?.some(([west, , east]) => Math.abs(west) < 90 || Math.abs(east) < 90) ?? false;
        if (!isReached) await read(1)((xy) => (isReached ||= Math.abs(xy[0]) < 90));
        return isReached;
      },
      each: read(Infinity),
      some: read(SKETCHED_ROWS),
    }),
    mediaType: 'application/vnd.apache.parquet',
    bands: [],
    tags: {},
    notes: [],
    contents: async () => ({
      fields: {
        'table:columns': parquetSchema(metadata).children.map(({ element }) => ({
          name: element.name,
          type: element.name === name ? 'geometry' : typeOf(element),
        })),
        'table:primary_geometry': name,
        'table:row_count': Number(metadata.num_rows),
      },
    }),
  };
}
