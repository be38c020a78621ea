import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, rampTile, readJson, walkCatalog } from '../../test/support/files.ts';
import { INDEX, MESSAGES } from '../../test/support/grib.ts';

const xml = (cloud) =>
  `<m:Meta xmlns:m="urn:m" xmlns="urn:d"><m:Cloud unit="%">${cloud}</m:Cloud><Sensor>oli</Sensor><Sensor>tirs</Sensor></m:Meta>`;

test('names, sidecars and a table describe each Item, and the Collection sums them up', async () => {
  const scene = (name, cloud) => ({
    [`${name}_red.tif`]: degreeTile(),
    [`${name}_nir.tif`]: degreeTile(),
    [`${name}_meta.xml`]: xml(cloud),
    [`${name}_qa.json`]: '{"sun":[{"azimuth":120.5}]}',
  });
  const { code, stderr, out } = await buildWith(
    {
      ...scene('l8_2024122', 12.5),
      ...scene('l9_2024130', 80),
      'table.csv': 'id,gsd,mission\nl8_2024122,30,"a, b"\nl9_2024130_red.tif,15,c\n',
    },
    {
      license: 'other',
      license_url: 'https://example.org/terms',
      providers: [{ name: 'Us', roles: ['producer', 'host'] }],
      item: {
        pattern: '{platform}_{datetime}_{asset}.*',
        properties: { constellation: 'landsat' },
        table: { uri: 'data/table.csv' },
        lookups: [
          { property: 'eo:cloud_cover', xpath: '/m:Meta/m:Cloud' },
          { property: 'instruments', xpath: '//d:Sensor', namespaces: { d: 'urn:d' } },
          { property: 'view:sun_azimuth', json: 'sun[0].azimuth' },
        ],
      },
    },
  );
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  const { items, collections } = walkCatalog(out);
  expect(items.map(({ id }) => id)).toEqual(['l8_2024122', 'l9_2024130']);
  expect(items[0].properties).toMatchObject({
    datetime: '2024-05-01T00:00:00Z',
    platform: 'l8',
    constellation: 'landsat',
    gsd: 30,
    mission: 'a, b',
    'eo:cloud_cover': 12.5,
    instruments: ['oli', 'tirs'],
    'view:sun_azimuth': 120.5,
  });
  expect(items[0].assets).toMatchObject({
    red: { roles: ['data'] },
    nir: {},
    meta: { type: 'application/xml', roles: ['metadata'] },
  });
  expect(collections[0]).toMatchObject({
    providers: [{ name: 'Us' }],
    summaries: { platform: ['l8', 'l9'], gsd: { minimum: 15, maximum: 30 } },
    item_assets: { red: { roles: ['data'] } },
  });
  expect(collections[0].links).toContainEqual({ rel: 'license', href: 'https://example.org/terms' });
});

test('an ambiguous date, a broken sidecar and a value against the rules each fail their own Item', async () => {
  const { code, stderr, out } = await buildWith(
    {
      'a_01022024.tif': degreeTile(),
      'b_13022024.tif': degreeTile(),
      'b_13022024.json': '{"g":5}',
      'c_14022024.tif': degreeTile(),
      'c_14022024.json': '{',
      'd_15022024.tif': degreeTile(),
      'd_15022024.json': '{"g":-1}',
    },
    { item: { pattern: '*_{datetime}.*', lookups: [{ property: 'gsd', json: '/g' }] } },
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/a_01022024.*ambiguous.*date_format[^]*c_14022024.json is not JSON[^]*d_15022024.*gsd is -1/);
  expect(walkCatalog(out).items.map(({ id }) => id)).toEqual(['b_13022024']);
});

test('statistics, histogram, size, checksum and thumbnail', async () => {
  const tile = rampTile();
  const { out } = await buildWith(
    { 'a_20240101.tif': tile },
    { item: { statistics: true, histogram: true, file_size: true, checksum: true, thumbnail: 16 } },
  );
  const {
    items: [{ assets }],
    files: [file],
  } = walkCatalog(out);
  // Column 0 is nodata, and the others hold 1 to 31.
  const [
    {
      statistics,
      'raster:histogram': { buckets },
    },
  ] = assets.data.bands;
  expect(statistics).toEqual({
    minimum: 1,
    maximum: 31,
    mean: 16,
    stddev: expect.closeTo(Math.sqrt((31 ** 2 - 1) / 12), 9),
    count: 992,
    valid_percent: 96.875,
  });
  expect(buckets.filter(Boolean)).toEqual(Array(31).fill(32));
  expect(assets.data).toMatchObject({
    'file:size': tile.length,
    'file:checksum': `1220${createHash('sha256').update(tile).digest('hex')}`,
  });
  const picture = fs.readFileSync(path.resolve(file, '..', assets.thumbnail.href));
  expect([picture.toString('latin1', 1, 4), picture.readUInt32BE(16)]).toEqual(['PNG', 16]);
});

test('extended metadata moves to a sidecar that holds everything, and merges back', async () => {
  const { out, folder } = await buildWith(
    { 'a.grib2': Buffer.concat(MESSAGES), 'a.grib2.idx': INDEX },
    { item: { properties: { 'my:a': 1, 'my:b': 2, platform: 'p' }, extended: ['my:*', 'grib:layers', 'datetime'] } },
  );
  const {
    items: [item],
    files: [file],
  } = walkCatalog(out);
  const asset = Object.values(item.assets).find(({ roles }) => roles.includes('extended-item'));
  const sidecar = readJson(file, '..', asset.href);
  expect(JSON.stringify(item)).not.toMatch(/my:|grib:layers/);
  expect(sidecar.properties).toMatchObject({ ...item.properties, 'my:a': 1 });
  expect(sidecar.links.map(({ rel, href }) => [rel, href])).toEqual([
    ['self', asset.href],
    ['extends', './a.json'],
  ]);
  expect((await stacsmith(['validate', file, '--offline'])).code).toBe(0);
  await stacsmith(['copy', 'out/catalog.json', 'whole', '--merge-extended'], { cwd: folder });
  const [whole] = walkCatalog(path.join(folder, 'whole')).items;
  expect(whole.properties['my:b']).toBe(2);
  expect(Object.keys(whole.assets.data['grib:layers'])).toHaveLength(INDEX.trim().split('\n').length);
});

test.each([
  { pattern: 'a_{start_datetime}_{end_datetime}.tif' },
  { properties: { start_datetime: 2020, end_datetime: '2021' } },
  { pattern: '{id}.*', lookups: ['start', 'end'].map((json) => ({ property: `${json}_datetime`, json })) },
])('a range of years runs to its last second (%j)', async (item) => {
  const { out } = await buildWith(
    { 'a_2020_2021.tif': degreeTile(), 'a_2020_2021.json': '{"start":2020,"end":2021}' },
    { item },
  );
  expect(walkCatalog(out).items[0].properties).toMatchObject({
    start_datetime: '2020-01-01T00:00:00Z',
    end_datetime: '2021-12-31T23:59:59Z',
  });
});

test('the recipe sets a histogram’s buckets', async () => {
  const { out } = await buildWith(
    { 'a_20240101.tif': rampTile() },
    { item: { histogram: true, histogram_buckets: 3 } },
  );
  // 1 to 31 in steps of ten, 32 pixels of each, and the last bucket closed.
  expect(walkCatalog(out).items[0].assets.data.bands[0]['raster:histogram']).toEqual({
    count: 3,
    min: 1,
    max: 31,
    buckets: [320, 320, 352],
  });
});
