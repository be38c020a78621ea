import { degreeTile, folderWith } from '../test/support/files.ts';
import { expect, test } from './app.ts';

test('the desktop’s Undo and Redo change a focused field’s text, or else the recipe, one step at a time', async ({
  app,
  page,
}) => {
  // Like Electron, this gives the menu a key only where the page has not handled it.
  await page.addInitScript(() => {
    window.desktop = {
      pick: async () => undefined,
      onMenu(listener) {
        window.menu = listener;
        addEventListener('keydown', (event) => {
          if (event.ctrlKey && event.key === 'Z' && !event.defaultPrevented) listener('undo');
        });
      },
    };
  });
  const menu = (command) => page.evaluate((name) => window.menu(name), command);
  await app.start([folderWith({ 'a_20240101.tif': degreeTile() })]);
  await app.settled(1);
  const [precision, find] = [app.field('Precision'), page.locator('#find')];
  for (const digits of [5, 4, 3]) await app.enter('Precision', digits);

  await find.pressSequentially('a_');
  await menu('undo');
  await expect(find).toHaveValue('');
  await menu('redo');
  await expect(find).toHaveValue('a_');
  await expect(precision).toHaveValue('3');

  await find.blur();
  await page.keyboard.press('Control+Z');
  await expect(precision).toHaveValue('4');
  await menu('undo');
  await expect(precision).toHaveValue('5');
  await menu('redo');

  await menu('export');
  await expect(app.dialog).toBeVisible();
  await app.dialog.getByRole('button').first().focus();
  await menu('undo');
  await page.keyboard.press('Escape');
  await expect(app.dialog).toBeHidden();
  await expect(precision).toHaveValue('4');
});
