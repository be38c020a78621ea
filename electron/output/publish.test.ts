import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith, jsonLines, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, readJson, snapshot, walkCatalog } from '../../test/support/files.ts';
import { readGeoparquet } from './geoparquet/read-geoparquet.ts';

const FILES = { 'x/a 1_20240501.tif': degreeTile(), 'b_20231224.tif': degreeTile(179.5) };
const built = (...flags) => buildWith(FILES, {}, { flags });
const hrefs = ({ links }) => Object.fromEntries(links.map(({ rel, href }) => [rel, href]));

test('the three catalog types differ in their links alone', async () => {
  const { out, again } = await built();
  const both = () => [hrefs(readJson(out, 'catalog.json')), hrefs(readJson(out, 'c/b_20231224/b_20231224.json'))];
  const relative = { root: '../../catalog.json', parent: '../collection.json', collection: '../collection.json' };
  expect(both()).toEqual([{ root: './catalog.json', child: './c/collection.json' }, relative]);
  await again('-t', 'relative_published', '--publish-url', 'https://h/s');
  expect(both()).toEqual([expect.objectContaining({ self: 'https://h/s/catalog.json' }), relative]);
  await again('-t', 'absolute_published', '--publish-url', 'https://h/s', '--asset-base-url', 'https://cdn/d');
  expect(both()[1]).toMatchObject({
    self: 'https://h/s/c/b_20231224/b_20231224.json',
    root: 'https://h/s/catalog.json',
  });
  expect(readJson(out, 'c/x_a_1_20240501/x_a_1_20240501.json').assets.data.href).toBe(
    'https://cdn/d/x/a%201_20240501.tif',
  );
});

test('a layout with subcatalogs and copied assets is whole, and a change of layout leaves nothing behind', async () => {
  const { out, folder, again } = await built('--layout', '${year}/${month}', '--subcatalogs', '--copy-assets');
  expect(Object.keys(snapshot(out))).toEqual(
    expect.arrayContaining(['c/2023/catalog.json', 'c/2023/12/b_20231224/b_20231224.tif', 'c/2024/5/catalog.json']),
  );
  await again('--layout', '${date}', '--copy-assets');
  expect(fs.readdirSync(path.join(out, 'c'))).toEqual(['2023-12-24', '2024-05-01', 'collection.json']);
  fs.rmSync(path.join(folder, 'data'), { recursive: true });
  expect((await stacsmith(['validate', path.join(out, 'catalog.json'), '--offline'])).code).toBe(0);
});

test('STAC 1.0 has the fields of its time', async () => {
  const {
    items: [item],
    collections,
  } = walkCatalog((await built('--stac-version', '1.0')).out);
  expect(item).toMatchObject({
    stac_version: '1.0.0',
    properties: { 'proj:epsg': 4326 },
    assets: { data: { 'raster:bands': [{ nodata: 0 }] } },
  });
  expect(collections[0]).toMatchObject({ stac_version: '1.0.0', license: 'proprietary' });
});

test('ndjson and GeoParquet hold the tree’s Items', async () => {
  const { out } = await built('--format', 'tree,ndjson,geoparquet');
  const rows = jsonLines(fs.readFileSync(path.join(out, 'c/items.ndjson'), 'utf8'));
  const core = ({ id, collection, geometry, properties }) => ({ id, collection, geometry, properties });
  expect(rows.map(core)).toEqual(walkCatalog(out).items.map(core));
  expect(rows.map(({ geometry }) => geometry.type)).toEqual(['MultiPolygon', 'Polygon']);
  expect((await readGeoparquet(fs.readFileSync(path.join(out, 'c/items.parquet')))).items).toEqual(rows);
});

test('an export option that the others leave with no effect is reported on every run', async () => {
  const { again } = await built();
  const flags = ['--copy-assets', '--asset-base-url', 'https://cdn/d', '--publish-url', 'https://h/s', '--subcatalogs'];
  for (const run of ['changed', 'up to date'])
    expect((await again(...flags)).stderr, run).toMatch(
      /asset_base_url.*assets are copied[^]*publish_url[^]*subcatalogs/,
    );
  expect((await again('--asset-base-url', 'https://cdn/d')).stderr).not.toContain('not used');
});
