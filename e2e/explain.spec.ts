import path from 'node:path';
import { stacsmith } from '../test/support/cli.ts';
import { folderWith, walkCatalog } from '../test/support/files.ts';
import { LANDSAT_ID, LANDSAT_STEM, smallLandsat } from '../test/support/landsat.ts';
import { expect, test } from './app.ts';

const RECIPE = `version: 1
id: r
collections:
  - id: c
    preset: landsat-c2-l2
    asset_storage: [{ uri: ./data }]
    item: { incomplete: warning, table: { uri: ./scenes.csv } }
`;

test('the card says where each value came from, and what the user supplies outranks the preset', async ({
  app,
  page,
}) => {
  folderWith({ 'recipe.yaml': RECIPE, 'scenes.csv': `id,eo:cloud_cover\n${LANDSAT_ID},42\n` }, app.folder);
  folderWith(smallLandsat(), path.join(app.folder, 'data'));
  await app.start(['recipe.yaml']);
  await app.settled(1);
  const card = page.getByRole('article', { name: 'Item card' });
  const sourceOf = async (field) => {
    await app.tab('Item card');
    const source = card.locator(`[data-property="${field}"] details`);
    await source.locator('summary').click();
    return source;
  };

  const cloud = await sourceOf('eo:cloud_cover');
  await expect(cloud).toContainText('From the table scenes.csv, column “eo:cloud_cover”');
  await expect(cloud).toContainText(`Outranks 1.55, from the sidecar ${LANDSAT_STEM}_MTL.xml`);
  const red = card.getByRole('group', { name: 'Asset red' });
  await red.locator('summary').first().click();
  await expect(red.getByRole('group', { name: 'bands[0].data_type' })).toContainText(/uint8.*Header/);
  await expect(red.getByRole('group', { name: 'title' })).toContainText(/Red.*Preset/);
  expect(await app.seriousFindings()).toEqual([]);

  await app.press('Go to the setting', await sourceOf('gsd'));
  await expect(app.field('Ground sample distance, m')).toBeInViewport();
  await app.press('Dates');
  await app.enter('Time', '2021-01-02T03:04:05Z');
  await page.keyboard.press('Control+S');
  await app.notice('Saved');
  await page.reload();
  await app.settled(1);
  const time = await sourceOf('datetime');
  await expect(time).toContainText('From your recipe.');
  await expect(time).toContainText('Outranks 2020-12-04T19:02:11Z');

  await app.exportTo(path.join(app.folder, 'out'));
  const [{ properties }] = walkCatalog(path.join(app.folder, 'out')).items;
  expect(properties).toMatchObject({ datetime: '2021-01-02T03:04:05Z', 'eo:cloud_cover': 42 });
  const { stdout } = await stacsmith(['explain', 'recipe.yaml', LANDSAT_ID, '--json'], { cwd: app.folder });
  await expect(time).toContainText(JSON.parse(stdout).properties.datetime.outranked[0].source);
});
