import fs from 'node:fs';
import path from 'node:path';
import { buildWith } from '../test/support/cli.ts';
import { degreeTile, folderWith, snapshot } from '../test/support/files.ts';
import { expect, test } from './app.ts';

const TILES = { 'a_20240101.tif': degreeTile(0), 'b_20240601.tif': degreeTile(10), 'c_20241231.tif': degreeTile(20) };

test('Items are filtered by name, time and area, also by keyboard', async ({ app, page }) => {
  await app.start([folderWith(TILES)]);
  await app.mapSettled();
  await page.keyboard.press('/');
  await page.keyboard.type('B_');
  await expect(app.rows).toHaveText([/b_/]);
  await page.keyboard.press('Escape');
  await page.getByRole('slider', { name: 'Time, from' }).press('ArrowRight');
  await expect(app.rows).toHaveText([/b_/, /c_/]);
  await app.press('By time');
  const { x, y, width, height } = await app.map.boundingBox();
  await page.keyboard.down('Shift');
  await page.mouse.move(x + 5, y + 0.2 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.7 * width, y + 0.7 * height, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await expect(app.rows).toHaveText([/a_/, /b_/]);
});

test('a drag is one step to undo, and unsaved work outlives a crash', async ({ app, page }) => {
  await app.start([folderWith(TILES)]);
  await app.settled(3);
  await app.enter('Precision', 5);
  await app.drag('Precision', 0.1);
  await page.keyboard.press('Control+Z');
  await expect(app.field('Precision')).toHaveValue('5');
  await app.command('Undo');
  await expect(app.field('Precision')).toHaveValue('7');
  await app.press('Redo');
  await expect.poll(() => Object.values(snapshot(app.home)).join()).toContain('"precision":5');

  await page.route('**/api/**', (route) => route.abort());
  await expect(page.getByRole('alert')).toContainText('The engine does not answer');
  await page.unroute('**/api/**');
  await expect(page.getByRole('alert')).toBeHidden();

  await app.start();
  await app.press('Recover');
  await app.settled(3);
  await expect(app.field('Precision')).toHaveValue('5');
  await app.saveAs('kept.yaml');
  await expect.poll(() => Object.keys(snapshot(app.home))).toEqual(['app/preferences.json']);
  await app.start();
  await page.getByRole('region', { name: 'Recent' }).getByText('kept.yaml').click();
  await app.settled(3);
});

for (const colorScheme of ['light', 'dark']) {
  test(`no screen has a serious accessibility finding, in the ${colorScheme} theme`, async ({ app, page }) => {
    const findings = new Set();
    const look = async () => (await app.seriousFindings()).forEach((finding) => findings.add(finding));
    const lookAndClose = async (show) => {
      await show();
      await expect(app.dialog).toBeVisible();
      await look();
      await page.keyboard.press('Escape');
      await expect(app.dialog).toBeHidden();
    };
    const { folder } = await buildWith({ ...TILES, 'empty.tif': '' });
    await page.emulateMedia({ colorScheme });
    await app.start();
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
    await look();
    for (const opener of ['Open a folder', 'NOAA HRRR']) await lookAndClose(() => app.press(opener));
    await app.openLocation('Open a recipe', path.join(folder, 'recipe.json'));
    await app.settled(3);
    await app.problems.getByText('1 error').click();
    await app.problems.getByRole('region', { name: /empty/ }).getByRole('button').last().click();
    await expect(page.getByRole('tab', { name: 'Source' })).toBeVisible();
    for (const name of ['Source', 'Items', 'Footprint', 'Metadata', 'Tasks', 'JSON']) await app.tab(name).then(look);
    for (const keys of ['Control+E', 'Control+K', '?']) await lookAndClose(() => page.keyboard.press(keys));
    await lookAndClose(() => app.press('View'));
    await app.start([path.join(folder, 'out', 'catalog.json')]);
    for (const name of ['Fields', 'Update', 'JSON']) await app.tab(name).then(look);
    expect([...findings]).toEqual([]);
  });
}

test('markup in a catalog is shown as text', async ({ app, page }) => {
  const markup = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>[a](javascript:window.ran=1)';
  const item = {
    type: 'Feature',
    stac_version: '1.1.0',
    id: markup,
    geometry: null,
    properties: { title: markup, description: markup, datetime: markup },
    links: [],
    assets: {},
  };
  await app.start([path.join(folderWith({ 'i.json': JSON.stringify(item) }), 'i.json')]);
  await expect(app.rows).toContainText(markup);
  await expect(app.field('Description')).toHaveValue(markup);
  await app.problems.getByText('1 error').click();
  expect([await page.locator('img[src=x]').count(), await page.evaluate(() => window.ran)]).toEqual([0, undefined]);
});

test('an export asks before it removes what a source no longer has', async ({ app, page }) => {
  const { folder, out } = await buildWith(TILES, {}, { more: { export: { copy_assets: true } } });
  await app.start([path.join(folder, 'recipe.json')]);
  await app.settled(3);
  fs.rmSync(path.join(folder, 'data', 'a_20240101.tif'));
  await app.startExport(out);
  await app.press('Delete the last copies…');
  await expect(app.dialog).toContainText('Delete 1 last copy?');
  await app.press('Delete them');
  await expect(app.dialog).toContainText('1 old file removed');
  await app.press('Done');

  const before = snapshot(out);
  fs.rmSync(path.join(folder, 'data'), { recursive: true });
  await app.startExport(out);
  await expect(page.getByRole('button', { name: 'Keep them' })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(app.dialog).toContainText('nothing is removed');
  expect(snapshot(out)).toEqual(before);
  await app.press('Export', app.dialog);
  await app.press('Remove them');
  await expect(app.dialog).toContainText('0 Items');
  expect(Object.keys(snapshot(out))).toEqual(['catalog.json']);
});
