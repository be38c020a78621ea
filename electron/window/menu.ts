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
  const menus: MenuItemConstructorOptions[] = [
    { label: 'File', submenu: file },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus] : menus));
}
