import path from 'node:path';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { boxOf, boxRing } from '../../../shared/geometry/ring.ts';
import type { Advice } from '../../../shared/problem.ts';
import { extensionOf } from '../../../shared/values/file-kinds.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { damaged } from '../../datasets/format.ts';
import { crsOf } from '../../datasets/georeference.ts';
import { isFile, nameOf, type ByteSource } from '../../storage/common/storage.ts';
import { BlockingReader } from '../blocking/reader.ts';
import { gdal } from '../gdal/format.ts';
import { aboutLayers, layersMeant } from '../shapes/layered.ts';
import type { Visit } from '../shapes/scatter.ts';
import { outlinedBy, WHOLE_READ_BYTES } from '../shapes/shapes.ts';
import { columnNamesOf } from './column-names.ts';
import type { Encoding } from './format.ts';
import { crsOfLayer, featuresOf, visitLayer, type SourceLayer } from './layers.ts';
import type { Ogr, Source } from './ogr-thread.ts';
import { amongTables, meansTiles } from './tiles.ts';
import { assertWhole, endsInZeros } from './whole.ts';
import { vectorsIn } from './zip.ts';

const MEDIA_TYPES = {
  shp: 'application/vnd.shp',
  gpkg: 'application/geopackage+sqlite3',
  fgb: 'application/vnd.flatgeobuf',
  zip: 'application/zip',
  geojson: 'application/geo+json',
  gdb: 'application/x-filegdb',
};
const SKETCHED_FEATURES = 50_000;

interface Staged {
  sources: Source[];
  bytes: number;
  encoding: keyof typeof MEDIA_TYPES;
  notes?: Advice[];
  /** For a GeoPackage, which may hold tiles. */
  asRaster?(): Promise<Dataset>;
}

const ignore = (): void => undefined;

async function layersIn(reader: BlockingReader<Ogr>, { sources, encoding, bytes }: Staged): Promise<SourceLayer[]> {
  const layers: SourceLayer[] = [];
  for (const source of sources)
    for (const layer of await reader.call('layers', source))
      if (layer.geometryFields.length > 0 && layer.featureCount > 0) layers.push({ ...layer, source });
  const [first] = layers;
  if (!first || encoding !== 'fgb' || bytes <= WHOLE_READ_BYTES) return layers;
  // FlatGeobuf does not state its length, but its index leads to the last feature.
  const last = ['-fid', String(first.featureCount - 1)];
  if ((await visitLayer(reader, first, last, withinHeader(first, ignore))) === 0)
    throw damaged('its last feature is missing');
  return layers;
}

/** FlatGeobuf's header has the exact box of its features, so a zero beyond that box was never written as a coordinate. */
function withinHeader({ geometryFields: [{ extent }] }: SourceLayer, visit: Visit): Visit {
  return (xy, form) => {
    for (let at = 0; extent && at < xy.length; at++)
      if (Math.abs(xy[at]) < 1e-200 && extent[at % 2] * extent[2 + (at % 2)] > 0) throw endsInZeros('it');
    visit(xy, form);
  };
}

