import fs from 'node:fs';
import path from 'node:path';
import { run, BIN, buildWith } from '../test/support/cli.ts';
import { degreeTile, folderWith, RASTERS, snapshot, walkCatalog } from '../test/support/files.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { expect, test } from './app.ts';

test('imagery, mask and nodata taken in are drawn where they lie, over the user’s basemap', async ({ app }) => {
  const hasHole = (x, y) => (Math.abs(x - 16) < 4 && Math.abs(y - 16) < 6 ? 0 : x < 16 ? 10 : 200);
  const store = await startWebStore({});
  try {
    await app.start([folderWith({ 'a_20240101.tif': degreeTile(10, 0, hasHole) })]);
    await expect
      .poll(async () => [await app.colourAt(0.25, 0.45), await app.colourAt(0.75, 0.45)])
      .toEqual([
        [0, 0, 0],
        [255, 255, 255],
      ]);
    await expect.poll(async () => (([red, , blue]) => blue - red)(await app.colourAt(0.47, 0.44))).toBeGreaterThan(80);
    await app.setView((menu) => menu.getByText('Mask').click());
    await expect.poll(async () => (await app.colourAt(0.25, 0.45))[0]).toBeGreaterThan(230);
    await app.map.hover();
    await expect(app.figure('cursor')).toHaveText(/^10\.\d+, 0\.\d+$/);
    await app.setView(() => app.enter('Basemap URL', `${store.url}/{z}/{x}/{y}.png`));
    await expect(app.page.getByRole('alert')).toContainText('gives no tile');
    expect(store.requests[0].url).toMatch(/^\/\d+\/\d+\/\d+\.png$/);
  } finally {
    store.stop();
  }
});

test('a catalog’s Item shows the imagery that lies with it, and no other host is asked', async ({ app }) => {
  const tile = degreeTile(10, 0, (x) => (x < 16 ? 10 : 200));
  const store = await startWebStore({ 'far.tif': tile });
  try {
    const { out } = await buildWith({ 'a_20240101.tif': tile });
    const {
      items: [item],
      files: [file],
    } = walkCatalog(out);
    fs.writeFileSync(
      file,
      JSON.stringify({ ...item, assets: { far: { href: `${store.url}/far.tif` }, ...item.assets } }),
    );
    await app.start([path.join(out, 'catalog.json')]);
    await app.rows.filter({ hasText: 'a_20240101' }).click();
    await expect.poll(async () => (await app.colourAt(0.25, 0.45))[0]).toBeLessThan(20);
    await expect.poll(async () => (await app.colourAt(0.75, 0.45))[0]).toBeGreaterThan(220);
    expect(store.requests).toEqual([]);
  } finally {
    store.stop();
  }
});

test('a setting is picked from the plot, pinned, copied, and overridden for one Item', async ({ app, page }) => {
  const tile = fs.readFileSync(path.join(RASTERS, 'modis-h25v03.tif'));
  await app.start([folderWith({ 'a_20240101.tif': tile, 'b_20240102.tif': tile })]);
  await app.settled(2);
  const before = await app.figure('Vertices').textContent();
  await app.press('Pin to compare');
  const loosest = page.getByRole('group', { name: 'Error against vertices' }).getByRole('button').first();
  const [vertices] = (await loosest.getAttribute('aria-label')).split(' ');
  await loosest.press('Enter');
  await expect(app.figure('Vertices')).toHaveText(vertices);
  await expect(app.figure('Pinned')).toContainText(`${before} vertices`);

  await app.press('Copy command');
  const [, , ...args] = (await app.clipboard()).split(' ');
  await run(process.execPath, [BIN, 'build', ...args], { cwd: app.folder });
  await app.exportTo(path.join(app.folder, 'out'));
  expect(snapshot(path.join(app.folder, 'catalog'))).toEqual(snapshot(path.join(app.folder, 'out')));

  await app.press('Go back to the pinned');
  await app.select('b_20240102');
  await page.getByLabel('Give the selected Item its own fit').check();
  await app.choose('Manual');
  await app.press('Copy for stactools');
  expect(await app.clipboard()).toBe('--precision=7');
  await app.settled();
  await app.press('Error');
  await expect(app.rows).toHaveText([/b_20240102.*own fit/, /a_20240101/]);
  await app.setView((menu) => menu.getByLabel('Colour by').selectOption('Vertices'));
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText(before);
  await app.press('Export catalog');
  await expect(app.dialog).toContainText(/0 files would be added, [23] changed and 0 removed/);
  await app.press('Export', app.dialog);
  await app.press('Done');
  const counts = walkCatalog(path.join(app.folder, 'out')).items.map(
    ({ geometry }) => geometry.coordinates[0].length - 1,
  );
  expect(counts).toEqual([Number(before), Number(await app.figure('Vertices').textContent())]);
});
