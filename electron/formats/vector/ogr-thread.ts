// OGR as WebAssembly, on a thread of its own. It sees the system's scratch folder as /output.
import os from 'node:os';
import path from 'node:path';
import { serve } from '../blocking/serve.ts';
import { loadGdal } from '../gdal/load.ts';

export interface Layer {
  name: string;
  featureCount: number;
  fields: { name: string; type: string; subType?: string }[];
  /** A Shapefile's names as Latin-1, which keeps their bytes, where they are not all ASCII. */
  rawNames?: string[];
  metadata?: { SHAPEFILE?: Record<string, string | undefined> };
  geometryFields: {
    name: string;
    extent?: [number, number, number, number];
    coordinateSystem?: { wkt: string; projjson?: { id?: { authority: string; code: number | string } } } | null;
  }[];
}

/** `file` is a stand-in's path. `member` is a path within it, where it is a zip. */
export interface Source {
  file: string;
  member?: string;
}

export interface Ogr {
  layers(source: Source): Promise<Layer[]>;
  /** The names of a GeoPackage's tables of raster tiles. */
  tileTables(source: Source): Promise<string[]>;
  /** Writes geometries to `${stem}.csv`, one to a line, as WKT. */
  geometries(source: Source, stem: string, options: string[]): Promise<void>;
  close(): Promise<void>;
}

interface Opened {
  info?: { layers?: Layer[] };
}

interface Gdal {
  open(file: string, options: string[], handlers: string[]): Promise<{ datasets: Opened[] }>;
  ogrinfo(
    dataset: Opened,
    options: string[],
  ): Promise<{ layers: (Layer & { features?: { properties: { table_name: string } }[] })[] }>;
  ogr2ogr(dataset: Opened, options: string[], name: string): Promise<unknown>;
  close(dataset: Opened): Promise<void>;
}

const TILE_TABLES = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('tiles', '2d-gridded-coverage')";

const inScratch = (file: string): string => path.relative(os.tmpdir(), file).replaceAll('\\', '/');

serve(async (): Promise<Ogr> => {
  const errors: string[] = [];
  const gdal = await loadGdal<Gdal>({
    dest: os.tmpdir(),
    env: { GDAL_SKIP: 'OGR_VRT VRT', OGR_GEOJSON_MAX_OBJ_SIZE: '1000', GDAL_PAM_ENABLED: 'NO' },
    errorHandler: (line: string) =>
      line.startsWith('ERROR') &&
      errors.push(
        line.replace(/^ERROR \d+: |\/output\/[^/]*\//g, '').replace(/^Error occurred in .*/, 'a table cannot be read'),
      ),
  });
  let last: { key: string; dataset: Opened } | undefined;
  const close = async (): Promise<void> => {
    if (last) await gdal.close(last.dataset);
    last = undefined;
  };
  const open = async ({ file, member }: Source, options: string[] = []): Promise<Opened> => {
    const name = `/output/${inScratch(file)}${member ? `/${member}` : ''}`;
    const key = [name, ...options].join();
    if (last?.key !== key) {
      await close();
      const all = file.endsWith('.gpkg') ? ['IMMUTABLE=YES', ...options] : options;
      last = { key, dataset: (await gdal.open(name, all, member ? ['vsizip'] : [])).datasets[0] };
    }
    return last.dataset;
  };
  /** GDAL declines a sound GeoPackage that has no table, and only then gives no reason. */
  const hasNoTable = (source: Source): Promise<boolean> =>
    open(source).then(
      () => false,
      (error: unknown) =>
        (errors.length === 0 && /\.gpkg$/i.test(source.member ?? source.file)) || Promise.reject(error),
    );
  const layersOf = async (source: Source): Promise<Layer[]> => {
    if (await hasNoTable(source)) return [];
    const dataset = await open(source);
    // The library describes only the raster of a GeoPackage that has one.
    const layers = dataset.info?.layers ?? (await gdal.ogrinfo(dataset, [])).layers;
    // OGR drops the letters of a name that it cannot recode, and passes on the bytes of one whose encoding it is not told.
    if (!layers.some(({ metadata }) => metadata?.SHAPEFILE)) return layers;
    const raw = (await open(source, ['ENCODING=ISO-8859-1'])).info!.layers!;
    return layers.map((layer, at) => {
      const names = raw[at].fields.map(({ name }) => name);
      return /[^ -~]/.test(names.join()) ? { ...layer, rawNames: names } : layer;
    });
  };
  /** OGR reports a feature that it cannot read, and goes on as if the file ended there. */
  const strictly = async <T>(work: () => Promise<T>): Promise<T> => {
    errors.length = 0;
    const result = await work().catch((error: unknown) => Promise.reject(errors[0] ?? error));
    if (errors.length > 0) throw new Error(errors[0]);
    return result;
  };
  return {
    layers: (source) => strictly(() => layersOf(source)),
    tileTables: (source) =>
      strictly(async () => {
        if (await hasNoTable(source)) return [];
        const { layers } = await gdal.ogrinfo(await open(source), ['-features', '-sql', TILE_TABLES]);
        return (layers[0].features ?? []).map(({ properties }) => properties.table_name);
      }),
    geometries: (source, stem, options) =>
      strictly(async () => {
        const asText = [
          '-f',
          'CSV',
          '-lco',
          'GEOMETRY=AS_WKT',
          '-select',
          '',
          '-nlt',
          'CONVERT_TO_LINEAR',
          '-dim',
          'XY',
        ];
        await gdal.ogr2ogr(await open(source), [...asText, ...options], inScratch(stem));
      }),
    close,
  };
});
