import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { tarOf, zipOf } from '../test/support/archives.ts';
import { degreeTile, folderWith, walkCatalog } from '../test/support/files.ts';
import { LANDSAT_ID, LANDSAT_STEM, smallLandsat } from '../test/support/landsat.ts';
import { expect, test } from './app.ts';

test('a delivery that is opened as a tar.gz is recognised, shown and exported', async ({ app, page }) => {
  const folder = folderWith({ [`${LANDSAT_STEM}.tar.gz`]: gzipSync(tarOf(smallLandsat())) });
  await app.start([path.join(folder, `${LANDSAT_STEM}.tar.gz`)]);
  await app.settled(1);
  await app.select(LANDSAT_ID);
  await app.tab('Item card');
  await expect(page.getByRole('article')).toContainText('archive');
  await app.exportTo(path.join(folder, 'out'));
  expect(walkCatalog(path.join(folder, 'out')).items[0].assets.red.href).toBe(
    `/vsitar/${folder}/${LANDSAT_STEM}.tar.gz/${LANDSAT_STEM}_SR_B4.TIF`,
  );
});

test('an earlier recipe gains the archives’ Items by one tick, and a cut archive is one problem', async ({
  app,
  page,
}) => {
  const zip = await zipOf({ 'dark_20240101.tif': degreeTile(20, 50, (x) => 1 + 7 * x) });
  const folder = folderWith({
    'r.json': JSON.stringify({ id: 'c', collections: [{ id: 'scenes', asset_storage: [{ uri: 'data' }] }] }),
    'data/plain_20240101.tif': degreeTile(),
    'data/dark.zip': zip,
    'data/stopped.zip': zip.subarray(0, 200),
  });
  await app.start([path.join(folder, 'r.json')]);
  await app.settled(1);
  await app.tab('Source');
  await page.getByRole('checkbox', { name: 'Read inside archives' }).check();
  await app.settled(2);
  await app.problems.getByText('1 error').click();
  await expect(app.problems).toContainText('stopped.zip');
  await app.select('dark_20240101');
  // The imagery runs from dark in the west to light in the east.
  await expect
    .poll(async () => (await app.colourAt(0.6, 0.4))[0] - (await app.colourAt(0.4, 0.4))[0])
    .toBeGreaterThan(40);
});
