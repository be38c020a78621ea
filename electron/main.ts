import { app, dialog } from 'electron';
import { messageOf } from '../shared/problem.ts';
import { startServer } from './server/server.ts';
import { handleDialogs } from './window/dialogs.ts';
import { setMenu } from './window/menu.ts';
import { openWindow } from './window/window.ts';

async function start(): Promise<void> {
  // An app that is started from the desktop gets the root folder to work in and, on macOS, none of the shell's PATH.
  if (app.isPackaged) process.chdir(app.getPath('home'));
  if (process.platform === 'darwin') process.env.PATH += ':/opt/homebrew/bin:/usr/local/bin';
  const server = await startServer({ location: process.env.STACSMITH_OPEN, port: 0 });
  const window = openWindow(server.url);
  handleDialogs(window);
  setMenu(window);
  app.on('window-all-closed', () => app.quit());
  // Every way of quitting comes here, and only once the window has closed, which unsaved work can prevent.
  app.on('will-quit', (event) => {
    event.preventDefault();
    // Electron would ignore a second quit() that came before this event had returned.
    void server.close().finally(() => app.exit(0));
  });
}

// Without a GPU, Chromium draws WebGL in software only when told to. It calls that unsafe for pages of strangers, and
// the window shows none.
app.commandLine.appendSwitch('enable-unsafe-swiftshader');
// An AppImage needs --no-sandbox where user namespaces are restricted, as on Ubuntu 24.04, and this would undo it.
if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
// Awaiting this at the top level would hang: Electron becomes ready only after the entry module has run.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    dialog.showErrorBox('Stacsmith could not start', messageOf(error));
    app.exit(2);
  });
