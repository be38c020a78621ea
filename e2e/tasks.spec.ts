import path from 'node:path';
import { degreeTile, folderWith, readJson, ROOT, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

test('tasks are added, ordered and previewed, then saved as a payload whose matchers are edited', async ({
  app,
  page,
}) => {
  await app.start([folderWith({ 'a_20240101.tif': degreeTile(), 'b_20240101.tif': degreeTile(12) })]);
  await app.settled(2);
  await page.getByLabel('Give the selected Item its own fit').check();
  await app.choose('Manual');
  await app.enter('Densification factor', 3);
  await app.tab('Tasks');
  for (const name of ['add-raster', 'thumbnail']) await app.fromMenu('Add a task', name);
  await app.enter('key', 'small');
  await app.press('Run thumbnail earlier');
  await expect(page.getByTestId('changes')).toContainText(/\+ +"statistics"[^]*\+ +"small"/);
  await app.press('Save as a payload…');
  await app.enter('File name', 'p.json');
  await app.notice('p.json');
  // Four corners, with two more points on each side for the Item that has its own fit, and the closing point.
  expect(readJson(app.folder, 'p.json').features.map(({ geometry }) => geometry.coordinates[0].length)).toEqual([
    13, 5,
  ]);

  await app.start(['p.json']);
  await app.field('Pattern 1').fill("$[?(@.id =~ '^b')]");
  await app.field('Collection 1').fill('bees');
  await app.press('Add a matcher');
  await app.field('Collection 2').fill('others');
  await app.press('Upload');
  await app.field('Path template').fill('s3://bucket/${year}');
  await expect(page.getByRole('region', { name: 'Where each Item goes' })).toContainText(
    /a_20240101 → others.*b_20240101 → bees.*data → s3:..bucket.2024.a_20240101.tif/,
  );
  await expect(page.getByTestId('changes')).toContainText('"small"');
  await app.press('Save payload');
  await app.notice('Saved the payload');
  const [{ tasks, collection_matchers: matchers }] = readJson(app.folder, 'p.json').process;
  expect(Object.entries(tasks)).toEqual([
    ['thumbnail', { key: 'small' }],
    ['add-raster', {}],
  ]);
  expect(matchers.map(({ collection_name: name }) => name)).toEqual(['bees', 'others']);
});

test('a recipe’s own module runs only once it is allowed', async ({ app }) => {
  const collection = {
    id: 'c',
    asset_storage: [{ uri: 'data' }],
    item: { made_by_tasks: true },
    tasks: [{ name: path.join(ROOT, 'examples', 'soundings.ts') }],
  };
  folderWith(
    { 'data/a_20240101.xyz': '1,2,3\n4,5,6', 'r.json': JSON.stringify({ id: 'r', collections: [collection] }) },
    app.folder,
  );
  await app.start(['r.json']);
  await expect(app.page.getByText('This recipe runs the code in')).toBeVisible();
  await expect(app.rows).toHaveCount(0);
  await app.press('Allow it to run');
  await expect(app.rows).toHaveText([/a_20240101/]);
  await app.exportTo(path.join(app.folder, 'out'));
  expect(walkCatalog(path.join(app.folder, 'out')).items[0].bbox).toEqual([1, 2, 4, 5]);
});
