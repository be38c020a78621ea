import type { MenuCommand } from '../../shared/desktop.ts';
import { desktop } from '../engine/desktop.ts';
import { session } from '../engine/session.ts';
import { showExport } from '../export/store.ts';
import { showHrrrDialog } from '../grib/HrrrDialog.tsx';
import { pickLocation } from '../locations/pick.ts';
import { hasUnsavedWork, open, openSample, save, saveAs } from '../recipe/actions.ts';
import { attempt } from './Notice.tsx';

export type Command = MenuCommand | 'open-bucket' | 'open-hrrr' | 'open-sample';

const COMMANDS: Record<Command, () => Promise<void>> = {
  'open-folder': async () => open(await pickLocation('source')),
  'open-bucket': async () => open(await pickLocation('bucket')),
  'open-recipe': async () => open(await pickLocation('recipe')),
  'open-catalog': async () => open(await pickLocation('catalog')),
  'open-hrrr': showHrrrDialog,
  'open-sample': openSample,
  save,
  'save-as': saveAs,
  export: showExport,
};

/** With Ctrl or Cmd. In Electron the menu has these keys. */
const KEYS: Record<string, [plain: Command, shifted?: Command] | undefined> = {
  o: ['open-folder', 'open-recipe'],
  s: ['save', 'save-as'],
  e: ['export'],
};

export function perform(command: Command): void {
  // A field that applies its value on leaving must do so before the recipe is used.
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
  attempt(COMMANDS[command]);
}

export function listenForCommands(): void {
  addEventListener('beforeunload', (event) => {
    if (hasUnsavedWork()) event.preventDefault();
  });
  if (desktop) return void desktop.onMenu(perform);
  addEventListener('keydown', (event) => {
    const command = (event.ctrlKey || event.metaKey) && KEYS[event.key.toLowerCase()]?.[Number(event.shiftKey)];
    if (!command) return;
    event.preventDefault();
    perform(command);
  });
}

export function openStartingLocation(): void {
  attempt(async () => {
    const { location } = await session;
    if (location) await open({ uri: location });
  });
}
