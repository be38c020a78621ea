import { expect, test } from 'vitest';
import { requiredOf } from '../../shared/items/required-assets.ts';
import { rangeWithout } from '../../shared/stac/nodata.ts';
import { buildWith } from '../../test/support/cli.ts';
import { degreeTile, walkCatalog } from '../../test/support/files.ts';
import { resolved } from '../recipe/presets.ts';

const eastHalf = (x) => (x < 16 ? 0 : 5);
const SCENE = { 'A_20240501_R1.tif': degreeTile(), 'A_20240501_G.tif': degreeTile(10, 50, eastHalf) };
const pattern = '{platform}_{datetime}_{asset}.*';

async function itemOf(item, more) {
  const built = await buildWith(SCENE, { item: { pattern, ...item }, ...more });
  return { ...built, item: walkCatalog(built.out).items[0] };
}

test.each(['R1', 'R1.tif', 'red', 're*'])(
  'an asset that is required as %s can be left out or renamed',
  async (label) => {
    const assets = [
      { match: 'R1', key: 'red' },
      { match: label, required: true },
    ];
    const edits = { A_20240501: { assets: { red: { title: 'Mine' } } } };
    const left = await itemOf({ footprint_asset: 'red', edits, assets: [...assets, { keys: 'red', skip: true }] });
    expect([left.code, Object.keys(left.item.assets), left.item.bbox[0]]).toEqual([0, ['G'], 10.5]);
    expect(left.stderr).not.toMatch(/warning/i);
    const renamed = await itemOf({ assets: [...assets, { keys: 'red', key: 'b4' }] });
    expect([renamed.code, Object.keys(renamed.item.assets)]).toEqual([0, ['b4', 'G']]);
  },
);

test.each([
  ['landsat-c2-l2', 'lwir11', 'lwir*'],
  ['landsat-c2-l2', 'red', 'red'],
  ['usgs-lcmap', 'lcpri', 'LCPRI.tif'],
  ['sentinel-2-l2a', 'scl', 'scl'],
])('leaving %s’s %s out frees %s and no other', (preset, key, label) => {
  const names = { satellite: '8', level: 'L2SP', region: 'CU' };
  const required = (assets) =>
    requiredOf(resolved({ id: 'c', preset, asset_storage: [], item: { assets } }).item, names);
  expect(required([])).toContain(label);
  expect(required([{ keys: key, skip: true }])).toEqual(required([]).filter((each) => each !== label));
});

test('a sidecar that shares its raster’s key is renamed or left out alone', async () => {
  const assetsWith = async (rule) => {
    const assets = [{ keys: 'G', title: 'Green' }, { keys: 'G.xml', description: 'Record' }, rule];
    const { out } = await buildWith({ ...SCENE, 'A_20240501_G.xml': '<a/>' }, { item: { pattern, assets } });
    return Object.entries(walkCatalog(out).items[0].assets).map(([key, { title, description }]) =>
      [key, title, description].join(),
    );
  };
  expect((await assetsWith({ keys: 'G.xml', key: 'meta' })).sort()).toEqual(['G,Green,', 'R1,,', 'meta,,Record']);
  expect((await assetsWith({ keys: 'G.xml', skip: true })).sort()).toEqual(['G,Green,', 'R1,,']);
  expect((await assetsWith({ keys: 'G', key: 'g2' })).sort()).toEqual(['R1,,', 'g2,Green,', 'g2.xml,,Record']);
});

test('skipping some of the files that a glob requires leaves the rest required', () => {
  const assets = [
    { match: ['B*', '*.tif', 'meta'], required: true },
    { match: ['B10', '*.kml', 'meta.json'], skip: true },
  ];
  expect(requiredOf({ assets }, {})).toEqual(['B*', '*.tif', 'meta']);
});

test.each([
  [{ assets: [{ band: { nodata: -9999 } }] }],
  [{ assets: [{ fields: { nodata: -9999 } }] }],
  [{}, { footprint: { no_data: -9999 } }],
])('a nodata value that uint8 cannot hold is reported, and the file’s own stays: %j %j', async (item, more) => {
  const built = await itemOf({ footprint_asset: 'G', ...item }, more);
  expect(built.stderr).toContain('its nodata is given as -9999, but uint8 holds whole numbers from 0 to 255');
  expect(JSON.stringify(built.item.assets)).not.toContain('-9999');
  expect([built.item.assets.G.bands[0].nodata, built.item.bbox[0]]).toEqual([0, 10.5]);
});

test.each([
  ['uint8', [0, 255], [-1, 256, 0.5, 'nan', 'inf']],
  ['int8', [-128, 127], [-129, 128]],
  ['uint16', [65_535], [65_536, -9999]],
  ['cint16', [-32_768], [32_768]],
  ['int32', [-(2 ** 31)], [2 ** 31]],
  ['uint64', [2 ** 64 - 1], [-1, 1e20]],
  ['int64', [-(2 ** 63)], [1e19]],
  ['float16', [-9999, 'nan'], [70_000]],
  ['float32', [-3.40282e38, -3.403e38, '-inf'], [-1.797e308]],
  ['float64', [-1.797e308, 'nan'], []],
])('%s holds %j, and not %j', (type, held, refused) => {
  expect([...held, ...refused].filter((value) => rangeWithout(type, value))).toEqual(refused);
});
