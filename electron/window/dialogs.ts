import { dialog, ipcMain, type BrowserWindow } from 'electron';
import { PICK_CHANNEL, type PickKind } from '../../shared/api/desktop.ts';

const RECIPES = { name: 'Recipes', extensions: ['yaml', 'yml', 'json'] };
/** A kind that is not listed here asks for a folder. */
const FILTERS: Partial<Record<PickKind, Electron.FileFilter>> = {
  recipe: RECIPES,
  'save-recipe': RECIPES,
  catalog: { name: 'STAC', extensions: ['json', 'geojson', 'ndjson', 'jsonl', 'parquet'] },
  module: { name: 'Tasks', extensions: ['ts', 'mts', 'js', 'mjs'] },
  table: { name: 'Tables', extensions: ['csv', 'tsv', 'tab', 'txt', 'xlsx', 'xlsm'] },
  'save-payload': { name: 'Payloads', extensions: ['json'] },
};

async function pick(window: BrowserWindow, kind: PickKind, defaultPath?: string): Promise<string | undefined> {
  const filters = FILTERS[kind] && [FILTERS[kind]];
  if (kind.startsWith('save'))
    return (await dialog.showSaveDialog(window, { defaultPath, filters })).filePath || undefined;
  const options: Electron.OpenDialogOptions = filters
    ? { properties: ['openFile'], filters }
    : { properties: ['openDirectory', 'createDirectory'] };
  return (await dialog.showOpenDialog(window, { ...options, defaultPath })).filePaths[0];
}

export function handleDialogs(window: BrowserWindow): void {
  ipcMain.handle(PICK_CHANNEL, (event, kind: PickKind, start?: string) =>
    event.senderFrame === window.webContents.mainFrame ? pick(window, kind, start) : undefined,
  );
}
