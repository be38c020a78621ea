import path from 'node:path';
import { freePort, startS3 } from '../test/support/emulators.ts';
import { degreeTile, folderWith, snapshot, walkCatalog } from '../test/support/files.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { expect, test } from './app.ts';

test('a bucket is browsed, opened and exported to, after a wrong endpoint is explained', async ({ app }) => {
  const bucket = await startS3();
  try {
    await bucket.put('scenes/a_20240101.tif', degreeTile());
    await app.start([], { AWS_ENDPOINT_URL: `http://127.0.0.1:${await freePort()}` });
    await app.press('Open a bucket');
    await app.field('Location').fill('s3://bucket');
    await expect(app.dialog.getByRole('alert')).toContainText('s3://bucket/ cannot be reached');
    await app.enter('Endpoint', bucket.store.endpoint);
    await app.press('scenes');
    await expect(app.dialog).toContainText('a_20240101.tif');
    await app.press('Open', app.dialog);
    await app.settled(1);
    await app.press('Export catalog');
    await app.field('Folder or bucket').fill('s3://bucket/catalog');
    await app.enter('Endpoint', bucket.store.endpoint);
    await app.press('Export', app.dialog);
    await app.press('Done');
    expect(JSON.parse(await bucket.get('catalog/scenes/a_20240101/a_20240101.json'))).toEqual(
      await app.previewOf('a_20240101'),
    );
  } finally {
    await bucket.stop();
  }
});

test('the chunk form previews as you type, and writes what it shows', async ({ app, page }) => {
  const names = ['2023/a_red', '2023/a_nir', '2024/b_red', '2024/c_red', '2024/d_red'];
  await app.start([folderWith(Object.fromEntries(names.map((name) => [`${name}.tif`, degreeTile()])))]);
  await app.press('One Item for each file');
  await app.tab('Source');
  const preview = page.getByRole('region', { name: 'Matching files' });
  await expect(preview).toContainText('5 files in 1 split and 1 chunk');
  await app.field('Name matches').fill('(');
  await expect(page.getByText('It is not a valid regular expression.', { exact: true })).toBeVisible();
  await app.field('Name matches').fill('red');
  await app.field('Chunk length').fill('2');
  await app.press('Add a split');
  await expect(preview).toContainText('4 files in 2 splits and 3 chunks');
  await app.settled(4);
  await app.press('Chunk files');
  await app.openLocation('Choose a place…', path.join(app.folder, 'chunks'));
  await app.press('Write chunk files');
  await expect(page.getByText('Wrote 3 chunks of 4 files.')).toBeVisible();
  expect(Object.values(snapshot(path.join(app.folder, 'chunks'))).map((text) => text.split('\n').length)).toEqual([
    1, 2, 1,
  ]);
});

test('an export of more than the sample shows its chunks, and is cancelled, resumed and retried', async ({ app }) => {
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`s${i}_20240101.tif`, degreeTile(i / 3)]));
  let gate;
  const store = await startWebStore(files, ({ url }) => (/^\/s2\d\d_20240101.tif$/.test(url) ? gate : undefined));
  try {
    const urls = Object.keys(files).map((name) => `${store.url}/${name}`);
    const collection = {
      id: 'c',
      asset_storage: [{ uri: store.url }],
      chunk_storage: { uri: '.', use_existing: true },
    };
    const chunks = {
      'assets/all/web/0/uris-list.csv': urls.slice(0, 150).join('\n'),
      'assets/all/web/1/uris-list.csv': urls.slice(150).join('\n'),
    };
    folderWith({ ...chunks, 'r.json': JSON.stringify({ id: 'r', collections: [collection] }) }, app.folder);
    files['s5_20240101.tif'] = Buffer.from('II*\0 broken');
    await app.start(['r.json']);
    await app.settled(200);
    await expect(app.page.getByText('A sample, for tuning.')).toBeVisible();
    await expect(app.figure('Data left out')).toContainText('m²');

    let open;
    gate = new Promise((resolve) => (open = resolve));
    const output = path.join(app.folder, 'catalog');
    await app.startExport(output);
    await expect(app.dialog).toContainText(/web\/0.*\d+ \/ 150/);
    await expect(app.dialog).toContainText('a second');
    await app.press('Cancel', app.dialog);
    open();
    await app.press('Resume', app.dialog);
    await expect(app.dialog).toContainText(/299 Items.*1 error/);
    await expect(app.dialog).toContainText('s5_20240101.tif');
    files['s5_20240101.tif'] = degreeTile();
    await app.press('Retry failed');
    await expect(app.dialog).toContainText('300 Items: 1 written, 299 needed no reading.');
    expect(walkCatalog(output).items).toHaveLength(300);
  } finally {
    store.stop();
  }
});
