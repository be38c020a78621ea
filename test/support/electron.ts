import { EventEmitter } from 'node:events';
import { vi } from 'vitest';

/** Emits an event of Electron's, and says whether a listener prevented its default. */
function isPrevented(emitter, name) {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) });
  return prevented;
}

/**
 * Stands in for the module `electron`, with its rules for starting and quitting: switches count only before the app is
 * ready, windows open only after, a page can cancel a quit, and a quit skips `window-all-closed`.
 */
export function standInElectron({ switches = [] } = {}) {
  let [isReady, isQuitting, makeReady, exit] = [false, false];
  const ready = new Promise((resolve) => (makeReady = resolve));
  const exited = new Promise((resolve) => (exit = resolve));
  const [windows, handlers, exposed, ipcRenderer] = [[], new Map(), {}, new EventEmitter()];

  function addSwitch(name) {
    if (isReady) throw new Error(`${name} comes too late`);
    switches.push(name);
  }

  function finishQuitting() {
    if (isPrevented(app, 'will-quit')) isQuitting = false;
    else exit(0);
  }

  const app = Object.assign(new EventEmitter(), {
    isPackaged: false,
    commandLine: { hasSwitch: (name) => switches.includes(name), appendSwitch: addSwitch },
    enableSandbox: () => addSwitch('enable-sandbox'),
    whenReady: () => ready,
    exit,
    quit() {
      if (isQuitting || isPrevented(app, 'before-quit')) return;
      isQuitting = true;
      const open = windows.filter(({ isClosed }) => !isClosed);
      if (open.length === 0) finishQuitting();
      for (const window of open) window.close();
    },
  });

  class BrowserWindow {
    isClosed = false;
    hasUnsavedWork = false;
    webContents = Object.assign(new EventEmitter(), {
      mainFrame: {},
      session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
      setWindowOpenHandler: vi.fn(),
      send: (channel, ...args) => ipcRenderer.emit(channel, {}, ...args),
    });

    constructor(options) {
      if (!isReady) throw new Error('Cannot create BrowserWindow before app is ready');
      this.options = options;
      windows.push(this);
    }

    async loadURL(url) {
      this.url = url;
    }

    close() {
      if (this.hasUnsavedWork && !isPrevented(this.webContents, 'will-prevent-unload')) {
        isQuitting = false;
        return;
      }
      this.isClosed = true;
      if (isQuitting) finishQuitting();
      else if (!app.emit('window-all-closed')) app.quit();
    }
  }

  const electron = {
    app,
    BrowserWindow,
    ipcRenderer,
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    contextBridge: { exposeInMainWorld: (name, api) => (exposed[name] = api) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (electron.menu = menu) },
    dialog: {
      showMessageBoxSync: vi.fn(),
      showOpenDialog: vi.fn(),
      showErrorBox: (title, message) => console.error(title, message),
    },
    becomeReady: () => ((isReady = true), makeReady()),
    switches,
    windows,
    handlers,
    exposed,
    exited,
  };
  return electron;
}
