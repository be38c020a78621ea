import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { createItem } from '../electron/workers/one-file.ts';
import { buildWith, run } from '../test/support/cli.ts';
import { FAULTS, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { python } from './support.ts';

let folder, truths;
beforeAll(async () => {
  folder = temporaryFolder();
  truths = await python('make_vectors.py', folder);
}, 120_000);

test('each file lies where PROJ puts its vertices', async () => {
  for (const [name, { bbox, rows }] of Object.entries(truths)) {
    const item = await createItem(path.join(folder, name)).catch((error) => ({ bbox: error.message }));
    expect.soft(item.bbox, name).toEqual(bbox.map((side) => expect.closeTo(side, 4)));
    expect.soft(item.properties?.['table:row_count'], name).toBe(rows);
  }
});

test('an empty file of any format says that it holds no features', async () => {
  const names = fs.readdirSync(folder).filter((name) => /^(empty|tableless)\.(?!shx|dbf|prj|cpg)/.test(name));
  expect(names).toHaveLength(7);
  for (const name of names)
    await expect.soft(createItem(path.join(folder, name)), name).rejects.toThrow(/holds no features/);
});

test.each([
  ['shp', 8],
  ['shp', 200],
  ['fgb', 40],
  ['fgb', 400],
  ['gpkg', 4096],
  ['gpkg', 40_000],
  ['geojsonl', 20],
])('a .%s whose last %d bytes are zeros is damaged', async (ending, count) => {
  const copy = temporaryFolder();
  for (const name of fs.readdirSync(folder).filter((each) => each.startsWith('sound.'))) {
    const bytes = fs.readFileSync(path.join(folder, name));
    fs.writeFileSync(path.join(copy, name), name.endsWith(ending) ? bytes.fill(0, bytes.length - count) : bytes);
  }
  await expect(createItem(path.join(copy, `sound.${ending}`))).rejects.toMatchObject({ code: 'damaged-file' });
});

test('a GeoPackage of tiles and features is its raster, or with a split an Item of each', async () => {
  const both = path.join(temporaryFolder(), 'both.gpkg');
  fs.writeFileSync(both, fs.readFileSync(path.join(FAULTS, 'files', 'gpkg-raster', 'basemap_20200301.gpkg')));
  await run('ogr2ogr', ['-update', both, path.join(folder, 'sound.gpkg')]);
  const build = (split) =>
    buildWith({ 'both_20200301.gpkg': fs.readFileSync(both) }, { item: { include: ['vectors'], split } });
  const westsOf = ({ out }) => walkCatalog(out).items.map(({ bbox }) => bbox[0].toFixed(2));
  const whole = await build();
  expect([westsOf(whole), whole.stderr]).toEqual([['7.44'], expect.stringContaining('also holds features')]);
  expect(westsOf(await build('layer'))).toEqual(['7.44']);
  expect(westsOf(await build('table')).toSorted()).toEqual(['7.44', '8.99']);
});

test('a grid of x, y and z that a source takes by its extension is GDAL’s XYZ raster', async () => {
  const cells = Array.from({ length: 16 }, (_, at) => [10 + (at % 4), 50 - Math.floor(at / 4), at].join());
  const { out } = await buildWith(
    { 'dem_20200101.csv': ['x,y,z', ...cells].join('\n') },
    {
      asset_storage: [{ uri: 'data', chunks: { options: { extensions: ['.csv'] } } }],
      footprint: { crs: 'EPSG:4326' },
    },
  );
  expect(walkCatalog(out).items[0].bbox).toEqual([9.5, 46.5, 13.5, 50.5]);
});
