import fs from 'node:fs';
import path from 'node:path';
import { STEPS } from '../renderer/app/steps.ts';
import { degreeTile, folderWith, walkCatalog } from '../test/support/files.ts';
import { INDEX } from '../test/support/grib.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { expect, test } from './app.ts';

const germany = () => folderWith({ 'germany_20240101.tif': degreeTile(10, 50) });
const chile = () => folderWith({ 'chile_20240101.tif': degreeTile(-71, -34) });

async function openFolder(app, folder) {
  await app.fromMenu('File', 'Open a folder');
  await app.enter('Location', folder);
}

/** The whole degrees of longitude and latitude under the middle of the map. */
async function degreesInView(app) {
  await app.map.hover({ position: { x: 5, y: 200 } });
  await app.map.hover();
  return (await app.figure('cursor').textContent()).split(',').map((text) => Math.floor(Number(text)));
}

test('the next folder starts clean, and the map goes to it through a resize', async ({ app, page }) => {
  await app.start([germany()]);
  await app.settled(1);
  await app.press('Pin to compare');
  await app.press('Zoom out');
  await app.fromMenu('File', 'Open a recipe');
  await app.enter('Location', path.join(app.folder, 'absent.yaml'));
  await expect(page.getByText(/absent\.yaml/)).toBeVisible();

  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/api/scan', async (route) => (await held, route.continue()));
  await openFolder(app, chile());
  await expect(page.getByRole('progressbar', { name: 'Reading' })).toBeVisible();
  await page.setViewportSize({ width: 1200, height: 700 });
  await expect(app.map.locator('canvas').first()).toHaveCSS('height', /^6\d\dpx/);
  release();
  await app.settled(1);
  await expect.poll(() => degreesInView(app)).toEqual([-71, -34]);
  await expect(page.getByText(/absent\.yaml/)).toBeHidden();
  await expect(page.getByRole('button', { name: 'Pin to compare' })).toBeVisible();
});

test('a store that answers late does not take the place of what was opened after it', async ({ app, page }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const store = await startWebStore({ 'late_20240101.tif': degreeTile() }, async () => (await held, false));
  try {
    await app.start([`${store.url}/late_20240101.tif`]);
    await app.notice('Opening http');
    const dropped = page.waitForEvent('requestfailed');
    await app.openLocation('Open a folder', chile());
    await dropped;
    release();
    await app.settled(1);
    await expect(app.rows).toHaveText([/chile/]);
    await expect(page.getByRole('status')).toHaveCount(0);
  } finally {
    store.stop();
  }
});

test('opening something else asks before it stops an export, and shows none of that export', async ({ app, page }) => {
  await page.route('**/api/build', () => undefined);
  await app.start([germany()]);
  await app.settled(1);
  await app.startExport(path.join(app.folder, 'out'));
  await page.keyboard.press('Escape');
  await openFolder(app, chile());
  await app.press('Stop and open');
  await app.press('Discard changes');
  await expect(app.rows).toHaveText([/chile/]);
  await app.press('Export catalog');
  await expect(app.field('Folder or bucket')).not.toHaveValue(/out$/);
});

test('a filter that matches nothing, and a bad destination CRS, are named as the cause', async ({ app, page }) => {
  await app.start([germany()]);
  await app.settled(1);
  await app.tab('Source');
  await app.enter('Extensions', '.jp2');
  await expect(app.problems).toContainText('1 error');
  await expect(page.getByRole('navigation', { name: 'Items' })).toContainText('match the filter: extensions “.jp2”');
  await app.enter('Extensions', '');
  await app.settled(1);
  await expect(page.getByText(/no longer/)).toBeHidden();

  await app.tab('Footprint');
  await app.press('Coordinates');
  await app.enter('Destination CRS', 'EPSG:999999');
  const advice = page.getByRole('navigation', { name: 'Items' }).getByRole('alert');
  await expect(advice).toContainText(/The destination CRS cannot be used.*Destination CRS/);
  await expect(advice).not.toContainText(/source|reproject/i);
});

