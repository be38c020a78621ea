import fs from 'node:fs';
import path from 'node:path';
import { buildWith } from '../test/support/cli.ts';
import { degreeTile, folderWith, readJson, walkCatalog } from '../test/support/files.ts';
import { startSmallApi } from '../test/support/small-api.ts';
import { expect, test } from './app.ts';

test('an audit finds footprints that claim empty ground', async ({ app, page }) => {
  const tile = degreeTile(10, 50, (x) => Number(x < 12));
  const { out } = await buildWith({ 'a_20240101.tif': tile }, { license: 'MIT', footprint: { shape: 'extent' } });
  // As from a provider, whose Items do not say that the whole grid is meant.
  const [file] = walkCatalog(out).files;
  const item = readJson(file);
  delete item.properties['stacsmith:footprint'];
  fs.writeFileSync(file, JSON.stringify(item));
  await app.start();
  await app.openLocation('Open a catalog', path.join(out, 'catalog.json'));
  await app.rows.filter({ hasText: 'a_20240101' }).click();
  await app.tab('Update');
  await app.press('Audit against the files');
  await expect(page.getByText(/1 Item: \d findings?/)).toBeVisible();
  await expect(app.problems).toContainText(/empty/);
});

test('an export goes on to a STAC API', async ({ app }) => {
  const api = await startSmallApi();
  await app.start([folderWith({ 'a_20240101.tif': degreeTile() })]);
  await app.settled(1);
  await app.startExport(path.join(app.folder, 'out'));
  await app.press('Publish to a STAC API');
  await app.field('Address of the API').fill(api.url);
  await app.dialog.getByLabel('Token', { exact: true }).fill('typed');
  await app.press('Compare');
  await expect(app.dialog).toContainText('nothing was changed');
  expect(api.held.size).toBe(0);
  await app.press('Publish');
  await expect.poll(() => api.held.size).toBe(2);
  await expect(app.dialog).toContainText('Items: 1 created');
  expect(new Set(api.requests.map(({ authorization }) => authorization))).toEqual(new Set(['Bearer typed']));
  await api.stop();
});
