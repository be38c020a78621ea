import fs from 'node:fs';
import path from 'node:path';
import { folderWith } from '../test/support/files.ts';
import { startSmallApi } from '../test/support/small-api.ts';
import { catalogOf, item, startServer } from '../test/support/stac-servers.ts';
import { expect, test } from './app.ts';
import { faultyCatalog } from './faulty-catalog.ts';

const rootOf = (ids) => path.join(catalogOf(ids), 'collection.json');

async function publishTo(app, address) {
  await app.press('Publish…');
  await app.field('Address of the API').fill(address);
  await app.press('Publish', app.dialog);
}

test('what is on screen is published with a typed token, and only the address is remembered', async ({ app, page }) => {
  const api = await startServer(({ headers }, usual) =>
    headers.authorization === 'Bearer open-sesame' ? usual() : [401, { detail: `Unknown: ${headers.authorization}` }],
  );
  const { root, read } = faultyCatalog();
  await app.start([root]);
  await app.press('Audit');
  await app.press('Fix 7 of 8');
  await app.press('Publish…');
  await expect(app.dialog).toContainText('unsaved edits to 2 documents');
  await app.field('Address of the API').fill(`${api.url}?key=query-sesame`);
  await page.getByLabel('Token', { exact: true }).fill('wrong-sesame');
  await app.press('Publish', app.dialog);
  await expect(app.dialog).toContainText('Enter a valid token');
  await expect(app.dialog).not.toContainText('sesame');
  await page.getByLabel('Token', { exact: true }).fill('open-sesame');
  await app.press('Publish', app.dialog);
  await expect(app.dialog).toContainText('Items: 3 created');
  await expect(app.dialog).toContainText(/are local files.*open it there/);
  expect(api.itemsOf('north').get('scene').bbox).toEqual([10, 50, 11, 51]);
  expect(read('north/scene').bbox).toEqual([16, 50, 17, 51]);

  await page.reload();
  await app.press('Publish…');
  await expect(app.field('Address of the API')).toHaveValue(api.url);
  await expect(page.getByLabel('Token', { exact: true })).toHaveValue('');
  const stored = fs.readdirSync(app.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const text = stored.map(({ parentPath, name }) => fs.readFileSync(path.join(parentPath, name), 'utf8')).join();
  expect(text).toContain(api.url);
  expect(text).not.toContain('sesame');
  await api.stop();
});

test('pruning names what it would delete, and deletes nothing else', async ({ app, page }) => {
  const api = (await startServer()).hold(['old']);
  await app.start([rootOf(['a'])]);
  await app.press('Publish…');
  await app.field('Address of the API').fill(api.url);
  await page.getByLabel('Delete the Items').check();
  const question = page.getByRole('alertdialog', { name: 'Delete 1 Item from the API?' });
  await app.press('Publish', app.dialog);
  await expect(question).toContainText('c / old');
  expect(await app.seriousFindings()).toEqual([]);
  await app.press('Cancel', question);
  expect(api.writes()).toEqual([]);
  await app.press('Publish', app.dialog);
  await expect(question).toBeVisible();
  api.hold(['newcomer']);
  await app.press('Delete 1 Item and publish');
  await expect(app.dialog).toContainText('1 created, 0 updated, 0 unchanged, 1 deleted');
  expect(api.ids()).toEqual(['a', 'newcomer']);
  await api.stop();
});

test('a run that is stopped, or whose dialog is closed, says what it sent', async ({ app }) => {
  let posts = 0;
  // The first Item's answer does not show that it was stored, and the others get none.
  const api = await startSmallApi(({ method, url }) => method === 'POST' && url.endsWith('/items') && ++posts > 1);
  await app.start([rootOf(['a', 'b', 'c'])]);
  await publishTo(app, api.url);
  await expect.poll(() => posts).toBe(2);
  await app.press('Stop');
  await expect(app.dialog).toContainText(
    /Stopped.*Items: 0 created, 0 updated, 0 unchanged, 0 failed, 2 pending.Collections: 1 created/,
  );
  await app.press('Publish', app.dialog);
  await expect.poll(() => posts).toBe(3);
  await app.press('Close');
  await app.notice(/Stopped.*Items: 0 created, 0 updated, 1 unchanged/);
  await api.stop();
});

test('a table of Items is published to the Collection that the API has', async ({ app }) => {
  const api = (await startServer()).hold([]);
  const rows = ['a', 'b'].map((id) => JSON.stringify({ ...item(id), collection: 'c' }));
  await app.start([path.join(folderWith({ 'items.ndjson': rows.join('\n') }), 'items.ndjson')]);
  await publishTo(app, api.url);
  await expect(app.dialog).toContainText('Items: 2 created');
  expect(api.ids()).toEqual(['a', 'b']);
  await api.stop();
});
