import { BrowserWindow, dialog } from 'electron';
import { packageFile } from '../runtime/package-root.ts';

export function openWindow(url: string): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Stacsmith',
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    webPreferences: {
      preload: packageFile('dist', 'node', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.on('will-attach-webview', (event) => event.preventDefault());
  // Electron grants every permission unless a handler says otherwise.
  webContents.session.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  webContents.session.setPermissionCheckHandler(() => false);
  // Where a browser would ask about unsaved changes, Electron just refuses to close.
  webContents.on('will-prevent-unload', (event) => {
    const choice = dialog.showMessageBoxSync(window, {
      message: 'There are unsaved changes.',
      buttons: ['Keep working', 'Discard them'],
      defaultId: 0,
      cancelId: 0,
    });
    if (choice === 1) event.preventDefault();
  });
  // The window would stay blank. The page offers its unsaved work when it starts again.
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') webContents.reload();
  });
  void window.loadURL(url);
  return window;
}
