import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { MENU_CHANNEL, PICK_CHANNEL } from '../shared/api/desktop.ts';
import { until } from '../test/support/cli.ts';
import { standInElectron } from '../test/support/electron.ts';
import { degreeTile, folderWith, ROOT } from '../test/support/files.ts';

const [KEEP_WORKING, DISCARD] = [0, 1];
let electron;

/** Runs the real main.ts, with the real server, until its window has a page. */
async function launch(options) {
  electron = standInElectron(options);
  vi.resetModules();
  vi.doMock('electron', () => electron);
  await import('./main.ts');
  electron.becomeReady();
  const window = await until(() => electron.windows.find(({ url }) => url));
  const { origin, hash } = new URL(window.url);
  const post = (route, body = {}) =>
    fetch(`${origin}/api/${route}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${hash.split('=')[1]}` },
      body: JSON.stringify(body),
    });
  return { window, origin, post };
}

afterEach(async () => {
  vi.unstubAllEnvs();
  if (!electron) return;
  electron.dialog.showMessageBoxSync.mockReturnValue(DISCARD);
  electron.app.quit();
  await electron.exited;
  electron = undefined;
});

test('a sandboxed window opens on the server, at the location that the command line named', async () => {
  const folder = folderWith({});
  vi.stubEnv('STACSMITH_OPEN', folder);
  const { window, origin, post } = await launch();
  expect(electron.switches).toEqual(['enable-unsafe-swiftshader', 'enable-sandbox']);
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(fs.existsSync(window.options.webPreferences.preload)).toBe(true);
  expect(await (await fetch(origin)).text()).toContain('<title>Stacsmith');
  expect(await (await post('session')).json()).toMatchObject({ location: folder });
});

test('--no-sandbox is not overruled', async () => {
  await launch({ switches: ['no-sandbox'] });
  expect(electron.switches).not.toContain('enable-sandbox');
});

test('the Edit menu hands Undo and Redo to the page, and the preload passes them on', async () => {
  const { window } = await launch();
  await import('./preload.ts');
  const heard = [];
  const stop = electron.exposed.desktop.onMenu((command) => heard.push(command));
  const { submenu } = electron.menu.find(({ label }) => label === 'Edit');
  const [undo, redo] = submenu;
  expect([undo.label, undo.accelerator, redo.label]).toEqual(['Undo', 'CmdOrCtrl+Z', 'Redo']);
  // Without these roles, macOS has no keys for the clipboard.
  expect(submenu.map(({ role }) => role)).toEqual(expect.arrayContaining(['cut', 'copy', 'paste', 'selectAll']));
  for (const item of [undo, redo]) item.click();
  stop();
  window.webContents.send(MENU_CHANNEL, 'save');
  expect(heard).toEqual(['undo', 'redo']);
});

test('only the app’s own page gets a native dialog', async () => {
  const { window } = await launch();
  electron.dialog.showOpenDialog.mockResolvedValue({ filePaths: ['/chosen'] });
  const pick = electron.handlers.get(PICK_CHANNEL);
  expect(await pick({ senderFrame: {} }, 'source')).toBeUndefined();
  expect(await pick({ senderFrame: window.webContents.mainFrame }, 'source')).toBe('/chosen');
});

test.each([
  ['Quit', () => electron.app.quit()],
  ['closing the window', () => electron.windows[0].close()],
])('%s asks about unsaved work, and then closes the server, its threads and an export', async (_, leave) => {
  const { window, post } = await launch();
  const folder = folderWith({
    'data/a_20240101.tif': degreeTile(),
    'task.mjs': `import fs from 'node:fs'; import os from 'node:os';
      export default { name: 't', version: '1', process() { fs.writeFileSync(new URL('started', import.meta.url), os.tmpdir()); for (;;); } };`,
  });
  const [data, task, started, out] = ['data', 'task.mjs', 'started', 'out'].map((name) => path.join(folder, name));
  const collections = [{ id: 'c', asset_storage: [{ uri: data }], tasks: [{ name: task }] }];
  const exporting = await post('build', { recipe: { id: 'r', collections, export: { uri: out } }, consent: [task] });
  const threadFolder = await until(() => fs.existsSync(started) && fs.readFileSync(started, 'utf8'));
  const locks = () => fs.readdirSync(folder, { recursive: true }).filter((name) => /\block\b/.test(name));
  expect(locks()).not.toEqual([]);

  window.hasUnsavedWork = true;
  electron.dialog.showMessageBoxSync.mockReturnValueOnce(KEEP_WORKING).mockReturnValueOnce(DISCARD);
  leave();
  expect((await post('session')).status).toBe(200);
  expect([window.isClosed, fs.existsSync(threadFolder)]).toEqual([false, true]);

  leave();
  expect(await electron.exited).toBe(0);
  expect([fs.existsSync(threadFolder), locks()]).toEqual([false, []]);
  await expect(exporting.text()).rejects.toThrow();
  await expect(post('session')).rejects.toThrow();
});

test('the macOS app is signed ad hoc, without the runtime that would refuse that', () => {
  const { mac } = parse(fs.readFileSync(path.join(ROOT, 'electron-builder.yml'), 'utf8'));
  expect(mac).toMatchObject({ identity: '-', hardenedRuntime: false });
});
