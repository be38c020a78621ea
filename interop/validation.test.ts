import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { current } from '../electron/documents/migrate.ts';
import { kindOf } from '../shared/stac/document.ts';
import { checkDocument } from '../shared/validate/core.ts';
import { checkExtensions } from '../shared/validate/extensions.ts';
import { buildWith, stacsmith } from '../test/support/cli.ts';
import { rampTile, readJson, walkCatalog } from '../test/support/files.ts';
import { CORPUS, python } from './support.ts';

const SCHEMAS = path.join(CORPUS, 'schemas');
const VALUES = [
  undefined,
  null,
  '',
  'text',
  -1,
  1.5,
  true,
  [],
  {},
  ['text'],
  [1, 2],
  '2024-02-30T00:00:00Z',
  '2024-05-01T00:00:00+02:00',
];
const rich = () =>
  buildWith(
    { 'a_20240101.tif': rampTile() },
    {
      providers: [{ name: 'Us', roles: ['host'] }],
      keywords: ['k'],
      item: {
        statistics: true,
        histogram: true,
        checksum: true,
        file_size: true,
        thumbnail: 16,
        properties: {
          gsd: 1,
          instruments: ['i'],
          license: 'MIT',
          'eo:cloud_cover': 5,
          start_datetime: '2024-01-01T00:00:00Z',
          end_datetime: '2024-01-02T00:00:00Z',
        },
      },
    },
  );

/** The path of every field, with only the first entry of each list. */
function pathsIn(value, above = []) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(Array.isArray(value) ? value.slice(0, 1) : value).flatMap(([key, each]) => [
    [...above, key],
    ...pathsIn(each, [...above, key]),
  ]);
}

function mutated(document, keys, value) {
  const copy = structuredClone(document);
  keys.slice(0, -1).reduce((at, key) => at[key], copy)[keys.at(-1)] = value;
  return JSON.parse(JSON.stringify(copy));
}

test('the core rules agree with the official schemas, on valid documents and with each field changed', async () => {
  const folder = path.join(CORPUS, 'catalogs');
  const { items, collections } = walkCatalog((await rich()).out);
  const published = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.json'))
    .map((name) => current(readJson(folder, name)));
  const named = ['core-item', 'collection', 'catalog'].map((name) =>
    current(readJson(folder, 'spec-1.0.0', `${name}.json`)),
  );
  const cases = [
    ...published.map((document) => [kindOf(document), document, document.id]),
    ...[...items, ...collections, ...named].flatMap((document) =>
      pathsIn(document).flatMap((keys) =>
        VALUES.map((value) => [
          kindOf(document),
          mutated(document, keys, value),
          `${document.id}: ${keys.join('.')} = ${JSON.stringify(value)}`,
        ]),
      ),
    ),
  ];
  const official = await python(
    'check_documents.py',
    cases.map(([kind, document]) => [kind.toLowerCase(), document]),
    SCHEMAS,
  );
  const ours = cases.map(([, document]) =>
    checkDocument(document).every(({ severity, isBeyondSchema }) => severity !== 'error' || isBeyondSchema),
  );
  expect(
    cases.flatMap(([, , name], i) =>
      ours[i] === official[i] ? [] : `${name} is ${official[i] ? 'valid' : 'invalid'}`,
    ),
  ).toEqual([]);
  expect(Math.min(official.filter(Boolean).length, official.filter((each) => !each).length)).toBeGreaterThan(500);
});

test('a richly described catalog passes the extensions’ schemas, here and in Python', async () => {
  const catalog = path.join((await rich()).out, 'catalog.json');
  expect(await python('check_catalog.py', null, catalog, SCHEMAS)).toMatchObject({ items: 1, faults: [] });
  expect((await stacsmith(['validate', catalog, '--offline', '--schemas', SCHEMAS])).stderr).toContain(
    '3 documents: 3 valid.',
  );
});

