import path from 'node:path';
import { folderWith, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { at, flying, photo } from '../test/support/photos.ts';
import { expect, test } from './app.ts';

test('a folder of photos is one Item, or one for each, which is laid on the map', async ({ app, page }) => {
  const folder = folderWith({
    'flight/DJI_1.JPG': photo({ ...at(8, 47), ...flying(180) }),
    'flight/DJI_2.JPG': photo({ ...at(8.001, 47), ...flying(180, -5) }),
  });
  await app.start([path.join(folder, 'flight')]);
  await app.settled(1);
  await app.select('flight');
  await app.tab('Item card');
  await expect(page.getByRole('img', { name: 'A picture of flight' })).toBeVisible();
  await app.tab('Items');
  await app.choose('Photo');
  await app.settled(2);
  await app.select('DJI_1');
  // The drone faces south, so the red at the picture's top left lies in the south-east.
  await expect
    .poll(async () => (await app.colourAt(0.55, 0.55)).map((level) => level > 127))
    .toEqual([true, false, false]);
  const out = temporaryFolder();
  await app.exportTo(out);
  expect(walkCatalog(out).items.map(({ geometry }) => geometry.type)).toEqual(['Polygon', 'Point']);
});
