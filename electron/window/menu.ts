import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { MENU_CHANNEL, type MenuCommand } from '../../shared/api/desktop.ts';

export function setMenu(window: BrowserWindow): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, keys: string, command: MenuCommand): MenuItemConstructorOptions => ({
    label,
    accelerator: `CmdOrCtrl+${keys}`,
    click: () => window.webContents.send(MENU_CHANNEL, command),
  });
  const file: MenuItemConstructorOptions[] = [
    item('Open Folder…', 'O', 'open-folder'),
    item('Open Recipe…', 'Shift+O', 'open-recipe'),
    item('Open Catalog…', 'Alt+O', 'open-catalog'),
    { type: 'separator' },
    item('Save', 'S', 'save'),
    item('Save Recipe As…', 'Shift+S', 'save-as'),
    item('Export Catalog…', 'E', 'export'),
    { type: 'separator' },
    { role: isMac ? 'close' : 'quit' },
  ];
  // The roles undo and redo know only text. Electron gives the menu just the keys that the page has left unhandled, so a
  // key that the page or a field has undone with does not undo again here.
  const edit: MenuItemConstructorOptions[] = [
    item('Undo', 'Z', 'undo'),
    item('Redo', process.platform === 'win32' ? 'Y' : 'Shift+Z', 'redo'),
    { type: 'separator' },
    { role: 'cut' },
    { role: 'copy' },
    { role: 'paste' },
    { role: 'delete' },
    { type: 'separator' },
    { role: 'selectAll' },
  ];
  const menus: MenuItemConstructorOptions[] = [
    { label: 'File', submenu: file },
    { label: 'Edit', submenu: edit },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus] : menus));
}
