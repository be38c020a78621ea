import { degreeTile, folderWith } from '../test/support/files.ts';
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
