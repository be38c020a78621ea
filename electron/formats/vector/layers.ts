import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Crs } from '../../../shared/crs/crs.ts';
import { isKnownEpsg } from '../../../shared/crs/epsg.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { BlockingReader } from '../blocking/reader.ts';
import type { Form, Visit } from '../shapes/scatter.ts';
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

export const geometryNameOf = ({ geometryFields: [{ name }] }: Layer): string => name || 'geometry';

export function columnsOf(layer: Layer): { name: string; type: string }[] {
  const named = (type: string): string => (type.endsWith('List') ? 'list' : (TYPES[type] ?? type.toLowerCase()));
  return [
    ...layer.fields.map(({ name, type, subType }) => ({
      name,
      type: named(type.endsWith('List') ? type : (subType ?? type)),
    })),
    { name: geometryNameOf(layer), type: 'geometry' },
  ];
}

export function crsOfLayer({ geometryFields: [{ coordinateSystem: system }] }: Layer): Crs | undefined {
  // GeoPackage has names for having none.
  if (!system || /^\w+\["Undefined/i.test(system.wkt)) return undefined;
  const { authority, code } = system.projjson?.id ?? {};
  // GeoJSON with heights is given the three-dimensional twin of its CRS.
  if (code === 4979 || code === 'CRS84' || code === 'CRS84h') return parseCrs('EPSG:4326');
  return parseCrs(authority === 'EPSG' && isKnownEpsg(Number(code)) ? `EPSG:${code}` : system.wkt);
}

function visitWkt(wkt: string, visit: Visit): void {
  let form: Form = 'line';
  for (const [, word, numbers] of wkt.matchAll(/([A-Z]{4,})|\(([^()A-Z]*(?:\dE[^()A-Z]*)*)\)/g))
    if (word) form = word.endsWith('POINT') ? 'points' : word.endsWith('STRING') ? 'line' : 'ring';
    else visit(numbers.split(/[ ,]+/).map(Number), form);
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
    for await (const line of createInterface({ input })) if (count++ >= 0) visitWkt(line, visit);
  } finally {
    input.destroy();
  }
  return count;
}
