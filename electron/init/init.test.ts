import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { stacsmith } from '../../test/support/cli.ts';
import {
  degreeTile,
  folderWith,
  PICTURES,
  ROOT,
  snapshot,
  temporaryFolder,
  walkCatalog,
} from '../../test/support/files.ts';
import { initAndBuild } from '../../test/support/products.ts';
import { build, init } from '../library.ts';

const TILE = 'ESA_WorldCover_10m_2020_v100_N48E009';
const COVER = {
  [`a/b/${TILE}_Map.tif`]: degreeTile(10, 50, (x) => (x < 16 ? 0 : 10)),
  [`a/b/${TILE}_InputQuality.tif`]: degreeTile(),
};
const DEM = 'Copernicus_DSM_COG_10_N50_00_E010_00';
const NAIP = 'm_3008501_ne_16_060_20210815';

test('a drive of several products gives a Collection for each, and no file twice', async () => {
  const { started, built, items, recipe } = await initAndBuild({
    ...COVER,
    [`${DEM}_DEM/${DEM}_DEM.tif`]: degreeTile(),
    [`${DEM}_DEM/AUXFILES/${DEM}_WBM.tif`]: degreeTile(),
    [`al/2021/rgbir/${NAIP}.tif`]: degreeTile(),
    [`al/2021/rgbir/${NAIP}.200.jpg`]: PICTURES.jpeg,
    [`al/2021/fgdc/${NAIP}.txt`]: 'text',
    'mine/plot_20200101_red.tif': degreeTile(),
    'mine/plot_20200101_nir.tif': degreeTile(),
    'odd 20190101.tif': degreeTile(),
  });
  expect(started.stdout).toContain('ESA WorldCover (preset esa-worldcover): 1 Item');
  expect(recipe).toContain('uri: ./data');
  // The made quality layer is uint8, where the product's is int16 with a nodata of -1.
  expect(built.code).toBe(0);
  expect(built.stderr).toMatch(/^warning: .*InputQuality\.tif: its nodata is given as -1.*\n5 Items: 5 written\.\n$/);
  expect(
    items.map(({ collection, id, assets, properties }) => [
      collection,
      id,
      Object.keys(assets).join(),
      properties['grid:code'],
    ]),
  ).toEqual([
    ['cop-dem', `${DEM}_DEM`, 'data,wbm', 'CDEM-N50E010'],
    ['esa-worldcover', TILE, 'map,input_quality', 'ESAWORLDCOVER-N48E009'],
    ['naip', `al_${NAIP}`, 'image,metadata,thumbnail', 'DOQQ-3008501NE'],
    ['plot', 'plot_20200101', 'nir,red', undefined],
    ['other', 'odd_20190101', 'data', undefined],
  ]);
  expect(items[0].properties).toMatchObject({ gsd: 30, 'proj:centroid': { lat: 50.5, lon: 10.5 } });
  expect(items[1]).toMatchObject({
    bbox: [10.5, 50, 11, 51],
    properties: { datetime: null, end_datetime: '2020-12-31T23:59:59Z' },
  });
  expect(items[2].properties).toMatchObject({
    datetime: '2021-08-15T16:00:00Z',
    'naip:state': 'al',
    'naip:year': '2021',
  });
});

test('a preset can be extended, or copied whole, and says which files it left out', async () => {
  const copy = (await stacsmith(['presets', 'esa-worldcover'])).stdout.replace(
    '    item:',
    '    asset_storage: [{ uri: data }]\n    item:',
  );
  const head =
    'id: esa-worldcover\ntitle: ESA WorldCover\ncollections:\n  - id: esa-worldcover\n    asset_storage: [{ uri: data }]\n';
  const own = "    item: { properties: { 'grid:code': MINE-1 }, assets: [{ match: map, title: Mine }] }\n";
  const cwd = folderWith({
    'copy.yaml': copy,
    'plain.yaml': `${head}    preset: esa-worldcover\n`,
    'own.yaml': `${head}    preset: ./plain.yaml\n${own}`,
  });
  folderWith({ ...COVER, 'stray.tif': degreeTile() }, path.join(cwd, 'data'));
  for (const name of ['copy', 'plain', 'own'])
    expect(await stacsmith(['build', `${name}.yaml`, '-o', name], { cwd })).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Left out 1 file (1 .tif; such as stray.tif)'),
    });
  expect(snapshot(path.join(cwd, 'copy'))).toEqual(snapshot(path.join(cwd, 'plain')));
  expect(walkCatalog(path.join(cwd, 'own')).items[0]).toMatchObject({
    properties: { 'grid:code': 'MINE-1' },
    assets: { map: { title: 'Mine', bands: [{ nodata: 0 }] } },
  });
});

test('no product’s name is in the engine', () => {
  const sources = [
    'electron/init',
    'electron/items',
    'electron/sources/files',
    'shared/items',
    'shared/recipe',
  ].flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true })
      .filter((name) => /(?<!\.test)\.ts$/.test(name))
      .map((name) => path.join(ROOT, folder, name)),
  );
  expect(
    sources.filter((file) => /landsat|sentinel|worldcover|lcmap|naip|copernicus/i.test(fs.readFileSync(file, 'utf8'))),
  ).toEqual([]);
});

test('a bare build keeps its Items, and says in one line that init would group them', async () => {
  const bands = { 'x_20200101_B1.tif': degreeTile(), 'x_20200101_B2.tif': degreeTile() };
  for (const [files, kind] of [
    [COVER, 'ESA WorldCover'],
    [bands, 'Items of 2 assets each'],
  ]) {
    const out = temporaryFolder();
    const { stderr } = await stacsmith(['build', folderWith(files), '-o', out]);
    expect(stderr.split('\n').filter((line) => line.includes('init'))).toEqual([expect.stringContaining(kind)]);
    expect(walkCatalog(out).items).toHaveLength(2);
  }
});

