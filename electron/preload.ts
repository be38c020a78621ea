import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { MENU_CHANNEL, PICK_CHANNEL, type Desktop, type MenuCommand } from '../shared/api/desktop.ts';

const desktop: Desktop<File> = {
  pick: (kind, start) => ipcRenderer.invoke(PICK_CHANNEL, kind, start),
  pathOf: (file) => webUtils.getPathForFile(file),
  onMenu(listener) {
    const forward = (_event: unknown, command: MenuCommand): void => listener(command);
    ipcRenderer.on(MENU_CHANNEL, forward);
    return () => void ipcRenderer.off(MENU_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('desktop', desktop);
