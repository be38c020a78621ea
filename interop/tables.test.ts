import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readGeoparquet } from '../electron/output/geoparquet/read-geoparquet.ts';
import { writeGeoparquet } from '../electron/output/geoparquet/write-geoparquet.ts';
import { buildWith, jsonLines } from '../test/support/cli.ts';
import { degreeTile, readJson, temporaryFolder } from '../test/support/files.ts';
import { CORPUS, python } from './support.ts';

/** Parquet cannot tell null from absent, and the peer writes every time with microseconds. */
const plain = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, each) =>
      typeof each === 'string' && /^\d{4}-.*Z$/.test(each) ? Date.parse(each) : (each ?? undefined),
    ),
  );

test('pypgstac and stac-geoparquet read a build whole', async () => {
  const description = 'C:\\new\\"x" \\\\host é\nend';
  const { out } = await buildWith(
    { 'a_20240101_red.tif': degreeTile(), 'b_20240102_nir.tif': degreeTile(179.5) },
    { item: { pattern: '{id}_{asset}.tif', properties: { description } } },
    { flags: ['--format', 'ndjson,geoparquet'] },
  );
  const [lines, table] = ['ndjson', 'parquet'].map((extension) => path.join(out, 'c', `items.${extension}`));
  const items = await python('read_tables.py', null, lines);
  expect(items).toEqual(jsonLines(fs.readFileSync(lines, 'utf8')));
  expect(items).toMatchObject([
    { collection: 'c', properties: { description } },
    { geometry: { type: 'MultiPolygon' } },
  ]);
  expect(await python('read_tables.py', null, path.join(out, 'collections.ndjson'))).toMatchObject([
    { id: 'c', type: 'Collection' },
  ]);
  expect(plain(await python('read_tables.py', null, table))).toEqual(plain(items));
});

const published = ['simple-item', 'extended-item', 'collectionless-item'].map((name) =>
  readJson(CORPUS, 'catalogs', 'spec-1.0.0', `${name}.json`),
);

test.each([
  [
    'differing',
    [
      ...published,
      {
        ...published[0],
        id: 'point',
        geometry: { type: 'Point', coordinates: [1, 2] },
        bbox: [1, 2, 1, 2],
        assets: {},
      },
    ],
  ],
  ['no', published.map((item) => ({ ...item, assets: {} }))],
])('stac-geoparquet reads Items with %s assets', async (_, items) => {
  const file = path.join(temporaryFolder(), 'items.parquet');
  await writeGeoparquet(file, () => items.map((item) => JSON.stringify(item)), {});
  expect(plain(await python('read_tables.py', null, file)).map((item) => ({ assets: {}, ...item }))).toEqual(
    plain(items),
  );
});

test('we read what stac-geoparquet writes', async () => {
  const file = path.join(temporaryFolder(), 'items.parquet');
  await python('read_tables.py', published, file);
  expect(plain((await readGeoparquet(fs.readFileSync(file))).items)).toEqual(plain(published));
});
