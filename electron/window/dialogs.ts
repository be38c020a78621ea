import { dialog, ipcMain, type BrowserWindow } from 'electron';
import { PICK_CHANNEL, type PickKind } from '../../shared/desktop.ts';

const RECIPES = [{ name: 'Recipes', extensions: ['yaml', 'yml', 'json'] }];
const CATALOGS = [{ name: 'STAC', extensions: ['json', 'geojson', 'ndjson', 'jsonl', 'parquet'] }];

async function pick(window: BrowserWindow, kind: PickKind, defaultPath?: string): Promise<string | undefined> {
  if (kind === 'save-recipe')
    return (await dialog.showSaveDialog(window, { defaultPath, filters: RECIPES })).filePath || undefined;
  const options: Electron.OpenDialogOptions =
    kind === 'recipe' || kind === 'catalog'
      ? { properties: ['openFile'], filters: kind === 'recipe' ? RECIPES : CATALOGS }
      : { properties: ['openDirectory', 'createDirectory'] };
  return (await dialog.showOpenDialog(window, { ...options, defaultPath })).filePaths[0];
}

export function handleDialogs(window: BrowserWindow): void {
  ipcMain.handle(PICK_CHANNEL, (event, kind: PickKind, start?: string) =>
    event.senderFrame === window.webContents.mainFrame ? pick(window, kind, start) : undefined,
  );
}