test('a drive opens on its largest Collection, and a click on another’s footprint goes to it', async ({
  app,
  page,
}) => {
  const folder = folderWith({
    'ESA_WorldCover_10m_2020_v100_N48E009_Map.tif': degreeTile(10, 50),
    'west.tif': degreeTile(8, 50),
    'east.tif': degreeTile(12, 50),
  });
  const others = page.getByRole('group', { name: 'Other Collections' });
  await app.start([folder]);
  await app.settled(2);
  await app.saveAs('drive.yaml');
  await app.start(['drive.yaml']);
  await app.settled(2);
  await expect(others).toHaveText(/worldcover/);
  await app.mapSettled();
  await app.map.click();
  await expect(app.rows).toHaveText([/N48E009/]);
  await expect(others).toHaveText('other');
  await expect(app.problems).not.toHaveText('No problems');
  await openFolder(app, chile());
  await expect(app.figure('cursor')).toBeHidden();
  await expect(others).toBeHidden();
});

test('folders and signed URLs are listed under Recent at the next launch, with no secret', async ({ app, page }) => {
  const store = await startWebStore({ 'signed_20240101.tif': degreeTile() });
  try {
    const folder = chile();
    await app.start([`${store.url}/signed_20240101.tif?sig=hunter2`]);
    await app.settled(1);
    await openFolder(app, folder);
    await expect(app.rows).toHaveText([/chile/]);
    const stored = () => fs.readFileSync(path.join(app.home, 'app', 'preferences.json'), 'utf8');
    await expect.poll(stored).toContain(path.basename(folder));
    expect(stored()).not.toContain('hunter2');

    await app.press('File');
    await expect(page.getByRole('menuitem', { name: /signed_/ })).toContainText(store.url);

    await app.start();
    const recent = page.getByRole('region', { name: 'Recent' }).getByRole('button');
    await expect(recent).toContainText([path.basename(folder), 'signed_20240101.tif']);
    await recent.last().click();
    await expect(app.dialog).toContainText('Its key is not stored');
    await app.press('Cancel');
    await recent.first().click();
    await expect(app.rows).toHaveText([/chile/]);
  } finally {
    store.stop();
  }
});

test('a folder in HRRR’s layout opens as HRRR, with its own dates', async ({ app }) => {
  await app.start([folderWith({ 'hrrr.20240510/conus/hrrr.t12z.wrfsfcf06.grib2.idx': INDEX })]);
  await app.settled(1);
  await app.notice('NOAA HRRR');
  await expect(app.problems).toHaveText('No problems');
  await app.exportTo(path.join(app.folder, 'out'));
  expect(
    walkCatalog(path.join(app.folder, 'out')).items.map(({ id, properties }) => [id, properties.datetime]),
  ).toEqual([['hrrr-conus-sfc-2024-05-10T12-FH6', '2024-05-10T18:00:00Z']]);
});

test('every step and the export fit the window’s minimum size', async ({ app, page }) => {
  const cutOff = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('header button, aside :is(button, input, select), [role=dialog]')]
        .filter((element) => element.getBoundingClientRect().right > innerWidth)
        .map((element) => element.outerHTML.slice(0, 200)),
    );
  await page.setViewportSize({ width: 1024, height: 600 });
  await app.start([
    folderWith({ 'a long name for a folder of scenes/a_20240101.tif': degreeTile() }) +
      '/a long name for a folder of scenes',
  ]);
  await app.settled(1);
  await app.choose('Give the selected Item its own fit');
  for (const step of STEPS) {
    await app.tab(step);
    expect(await cutOff(), step).toEqual([]);
  }
  await expect(page.getByText('Unsaved', { exact: true })).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('button', { name: 'Export catalog' })).toBeInViewport({ ratio: 1 });
});

test('the first Item of a long listing, which is shown ahead, is listed once', async ({ app }) => {
  const tile = degreeTile();
  await app.start([
    folderWith(Object.fromEntries(Array.from({ length: 600 }, (_, i) => [`${i % 6}/t${i}_20240101.tif`, tile]))),
  ]);
  await app.settled(600);
  await expect(app.problems).toHaveText('No problems');
});

test('files that have not been read are not said to have no problems', async ({ app, page }) => {
  await page.route('**/api/scan', () => undefined);
  await app.start([germany()]);
  await expect(app.problems).toHaveText('Reading the files…');
  await app.press('Cancel', page.getByRole('navigation', { name: 'Items' }));
  await expect(app.problems).toContainText('Not all files were checked');
});