test('init refuses to write over a recipe, and names a preset that does not fit or exist', async () => {
  const { cwd } = await initAndBuild(COVER);
  const again = (...flags) => stacsmith(['init', 'data', '-o', 'recipe.yaml', ...flags], { cwd });
  expect(await again()).toMatchObject({ code: 2, stderr: expect.stringContaining('--force') });
  expect(await again('--force', '--preset', 'naip')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('fits the preset naip'),
  });
  expect(await again('--force', '--preset', 'nope')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('esa-worldcover'),
  });
  expect(await again('--force')).toMatchObject({ code: 0 });
});

const draftOf = (name, west, cloud) => ({
  [`ACME_${name}_B1.tif`]: degreeTile(west),
  [`ACME_${name}_QC.tif`]: degreeTile(west),
  [`ACME_${name}_scratch.tif`]: degreeTile(west),
  [`ACME_${name}_info.json`]: JSON.stringify({ quality: { cloudCover: cloud, haze: 7 } }),
});
const EXAMPLE = {
  type: 'Feature',
  stac_version: '1.0.0',
  id: 'acme-h12v04-2022-02-02',
  collection: 'acme-8day',
  properties: {
    datetime: null,
    start_datetime: '2022-02-02T00:00:00Z',
    end_datetime: '2022-02-09T23:59:59Z',
    created: '2023-01-05T10:11:12Z',
    title: 'Tile h12v04 of 2022',
    description: 'Only 37.5% cloud',
    platform: 'acme-1',
    gsd: 500,
    'eo:cloud_cover': 37.5,
    'view:sun_azimuth': 12,
    'sat:orbit_state': 'ascending',
    'acme:horizontal_tile': 12,
    'acme:vertical_tile': 4,
    'acme:product_type': 'composite',
    'acme:order': 'X-99120034',
  },
  links: [
    { rel: 'self', href: 'https://example.org/a.json' },
    { rel: 'license', href: 'https://example.org/terms' },
  ],
  assets: {
    red: {
      href: 'https://example.org/x/ACME_A2022033_h12v04_B1.tif?sig=1',
      roles: ['data', 'reflectance'],
      'eo:bands': [{ name: 'B1', common_name: 'red' }],
      'raster:bands': [{ scale: 0.0001, statistics: { mean: 3 } }],
      'file:size': 1,
    },
    quality: {
      href: 'https://example.org/x/ACME_A2022033_h12v04_QC.tif',
      'classification:classes': [{ value: 1, description: 'Good data', percentage: 80 }],
    },
    metadata: { href: 'https://example.org/x/ACME_A2022033_h12v04_info.json', roles: ['metadata'] },
  },
};
const OTHERS = { ...draftOf('A2022361_h13v05', 12, 2), 'elsewhere_20200101.tif': degreeTile() };

test.each([
  [{ ...draftOf('A2022033_h12v04', 10, 37.5), ...OTHERS }, 2],
  [OTHERS, undefined],
])('an example teaches the other scenes all but its own values', async (files, cloud) => {
  const { started, built, items } = await initAndBuild(files, ['--like', 'item.json'], {
    'item.json': JSON.stringify(EXAMPLE),
  });
  expect(built.code).toBe(0);
  const other = items.at(-1);
  expect(other).toMatchObject({
    id: 'acme-h13v05-2022-12-27',
    collection: 'acme-8day',
    links: expect.arrayContaining([EXAMPLE.links[1]]),
  });
  expect(Object.fromEntries(Object.entries(other.properties).filter(([key]) => !key.startsWith('proj:')))).toEqual({
    datetime: null,
    start_datetime: '2022-12-27T00:00:00Z',
    end_datetime: '2023-01-03T23:59:59Z',
    title: 'Tile h13v05 of 2022',
    platform: 'acme-1',
    gsd: 500,
    'eo:cloud_cover': cloud,
    'acme:horizontal_tile': 13,
    'acme:vertical_tile': 5,
    'acme:product_type': 'composite',
  });
  expect(Object.keys(other.assets)).toEqual(['red', 'quality', 'metadata', ...(cloud ? [] : ['scratch'])]);
  expect(other.assets.red).toMatchObject({ roles: ['data', 'reflectance'], 'file:size': degreeTile(12).length });
  expect(other.assets.red.bands).toEqual([
    { name: 'B1', data_type: 'uint8', nodata: 0, 'eo:common_name': 'red', 'raster:scale': 0.0001 },
  ]);
  expect(other.assets.quality['classification:classes']).toEqual([
    { value: 1, name: 'good_data', description: 'Good data' },
  ]);
  expect(started.stdout).toMatch(/Not explained.*created.*view:sun_azimuth, sat:orbit_state, acme:order, description/);
});

test('an example of another product is refused', async () => {
  const { started } = await initAndBuild(COVER, ['--like', 'item.json'], { 'item.json': JSON.stringify(EXAMPLE) });
  expect(started).toMatchObject({ code: 2, stderr: expect.stringContaining('named like ACME_A2022033_h12v04_B1.tif') });
});

test('the library proposes and builds', async () => {
  const [output, { recipe, found }] = [temporaryFolder(), await init(folderWith(COVER))];
  expect(found).toMatchObject([{ preset: 'esa-worldcover', items: 1 }]);
  expect(await build(recipe, { output, stac_version: '1.0.0', threads: 1 })).toMatchObject({ items: 1, errors: 0 });
  expect(walkCatalog(output).items[0].properties['proj:epsg']).toBe(4326);
});
