import path from 'node:path';
import { stacsmith } from '../test/support/cli.ts';
import { folderWith, walkCatalog } from '../test/support/files.ts';
import { INDEX, MESSAGES, STARTS } from '../test/support/grib.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { expect, test } from './app.ts';

const FILE = Buffer.concat(MESSAGES);

test('a layer is found, drawn from its own bytes with no GDAL installed, and its address copied', async ({
  app,
  page,
}) => {
  const store = await startWebStore({ 'a.grib2': FILE, 'a.grib2.idx': Buffer.from(INDEX) });
  try {
    await app.start([`${store.url}/a.grib2`], { PATH: app.folder });
    await expect(app.figure('Data left out')).toContainText('m²');
    await app.tab('Layers');
    const [layers, scale] = [
      page.getByRole('listbox', { name: 'Layers' }).getByRole('option'),
      page.getByRole('region', { name: 'Colour scale' }),
    ];
    await layers.first().click();
    await expect(scale).toContainText(/Temperature, 2 m above ground.*0 K.*199 K/);
    await page.getByRole('searchbox', { name: 'Find a layer' }).fill('850 v-comp');
    await expect(layers).toHaveText([/VGRD/]);
    await expect(layers).toContainText(`Bytes ${STARTS[1]}–${STARTS[2] - 1}`);
    store.requests.length = 0;
    await layers.click();
    await expect(scale).toContainText('3 m/s');
    expect(store.requests.map(({ headers }) => headers.range)).toEqual([
      'bytes=0-0',
      `bytes=${STARTS[1]}-${STARTS[2] - 1}`,
    ]);
    await page.context().grantPermissions(['clipboard-read']);
    await app.press('Copy vrt://');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
      `vrt:///vsicurl/${store.url}/a.grib2?bands=3`,
    );
  } finally {
    store.stop();
  }
});

test('the HRRR preset ends in a recipe that the command line builds', async ({ app, page }) => {
  const mirror = folderWith({ 'hrrr.20240510/alaska/hrrr.t12z.wrfprsf06.ak.grib2.idx': INDEX });
  await app.start();
  await app.press('NOAA HRRR');
  await app.field('Mirror').fill(mirror);
  await page.getByLabel('Region').selectOption('alaska');
  await page.getByLabel('Product').selectOption('prs');
  for (const day of ['First day', 'Last day']) await app.field(day).fill('2024-05-10');
  await app.field('Cycles, UTC').fill('13');
  await expect(app.dialog).toContainText('no cycle at hour 13');
  await app.field('Cycles, UTC').fill('12');
  await app.field('Forecast hours').fill('5-6');
  await expect(app.dialog).toContainText('2 files');
  await app.press('Open', app.dialog);
  await app.settled(1);
  await app.problems.getByText('1 warning').click();
  await expect(app.problems).toContainText('wrfprsf05');
  await app.saveAs('hrrr.yaml');
  await stacsmith(['build', 'hrrr.yaml', '-o', 'out'], { cwd: app.folder });
  expect(walkCatalog(path.join(app.folder, 'out')).items).toEqual([
    await app.previewOf('hrrr-alaska-prs-2024-05-10T12-FH6'),
  ]);
});