const HISTOGRAM = { count: 3, min: 0, max: 1, buckets: [1, 2, 3] };
/** Every field of each extension whose schema the corpus holds, where it may stand. */
const SPECIMENS = {
  'eo-v2.0.0': {
    properties: { 'eo:cloud_cover': 1, 'eo:snow_cover': 1 },
    band: {
      'eo:common_name': 'red',
      'eo:center_wavelength': 1,
      'eo:full_width_half_max': 1,
      'eo:solar_illumination': 1,
    },
  },
  'raster-v2.0.0': {
    asset: { 'raster:sampling': 'area', 'raster:bits_per_sample': 8, 'raster:spatial_resolution': 1 },
    band: { 'raster:scale': 1, 'raster:offset': 1, 'raster:histogram': HISTOGRAM },
  },
  'projection-v2.0.0': {
    properties: {
      'proj:code': 'EPSG:4326',
      'proj:wkt2': 'w',
      'proj:projjson': null,
      'proj:geometry': { type: 'Point', coordinates: [1, 2] },
    },
    asset: {
      'proj:bbox': [0, 0, 1, 1],
      'proj:centroid': { lat: 1, lon: 1 },
      'proj:shape': [1, 1],
      'proj:transform': [1, 0, 0, 0, 1, 0],
    },
  },
  'file-v2.1.0': {
    asset: {
      'file:byte_order': 'big-endian',
      'file:checksum': '12ab',
      'file:header_size': 1,
      'file:size': 1,
      'file:values': [{ values: [1], summary: 's' }],
      'file:local_path': 'a/b',
    },
  },
  'forecast-v0.2.0': {
    properties: {
      'forecast:reference_datetime': '2024-01-01T00:00:00Z',
      'forecast:horizon': 'PT1H',
      'forecast:duration': 'PT1H',
    },
    asset: { 'forecast:variable': 'v', 'forecast:perturbed': true },
  },
  'processing-v1.2.0': {
    properties: {
      'processing:expression': { format: 'f', expression: 1 },
      'processing:lineage': 'l',
      'processing:level': 'L1',
      'processing:facility': 'f',
    },
    asset: {
      'processing:version': '1',
      'processing:datetime': '2024-01-01T00:00:00Z',
      'processing:software': { a: '1' },
    },
  },
  'datacube-v2.2.0': {
    properties: {
      'cube:dimensions': {
        x: {
          type: 'spatial',
          axis: 'x',
          extent: [0, 1],
          values: [0],
          step: 1,
          reference_system: 4326,
          description: 'd',
        },
        z: { type: 'spatial', axis: 'z', extent: [0, null], unit: 'm' },
        t: { type: 'temporal', extent: ['2024-01-01T00:00:00Z', null], values: ['2024-01-01T00:00:00Z'], step: 'P1D' },
        g: { type: 'geometry', bbox: [0, 0, 1, 1], axes: ['x'], geometry_types: ['Point'], values: ['v'] },
        other: { type: 'bands', values: ['a'], dimensions: ['x'], reference_system: 'r' },
      },
      'cube:variables': { v: { dimensions: ['x'], variable_type: 'data', values: [1], extent: [0, 1], unit: 'm' } },
    },
  },
};

test.each(Object.keys(SPECIMENS))('our rules for %s agree with its schema, with each field changed', async (name) => {
  const uri = readJson(SCHEMAS, 'extensions', `${name}.json`).$id.replace(/#$/, '');
  const { properties = {}, asset = {}, band = {} } = SPECIMENS[name];
  const bare = { type: 'Feature', stac_extensions: [uri], properties: {}, assets: {} };
  const item = { ...bare, properties, assets: { a: { ...asset, bands: [band] } } };
  const paths = pathsIn(item).filter((keys) => keys.some((key) => key.includes(':')));
  const cases = [
    [item, 'as it is'],
    [bare, 'unused'],
    [mutated(item, paths[0].with(-1, `${paths[0].at(-1)}s`), 1), 'an unknown field'],
    ...paths.flatMap((keys) =>
      [...VALUES, 0, 101, 400].map((value) => [
        mutated(item, keys, value),
        `${keys.join('.')} = ${JSON.stringify(value)}`,
      ]),
    ),
  ];
  const official = await python(
    'check_documents.py',
    cases.map(([document]) => [uri, document]),
    SCHEMAS,
  );
  expect(official.slice(0, 3)).toEqual([true, expect.anything(), false]);
  expect(
    cases.flatMap(([document, what], i) =>
      (checkExtensions(document).length === 0) === official[i] ? [] : `${what} is ${official[i] ? 'valid' : 'invalid'}`,
    ),
  ).toEqual([]);
});
