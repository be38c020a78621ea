import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Crs } from '../../../shared/crs/crs.ts';
import { isKnownEpsg } from '../../../shared/crs/epsg.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { BlockingReader } from '../blocking/reader.ts';
import type { FeatureLayer } from '../shapes/layered.ts';
import type { Visit } from '../shapes/scatter.ts';
import { visitWkt } from '../shapes/wkt.ts';
import type { Layer, Ogr, Source } from './ogr-thread.ts';

export type SourceLayer = Layer & { source: Source };

/** OGR's types and subtypes, by the names that Arrow has for them. */
const TYPES: Record<string, string | undefined> = {
  Integer: 'int32',
  Integer64: 'int64',
  Real: 'double',
  Float32: 'float',
  DateTime: 'timestamp',
};

/** `names` are those of the layer's fields. */
export function featuresOf(layer: SourceLayer, names: string[]): SourceLayer & FeatureLayer {
  const named = (type: string): string => (type.endsWith('List') ? 'list' : (TYPES[type] ?? type.toLowerCase()));
  const geometryName = layer.geometryFields[0].name || 'geometry';
  const columns = layer.fields.map(({ type, subType }, at) => ({
    name: names[at],
    type: named(type.endsWith('List') ? type : (subType ?? type)),
  }));
  return { ...layer, geometryName, columns: [...columns, { name: geometryName, type: 'geometry' }] };
}

export function crsOfLayer({ geometryFields: [{ coordinateSystem: system }] }: Layer): Crs | undefined {
  // GeoPackage has names for having none.
  if (!system || /^\w+\["Undefined/i.test(system.wkt)) return undefined;
  const { authority, code } = system.projjson?.id ?? {};
  // GeoJSON with heights is given the three-dimensional twin of its CRS.
  if (code === 4979 || code === 'CRS84' || code === 'CRS84h') return parseCrs('EPSG:4326');
  return parseCrs(authority === 'EPSG' && isKnownEpsg(Number(code)) ? `EPSG:${code}` : system.wkt);
}

let written = 0;

/** Visits the geometries that ogr2ogr's options select, and gives the count of their features. */
export async function visitLayer(
  reader: BlockingReader<Ogr>,
  layer: SourceLayer,
  options: string[],
  visit: Visit,
): Promise<number> {
  const stem = path.join(reader.folder, `geometries-${written++}`);
  await reader.call('geometries', layer.source, stem, [...options, '-nln', 'geometries', layer.name]);
  const input = fs.createReadStream(`${stem}.csv`);
  let count = -1;
  try {
    // Each line is a cell of CSV.
    for await (const line of createInterface({ input }))
      if (count++ >= 0) visitWkt(line.replace(/^"|"?,?$/g, ''), visit);
  } finally {
    input.destroy();
  }
  return count;
}