function featureDataset(
  reader: BlockingReader<Ogr>,
  { file }: Located,
  staged: Staged,
  found: SourceLayer[],
  options: TraceOptions,
): Dataset {
  const all = found.map((layer) => {
    const notes: Advice[] = [];
    return { ...featuresOf(layer, columnNamesOf(layer, options.encoding, notes)), notes };
  });
  const layers = layersMeant(all, file, options);
  const systems = layers.map((layer) => crsOf([{ crs: () => crsOfLayer(layer) }], options));
  const isMixed = new Set(systems.map((crs) => JSON.stringify(crs))).size > 1;
  const visitAll =
    (selection: string[]) =>
    async (visit: Visit): Promise<number> => {
      let total = 0;
      for (const layer of layers) {
        const count = await visitLayer(
          reader,
          layer,
          [...selection, ...(isMixed ? ['-t_srs', 'OGC:CRS84'] : [])],
          staged.encoding === 'fgb' ? withinHeader(layer, visit) : visit,
        );
        // Other formats count features that were deleted.
        if (staged.encoding === 'fgb' && selection.length === 0 && count < layer.featureCount)
          throw damaged(`only ${count} of its ${layer.featureCount} features can be read`);
        total += count;
      }
      return total;
    };
  const extents = layers.map(({ geometryFields: [{ extent }] }) => extent);
  const notes = [...(staged.notes ?? []), ...layers.flatMap((layer) => layer.notes)];
  return {
    ...outlinedBy({
      crs: isMixed ? parseCrs('EPSG:4326') : systems[0],
      bytes: staged.bytes,
      box: isMixed || !extents.every(Boolean) ? undefined : boxOf(extents.flatMap((extent) => boxRing(extent!))),
      reachesGreenwich: async () => (await visitAll(['-spat', '-90', '-90', '90', '90', '-limit', '1'])(ignore)) > 0,
      each: async (visit) => void (await visitAll([])(visit)),
      some: async (visit) => void (await visitAll(['-limit', String(SKETCHED_FEATURES)])(visit)),
    }),
    ...aboutLayers(all, layers, file, { notes }),
    mediaType: MEDIA_TYPES[staged.encoding],
    tags: {},
    close: () => reader.close('close'),
  };
}

async function datasetOf(
  reader: BlockingReader<Ogr>,
  located: Located,
  staged: Staged,
  options: TraceOptions,
): Promise<Dataset> {
  const found = await layersIn(reader, staged);
  const tables = {
    tiles: staged.asRaster ? await reader.call('tileTables', staged.sources[0]) : [],
    featureRows: Object.fromEntries(found.map(({ name, featureCount }) => [name, featureCount])),
  };
  const isChosen = (located.file.part?.layer ?? options.subdataset) !== undefined;
  if (!meansTiles(tables, located.file, options))
    return amongTables(featureDataset(reader, located, staged, found, options), tables, isChosen);
  const raster = await staged.asRaster!();
  reader.close('close');
  return amongTables(raster, tables, isChosen);
}

async function opened(
  located: Located,
  options: TraceOptions,
  stage: (reader: BlockingReader<Ogr>) => Promise<Staged>,
): Promise<Dataset> {
  const reader = new BlockingReader<Ogr>('ogr-thread.js', located.storage);
  try {
    return await datasetOf(reader, located, await stage(reader), options);
  } catch (error) {
    reader.close();
    throw error;
  }
}

export function openVectorFile(
  located: Located,
  source: ByteSource,
  encoding: Encoding,
  options: TraceOptions,
): Promise<Dataset> {
  return opened(located, options, async (reader) => {
    const notes: Advice[] = [];
    await assertWhole(located, source, encoding, notes);
    const file = reader.add(`data.${encoding}`, located.file);
    for (const sidecar of located.file.sidecars ?? []) reader.add(`data.${extensionOf(sidecar.path)}`, sidecar);
    const asRaster =
      encoding === 'gpkg' ? async (): Promise<Dataset> => (await gdal.open(located, source, options))! : undefined;
    if (encoding !== 'zip') return { sources: [{ file }], bytes: source.size, encoding, notes, asRaster };
    const { members, bytes } = await vectorsIn(source);
    return { sources: members.map((member) => ({ file, member })), bytes, encoding };
  });
}

export function openGeodatabase(located: Located, options: TraceOptions): Promise<Dataset> {
  return opened(located, options, async (reader) => {
    for await (const entry of located.storage.list(`${located.file.path}/`))
      if (isFile(entry) && /^\w[\w. -]*$/.test(nameOf(entry.path))) reader.add(`data.gdb/${nameOf(entry.path)}`, entry);
    return { sources: [{ file: path.join(reader.folder, 'data.gdb') }], bytes: located.file.size, encoding: 'gdb' };
  });
}
