import path from 'node:path';
import { degreeTile, folderWith, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

// So close together that they cover the ground.
const ROAD = {
  type: 'MultiLineString',
  coordinates: Array.from({ length: 1001 }, (_, at) => [
    [10 + at / 1000, 50],
    [10 + at / 1000, 50.6],
  ]),
};

test('vectors are taken with the rasters, drawn under their footprint, and can be left out', async ({ app, page }) => {
  const roads = {
    type: 'FeatureCollection',
    features: [{ type: 'Feature', properties: { lanes: 2 }, geometry: ROAD }],
  };
  await app.start([folderWith({ 'roads.geojson': JSON.stringify(roads), 'terrain.tif': degreeTile() })]);
  await app.settled(2);
  await app.select('roads');
  await expect.poll(() => app.colourAt(0.5, 0.4)).toEqual([0xe8, 0x59, 0x0c]);
  await app.tab('Item card');
  await expect(page.getByRole('article')).toContainText('lanes, geometry');
  await app.tab('Items');
  await page.getByRole('checkbox', { name: 'Vectors' }).uncheck();
  await app.settled(1);
});

test('a recipe that lacks a kind leads to its control, and an export says what it left out', async ({ app, page }) => {
  const folder = folderWith({
    'r.json': JSON.stringify({ id: 'c', collections: [{ id: 'runs', asset_storage: [{ uri: 'runs' }] }] }),
    'runs/out_20240101.dat': degreeTile(),
    'runs/roads.geojson': JSON.stringify({ type: 'Feature', properties: {}, geometry: ROAD }),
  });
  await app.start([path.join(folder, 'r.json')]);
  await app.problems.getByText('1 error').click();
  await expect(app.problems).toContainText('Tick their kinds');
  await app.press('Choose the kinds of data');
  await page.getByRole('checkbox', { name: 'Files with no known extension' }).check();
  await app.settled(1);
  await app.startExport(path.join(folder, 'out'));
  await expect(app.dialog).toContainText('that may hold vectors. To include them, tick “Vectors”');
  expect(walkCatalog(path.join(folder, 'out')).items).toMatchObject([
    { id: 'out_20240101.dat', bbox: [10, 50, 11, 51] },
  ]);
});
