import fs from 'node:fs';
import path from 'node:path';
import { degreeTile, folderWith, RASTERS } from '../test/support/files.ts';
import { expect, test } from './app.ts';

test('the sample opens with its four scenes, and no problem', async ({ app }) => {
  await app.start();
  await app.press('Try the sample');
  await app.settled(4);
  await expect(app.rows).toHaveText([/baikal/, /chukotka/, /lena/, /pole/]);
  await expect(app.problems).toHaveText('No problems');
  expect((await app.previewOf('chukotka_20240603')).geometry.type).toBe('MultiPolygon');
  expect((await app.previewOf('pole_20240604')).bbox[3]).toBe(90);
});

test('a click on the map selects in the list, and the arrow keys move on', async ({ app, page }) => {
  const tiles = { 'a_20240101.tif': degreeTile(8), 'b_20240102.tif': degreeTile(10), 'c_20240103.tif': degreeTile(12) };
  await app.start([folderWith(tiles)]);
  await app.settled(3);
  await expect(async () => {
    await app.map.click();
    await expect(app.rows.nth(1)).toHaveAttribute('aria-selected', 'true', { timeout: 2000 });
  }).toPass();
  await app.tab('JSON');
  await expect(page.getByTestId('item-json')).toContainText('"bbox": [10, 50, 11, 51]');
  await page.getByRole('listbox', { name: 'Items' }).press('ArrowDown');
  await expect(page.getByTestId('item-json')).toContainText('"bbox": [12, 50, 13, 51]');
});

test('a dropped folder opens', async ({ app, page }) => {
  folderWith({ 'dropped/a_20240101.tif': degreeTile() }, app.folder);
  await app.start();
  await expect(page.getByText('Try the sample')).toBeVisible();
  await app.drop(path.join(app.folder, 'dropped'));
  await expect(app.rows).toHaveText([/a_20240101/]);
});

test('bad files are named, the rest still show, and a missing CRS can be supplied', async ({ app }) => {
  const folder = folderWith({
    'good_20240101.tif': degreeTile(),
    'empty.tif': '',
    'no-crs.tif': fs.readFileSync(path.join(RASTERS, 'no-crs.tif')),
  });
  await app.start([folder]);
  await app.settled(1);
  await app.problems.getByText('2 errors').click();
  await expect(app.problems).toContainText(/empty\.tif.*It is empty/);
  await expect(app.problems).not.toContainText(/--crs|\/case-/);
  await app.press('Set the CRS');
  await app.enter('Source CRS', 'EPSG:32633');
  await app.settled(2);
  await expect(app.problems).toContainText('1 file has no date');
  expect((await app.previewOf('no-crs')).properties['proj:code']).toBe('EPSG:32633');
});

test('a constant collar is offered as nodata', async ({ app }) => {
  const pixel = (x, y) => (x < 8 || x >= 24 || y < 8 || y >= 24 ? 255 : 1 + ((x * 7 + y) % 100));
  await app.start([folderWith({ 'a_20240101.tif': degreeTile(10, 50, pixel, { declaresNodata: false }) })]);
  await app.press('Use 255 as nodata');
  await app.settled(1);
  expect((await app.previewOf('a_20240101')).bbox).toEqual([10.25, 50.25, 10.75, 50.75]);
});

test('reading can be cancelled and resumed', async ({ app, page }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/api/scan', async (route) => (await held, route.continue().catch(() => undefined)));
  await app.start([folderWith({ 'a_20240101.tif': degreeTile() })]);
  await app.press('Cancel');
  await expect(page.getByText('Reading was cancelled.')).toBeVisible();
  release();
  await app.press('Resume');
  await app.settled(1);
});
