import { _electron as electron } from '@playwright/test';
import { electronBinary, hasDisplay } from '../electron/cli/common/launch.ts';
import { ROOT } from '../test/support/files.ts';
import { App, expect, test } from './app.ts';

test('Electron draws the sample, undoes from its menu, and has a window that has no Node and cannot leave the app', async () => {
  // The release workflow names an installer's own program. Neither workflow lets the test be skipped.
  const packaged = process.env.STACSMITH_PACKAGED;
  const maySkip = !packaged && !process.env.STACSMITH_NEEDS_ELECTRON;
  test.skip(maySkip && !electronBinary(), 'Electron’s binary is not installed; npm start fetches it');
  test.skip(maySkip && !hasDisplay(), 'there is no display');
  const desktop = await electron.launch(
    packaged ? { executablePath: packaged } : { executablePath: electronBinary(), args: [ROOT] },
  );
  try {
    // Nobody is there to answer the question about unsaved work.
    await desktop.evaluate(({ dialog }) => void (dialog.showMessageBoxSync = () => 1));
    const page = await desktop.firstWindow();
    const app = new App(page);
    await app.press('Try the sample');
    await app.settled(4);
    await app.mapSettled();
    expect(await page.evaluate(() => Boolean(document.createElement('canvas').getContext('webgl2')))).toBe(true);
    await app.tab('Footprint');
    await app.enter('Precision', 5);
    await app.field('Precision').blur();
    await desktop.evaluate(({ Menu }) => {
      const edit = Menu.getApplicationMenu().items.find(({ label }) => label === 'Edit');
      edit.submenu.items.find(({ label }) => label === 'Undo').click();
    });
    await expect(app.field('Precision')).toHaveValue('7');
    const globals = await page.evaluate(() => [
      typeof window.require,
      typeof window.process,
      typeof window.desktop.pick,
    ]);
    expect(globals).toEqual(['undefined', 'undefined', 'function']);
    expect(await page.evaluate(() => window.open(location.href))).toBeNull();
    expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
  } finally {
    await desktop.close();
  }
});
