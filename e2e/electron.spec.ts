import { _electron as electron } from '@playwright/test';
import { electronBinary, hasDisplay } from '../electron/cli/common/launch.ts';
import { ROOT } from '../test/support/files.ts';
import { App, expect, test } from './app.ts';

test('Electron opens the sample in a window that has no Node and cannot leave the app', async () => {
  // The release workflow names an installer's own program, and then nothing is skipped.
  const packaged = process.env.STACSMITH_PACKAGED;
  test.skip(!packaged && !electronBinary(), 'Electron’s binary is not installed; npm start fetches it');
  test.skip(!packaged && !hasDisplay(), 'there is no display');
  const desktop = await electron.launch(
    packaged ? { executablePath: packaged } : { executablePath: electronBinary(), args: [ROOT] },
  );
  try {
    const page = await desktop.firstWindow();
    const app = new App(page);
    await app.press('Try the sample');
    await app.settled(4);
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
