// Writes the parts of docs/ that come from the code: the recipe reference, the pictures and the screenshots.

import path from 'node:path';
import { chromium } from 'playwright';
import { App } from '../e2e/app.ts';
import { degreeTile, folderWith, RASTERS, ROOT } from '../test/support/files.ts';
import { enterSandbox } from '../test/support/sandbox.ts';
import { BROWSER_FLAGS, findBrowser } from './browser.mjs';
import { picture } from './docs/pictures.ts';
import { RECIPE_PAGES } from './docs/recipe-reference.ts';

const leave = enterSandbox();
const docs = path.join(ROOT, 'docs');
const tile = path.join(RASTERS, 'modis-h25v03.tif');
const isLand = (x: number, y: number): number =>
  Number(
    Math.hypot(x - 90, y - 78) < 52 + 14 * Math.sin(3 * Math.atan2(y - 78, x - 90)) && Math.hypot(x - 95, y - 80) > 14,
  );
const drawn = degreeTile(10, 50, isLand, { width: 180, height: 150, transform: [0.001, 0, 10, 0, -0.001, 51] });
const island = path.join(folderWith({ 'island.tif': drawn }), 'island.tif');

folderWith(
  {
    ...RECIPE_PAGES,
    'images/shape.svg': await picture(island, [
      ['extent', { shape: 'extent' }],
      ['hull', {}],
      ['outline, with holes', { shape: 'outline', holes: true }],
    ]),
    'images/max-error.svg': await picture(
      tile,
      ['40km', '8km', '1km'].map((error) => [`max error ${error}`, { max_error: error }]),
    ),
    'images/bias.svg': await picture(
      island,
      (['inside', 'balanced', 'cover'] as const).map((bias) => [bias, { bias, shape: 'outline', max_error: '9px' }]),
    ),
    'images/manual.svg': await picture(tile, [
      ['no densification', { fit: 'manual' }],
      ['factor 12', { densification_factor: 12 }],
      ['factor 12, tolerance 0.15', { densification_factor: 12, simplify_tolerance: 0.15 }],
    ]),
  },
  docs,
);

const browser = await chromium.launch({ executablePath: await findBrowser(), args: BROWSER_FLAGS });
const app = new App(await browser.newPage({ viewport: { width: 1360, height: 780 }, reducedMotion: 'reduce' }));
await app.start();
await app.press('Try the sample');
await app.settled(4);
await app.select('chukotka_20240603');
await app.mapSettled();
const shoot = async (name: string): Promise<void> => {
  await app.page.waitForTimeout(1000);
  await app.mapSettled();
  await app.page.screenshot({ path: path.join(docs, 'images', `${name}.png`) });
};
await shoot('app');
await app.press('Pin to compare');
await app.enter('Max error', 25);
await app.command('Switch between light and dark');
await app.page.keyboard.press('e');
await app.page.getByRole('button', { name: 'Copy command' }).scrollIntoViewIfNeeded();
await shoot('tuning');
await app.command('Switch between light and dark');
await app.select('pole_20240604');
await app.tab('Items');
await shoot('describing');
await app.select('baikal_20240601');
await app.tab('Assets');
await app.asset('red').getByRole('button').click();
await shoot('assets');
await app.tab('Items');
await app.press('Point at a value…');
await app.dialog.getByRole('button', { name: /cloud/i }).first().click();
await shoot('pointing');
await app.page.keyboard.press('Escape');
await app.tab('Item card');
await shoot('card');
await app.press('Export catalog');
await app.field('Folder or bucket').fill('catalog');
await app.dialog.getByText('would be added').waitFor();
await shoot('export');
await Promise.all([browser.close(), app.server.stop()]);
leave();
