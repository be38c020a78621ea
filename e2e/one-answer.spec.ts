import fs from 'node:fs';
import path from 'node:path';
import { degreeTile, folderWith, RASTERS, readJson, snapshot, walkCatalog } from '../test/support/files.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { expect, test } from './app.ts';

const SCENES = { 'a_20240101.tif': degreeTile(10), 'b_20240102.tif': degreeTile(12), 'c_20240103.tif': degreeTile(14) };

function openRecipe(app, files, collection = {}) {
  const recipe = { id: 'r', collections: [{ id: 'c', asset_storage: [{ uri: 'data' }], ...collection }] };
  folderWith(files, path.join(app.folder, 'data'));
  folderWith({ 'r.json': JSON.stringify(recipe) }, app.folder);
  return app.start(['r.json']);
}

/** Types a change into the selected Item's JSON, and leaves the dialog open. */
async function typeChange(app, change) {
  const item = JSON.parse(await app.field('The Item as JSON').inputValue());
  await app.field('The Item as JSON').fill(JSON.stringify(change(item)));
}

async function startEditing(app, id) {
  await app.select(id);
  await app.tab('Item card');
  await app.press('Edit any field…');
}

test('an edited id, date and geometry are those of the list, the map and the export', async ({ app, page }) => {
  await openRecipe(app, SCENES);
  await app.settled(3);
  await startEditing(app, 'a_20240101');
  for (const id of ['b_20240102', 'C_20240103']) {
    await typeChange(app, (item) => ({ ...item, id }));
    await expect(app.dialog).toContainText('Another Item of this Collection has that id');
    await expect(app.dialog.getByRole('button', { name: 'Keep' })).toBeDisabled();
  }
  const geometry = { type: 'Polygon', coordinates: JSON.parse('[[[10,50],[11,50],[10,51],[10,50]]]') };
  const datetime = '2030-06-01T00:00:00Z';
  await typeChange(app, (item) => ({ ...item, id: 'zulu', geometry, properties: { ...item.properties, datetime } }));
  // Save waits for the check of the new id.
  await page.keyboard.press('Control+S');
  await app.notice('Saved r.json');
  expect(readJson(app.folder, 'r.json').collections[0].item.edits.a_20240101.id).toBe('zulu');
  await expect(app.rows).toHaveText([/^b_/, /^c_/, /^zulu2030-06-01 · edited3\d/]);
  await app.command('Undo');
  await expect(app.rows).toHaveText([/^a_202401012024-01-014/, /^b_/, /^c_/]);
  await app.command('Redo');
  await expect(app.row('zulu')).toBeVisible();
  await page.reload();
  await app.settled(3);

  await app.select('zulu');
  await expect(app.figure('Vertices')).toHaveText('3');
  await expect(page.getByRole('group', { name: 'Time' })).toContainText(/2024-01-02.*2030-06-01/);
  await app.press('Date');
  await expect(app.rows).toHaveText([/^b_/, /^c_/, /^zulu/]);
  await page.getByRole('searchbox').fill('ZUL');
  await expect(app.rows).toHaveText([/^zulu/]);
  const out = path.join(app.folder, 'out');
  await app.exportTo(out);
  expect(walkCatalog(out).items[0]).toMatchObject({ id: 'zulu', geometry, properties: { datetime } });
  expect(readJson(out, 'c', 'collection.json').extent.temporal.interval).toEqual([['2024-01-02T00:00:00Z', datetime]]);
});

test('the list shows a time that the recipe gives, and a recipe’s taken id is a problem', async ({ app }) => {
  const properties = { datetime: '2001-02-03T00:00:00Z' };
  await openRecipe(
    app,
    { 'a.tif': degreeTile(), 'b.tif': degreeTile(12) },
    { item: { properties, edits: { a: { id: 'B' } } } },
  );
  await app.settled(2);
  await expect(app.row('b')).toContainText('2001-02-03');
  await expect(app.problems).toContainText('1 error');
  await app.select('a');
  await app.tab('Item card');
  await app.page.getByRole('button', { name: /Drop its edits/ }).click();
  await expect(app.problems).not.toContainText('error');
});

test('the id of an Item outside the sample is refused too', async ({ app, page }) => {
  const names = Array.from({ length: 201 }, (_, i) => `s${100 + i}_20240101`);
  const store = await startWebStore(Object.fromEntries(names.map((name) => [`${name}.tif`, degreeTile()])));
  try {
    const list = names.map((name) => `${store.url}/${name}.tif`).join('\n');
    const collection = { asset_storage: [{ uri: store.url }], chunk_storage: { uri: 'data', use_existing: true } };
    await openRecipe(app, { 'assets/all/web/0/uris-list.csv': list }, collection);
    await app.settled(200);
    await page.getByRole('searchbox').fill(names[200]);
    await expect(page.getByText('No Item matches.')).toBeVisible();
    await page.getByRole('searchbox').fill('');
    await startEditing(app, names[0]);
    await typeChange(app, (item) => ({ ...item, id: names[200] }));
    await expect(app.dialog).toContainText('Another Item of this Collection has that id');
  } finally {
    store.stop();
  }
});

test('the chunk preview counts the files that make no Item, as the chunk files do', async ({ app, page }) => {
  const others = { 'a_20240101.tif.aux.xml': '<PAMDataset/>', 'notes.txt': 'x', 'roads.gpkg': 'x', 'cloud.laz': 'x' };
  const source = { uri: 'data', chunks: { options: { chunk_length: 3 } } };
  await openRecipe(app, { ...SCENES, ...others }, { asset_storage: [source], chunk_storage: { uri: 'chunks' } });
  await app.tab('Source');
  await expect(page.getByRole('region', { name: 'Matching files' })).toContainText('7 files in 1 split and 3 chunks');
  await app.press('Chunk files');
  await app.press('Write chunk files');
  await expect(page.getByText('Wrote 3 chunks of 7 files.')).toBeVisible();
  const lengths = Object.values(snapshot(path.join(app.folder, 'chunks'))).map((text) => text.split('\n').length);
  expect(lengths).toEqual([3, 3, 1]);
  await app.field('Chunk length').fill('4');
  await expect(page.getByText('Wrote 3 chunks')).toBeHidden();
});

test('auto-tune’s verdict counts an Item with its own fit, and goes when a setting changes', async ({ app, page }) => {
  const tile = fs.readFileSync(path.join(RASTERS, 'modis-h25v03.tif'));
  const overrides = { own_20240101: { max_error: '20km' } };
  await openRecipe(app, { 'own_20240101.tif': tile, 'shared_20240102.tif': tile }, { overrides });
  await app.settled(2);
  await app.tab('Footprint');
  await app.press('Auto-tune');
  await app.press('Find settings');
  const verdict = page.getByText(/the budget\./);
  await expect(verdict).toContainText(/^1 Item is over the budget. The worst is own_20240101.*its own fit/);
  await page.getByRole('checkbox', { name: 'Give the selected Item its own fit' }).uncheck();
  await app.settled();
  await expect(verdict).toBeHidden();
  await app.press('Find settings');
  await expect(verdict).toContainText('Every Item is within the budget.');
  await app.field('Metres').fill('5');
  await expect(verdict).toBeHidden();
});
