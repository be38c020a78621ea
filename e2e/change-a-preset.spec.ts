import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { degreeTile, folderWith, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

const CC_BY = 'https://spdx.org/licenses/CC-BY-4.0.html';
const PRESET = `id: acme
collections:
  - id: acme
    title: Acme scenes
    license: CC-BY-4.0
    license_url: ${CC_BY}
    keywords: [Acme]
    providers: &providers [{ name: Acme }]
    links: [{ rel: about, href: 'https://acme.test/' }]
    item:
      pattern: 'A_{datetime}_{asset}.*'
      footprint_asset: red
      centroid: true
      properties: { mission: one, providers: *providers }
      computed: { 'eo:cloud_cover': '$file("meta").Cloud' }
      links: [{ rel: license, href: '${CC_BY}' }]
      assets:
        - { match: R, key: red, title: Red }
        - { match: G, key: green, title: Green }
        - { match: [R.tif, 'me*'], required: true }
`;
const RECIPE = `id: mine
collections:
  - id: scenes
    preset: ./preset.yaml
    asset_storage: [{ uri: ./data }]
    item:
      edits: { A_20240501: { assets: { red: { description: Hazy } } } }
`;

async function open(app) {
  const folder = folderWith({
    'preset.yaml': PRESET,
    'recipe.yaml': RECIPE,
    'data/A_20240501_R.tif': degreeTile(),
    'data/A_20240501_G.tif': degreeTile(10, 50, (x) => (x < 16 ? 0 : 5)),
    'data/A_20240501_meta.xml': '<Cloud>12.5</Cloud>',
  });
  const file = path.join(folder, 'recipe.yaml');
  const start = async () => (await app.start([file]), app.settled(1));
  await start();
  return {
    /** Saves the recipe and opens it anew. */
    async reopened() {
      await app.press('Save recipe');
      await app.notice('Saved');
      await start();
      return parse(fs.readFileSync(file, 'utf8')).collections[0];
    },
    async exported() {
      await app.exportTo(path.join(app.folder, 'out'));
      const { collections, items } = walkCatalog(path.join(app.folder, 'out'));
      return { collection: collections[0], item: items[0] };
    },
  };
}

test('a preset’s values are cleared, stay cleared, and can be restored', async ({ app, page }) => {
  const recipe = await open(app);
  const licence = page.getByRole('combobox', { name: 'Licence' });
  await app.tab('Metadata');
  for (const [field, text] of [
    [app.field('Collection title'), 'My scenes'],
    [licence, 'CC0-1.0'],
  ]) {
    await field.clear();
    await field.pressSequentially(text);
    await expect(field).toHaveValue(text);
  }
  await licence.blur();
  await expect(app.field('Licence URL')).toHaveValue('');
  await app.enter('Keywords', '');
  await app.press('Remove this provider');
  await app.press('Remove this link');
  expect(await app.seriousFindings()).toEqual([]);
  await app.tab('Items');
  await app.enter('Mission', '');
  await app.press('From the rasters');
  await page.getByRole('checkbox', { name: 'Centroid' }).uncheck();

  expect(await recipe.reopened()).toMatchObject({
    title: 'My scenes',
    clear: ['keywords', 'providers', 'links', 'item.properties.mission', 'item.centroid'],
  });
  const cleared = await recipe.exported();
  expect(cleared.collection).toMatchObject({ title: 'My scenes', license: 'CC0-1.0' });
  expect(JSON.stringify(cleared)).not.toMatch(/CC-BY|acme|keywords|providers|mission|centroid/i);

  await app.tab('Metadata');
  await app.press('Use the preset’s license');
  await expect(app.field('Licence URL')).toHaveValue(CC_BY);
  await app.press('Restore providers');
  await app.press('Restore item.centroid');
  const { collection, item } = await recipe.exported();
  expect(collection.links).toContainEqual({ rel: 'license', href: CC_BY });
  expect(item.properties).toMatchObject({ providers: [{ name: 'Acme' }], 'proj:centroid': { lon: 10.5, lat: 50.5 } });
});

test('references follow a renamed asset, and one that is left out is not missed', async ({ app, page }) => {
  const recipe = await open(app);
  const rename = async (from, to) => {
    await app.asset(from).getByRole('button').first().click();
    await app.press('More');
    await app.enter('Key', to);
    await expect(app.asset(to)).toBeVisible();
  };
  await app.tab('Assets');
  await rename('meta', 'record');
  await rename('red', 'b4');
  await app.press('Undo');
  await expect(app.asset('red')).toContainText('Footprint');
  await app.press('Redo');
  await expect(app.asset('b4')).toContainText('Footprint');
  expect((await recipe.reopened()).item).toEqual({
    edits: { A_20240501: { assets: { b4: { description: 'Hazy' } } } },
    assets: [
      { keys: 'meta', key: 'record' },
      { keys: 'red', key: 'b4' },
    ],
  });
  await expect(app.problems).toContainText('No problems');
  expect((await recipe.exported()).item).toMatchObject({
    bbox: [10, 50, 11, 51],
    properties: { 'eo:cloud_cover': 12.5 },
    assets: { b4: { title: 'Red', description: 'Hazy' } },
  });

  await app.tab('Assets');
  await app.asset('b4').getByRole('button').click();
  await app.press('Leave out');
  await expect(app.asset('green')).toContainText('Footprint');
  await app.press('Required');
  await expect(page.getByRole('checkbox', { name: 'R.tif' })).toBeHidden();
  await expect(app.problems).toContainText('No problems');
  const { item } = await recipe.exported();
  expect([Object.keys(item.assets), item.bbox]).toEqual([
    ['green', 'record'],
    [10.5, 50, 11, 51],
  ]);
  await app.asset('green').getByRole('button').click();
  await app.press('More');
  await app.enter('Key', 'b4');
  await expect(app.problems).toContainText('An asset that is left out has this key');
  await app.field('Key').press('Escape');
  await app.press('Bring back');
  await expect(app.asset('b4')).toContainText('Footprint');
});

test('no stand-in, impossible nodata or unused URL passes for a value, and classes keep their words', async ({
  app,
  page,
}) => {
  const recipe = await open(app);
  await app.tab('Assets');
  await app.asset('green').getByRole('button').click();
  await app.enter('Title', '');
  await expect(app.asset('green').locator('b')).toHaveText('green');
  await app.enter('Nodata', '-9999');
  await expect(app.asset('green')).toContainText('uint8 holds whole numbers from 0 to 255');
  await app.field('Nodata').press('Escape');
  await page.getByRole('combobox', { name: 'Common name' }).selectOption('green');
  await app.press('Classes');
  for (const [at, words] of ['Forêt', 'Foret', '森林'].entries()) {
    await app.press('Add a class');
    await app.enter(`Name of class ${at + 1}`, words);
  }
  await app.enter('Value of class 3', '300');
  await expect(app.problems).toContainText('uint8 holds whole numbers from 0 to 255');
  await app.field('Value of class 3').press('Escape');
  await app.press('Add a class');
  await app.tab('Items');
  await app.press('Lookups');
  await app.press('Add a lookup in XML, JSON or a tag');
  await app.enter('Property', 'haze');
  await app.enter('XPath, JSON path or tag', '/Cloud');
  await app.press('Add a lookup in XML, JSON or a tag');
  await expect(app.field('Property').last()).toHaveValue('');
  await app.tab('Metadata');
  await app.press('Add a provider');
  await app.press('Add a link');
  await app.field('Link URL').last().fill('www.mine.test');
  await app.field('Link URL').last().press('Enter');
  await expect(app.problems).toContainText('Start a web address with https://');
  await app.field('Link URL').last().fill('https://mine.test/');
  await app.field('Link URL').last().press('Enter');
  await app.press('Add a link');

  const { collection, item } = await recipe.exported();
  expect(collection.providers).toEqual([{ name: 'Acme' }]);
  expect(collection.links.filter(({ rel }) => rel === 'about').map(({ href }) => href)).toEqual([
    'https://acme.test/',
    'https://mine.test/',
  ]);
  expect(item.properties.haze).toBe(12.5);
  expect(item.assets.green).not.toHaveProperty('title');
  expect(item.assets.green).toMatchObject({
    bands: [{ nodata: 0, 'eo:common_name': 'green' }],
    'classification:classes': [
      { name: 'foret', title: 'Forêt' },
      { name: 'foret_2', title: 'Foret' },
      { name: 'class_3', title: '森林' },
    ],
  });

  await app.tab('Assets');
  await app.press('Restore');
  await expect(app.field('Title')).toHaveValue('Green');
  await app.press('Export catalog');
  await app.press('Links, layout and queue');
  await app.enter('Public base URL of assets', 'https://cdn.test/data');
  await page.getByRole('checkbox', { name: 'Copy assets beside their Items' }).check();
  await expect(app.dialog.getByRole('alert')).toContainText('is not used, since assets are copied');
});
