import fs from 'node:fs';
import path from 'node:path';
import { stacsmith } from '../test/support/cli.ts';
import { RASTERS, snapshot, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

const SCENES = ['modis-h25v03', 'antimeridian-utm60', 'north-pole', 'rotated'];

function copyScenes(app) {
  const data = path.join(app.folder, 'data');
  for (const name of SCENES) fs.cpSync(path.join(RASTERS, `${name}.tif`), path.join(data, `${name}.tif`));
  return data;
}

test('what is previewed is exported, and the saved recipe builds the same catalog', async ({ app, page }) => {
  await app.start();
  await app.openLocation('Open a folder', copyScenes(app));
  await app.settled(4);
  await app.select('modis-h25v03');
  await expect(app.figure('Data left out')).toContainText('m²');

  const requests = [];
  page.on('request', (request) => /api.(scan|outline|build)/.test(request.url()) && requests.push(request.url()));
  const dragChanges = async (slider, share, figure) => {
    await app.settled();
    const before = await app.figure(figure).textContent();
    await app.drag(slider, share, () => expect(app.figure(figure), 'during the drag').not.toHaveText(before));
  };
  await dragChanges('Max error', 0.8, 'Vertices');
  await app.choose('Manual');
  await dragChanges('Densification factor', 0.5, 'Vertices');
  await app.choose('By distance');
  await dragChanges('Densification distance', 0.2, 'Vertices');
  await dragChanges('Simplify tolerance', 0.7, 'Worst error');
  await dragChanges('Precision', 0.3, 'Size');
  expect(requests, 'no slider asks the engine for anything').toEqual([]);

  await app.tab('Metadata');
  await app.field('Collection title').fill('Test scenes');
  await app.field('Collection description').fill('Four awkward places.');
  await page.getByRole('combobox', { name: 'Licence' }).fill('cc-by-4.0');
  const [fromApp, fromCommand] = ['from-app', 'from-command'].map((name) => path.join(app.folder, name));
  await app.exportTo(fromApp);
  await app.saveAs('recipe.yaml');

  const { collections, items } = walkCatalog(fromApp);
  expect(collections).toMatchObject([
    { title: 'Test scenes', description: 'Four awkward places.', license: 'CC-BY-4.0' },
  ]);
  expect(items).toHaveLength(4);
  for (const item of items) expect(await app.previewOf(item.id)).toEqual(item);
  expect((await stacsmith(['build', path.join(app.folder, 'recipe.yaml'), '-o', fromCommand])).code).toBe(0);
  expect(snapshot(fromCommand)).toEqual(snapshot(fromApp));

  await app.start();
  await app.press('Open a recipe');
  await app.dialog.getByText('recipe.yaml').click();
  await app.settled(4);
  await app.tab('Footprint');
  await expect(app.field('Precision')).toHaveValue('3');
  for (const item of items) expect(await app.previewOf(item.id)).toEqual(item);
  await app.tab('Metadata');
  await expect(app.field('Collection title')).toHaveValue('Test scenes');
  await app.press('Export catalog');
  await expect(app.field('Folder or bucket')).toHaveValue(fromApp);
});

test('auto-tune meets a vertex budget for every Item, and names the worst', async ({ app, page }) => {
  await app.start([copyScenes(app)]);
  await app.settled(4);
  await app.press('Auto-tune');
  await app.choose('Vertex budget');
  await app.field('Vertices').fill('14');
  await app.press('Find settings');
  await expect(page.getByText(/Every Item is within the budget. The worst is \w+/)).toBeVisible();
  await app.exportTo(path.join(app.folder, 'catalog'));
  for (const { geometry } of walkCatalog(path.join(app.folder, 'catalog')).items) {
    const rings = geometry.type === 'Polygon' ? geometry.coordinates : geometry.coordinates.flat();
    expect(rings.flat().length - rings.length).toBeLessThanOrEqual(14);
  }
});
