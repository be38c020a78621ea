import { spotlight } from '@mantine/spotlight';
import { create } from 'zustand';
import type { MenuCommand } from '../../shared/api/desktop.ts';
import { desktop } from '../engine/desktop.ts';
import { showPublishDialog } from '../features/export/PublishDialog.tsx';
import { showExport } from '../features/export/store.ts';
import { showHrrrDialog } from '../features/grib/HrrrDialog.tsx';
import { auditCatalog } from '../state/audit.ts';
import { flyToWorstError, limitToView, showAll, toggleGlobe } from '../state/camera.ts';
import { copyCommand, copyForStactools } from '../state/copy.ts';
import { isTyping, travel } from '../state/history.ts';
import { attempt } from '../state/notice.ts';
import { open, openSample, save, saveAs } from '../state/open-and-save.ts';
import { hasUnsavedWork } from '../state/opening.ts';
import { pickLocation } from '../state/pick.ts';
import { prefer, useIsDark } from '../state/preferences.ts';
import { useRecipe } from '../state/recipe.ts';
import { mayGoOn } from '../state/refused-text.ts';
import { useFilter } from '../state/rows.ts';
import { startingPlace } from '../state/starting-place.ts';
import { applyTypedTexts } from '../ui/typed-text.ts';
import { goToStep, STEPS } from './steps.ts';

/** `Mod` is Ctrl or Cmd. One that `needs` something is offered only when that is open. */
export interface Command {
  label: string;
  keys?: string;
  needs?: 'anything' | 'recipe' | 'catalog';
  run(): unknown;
}

export const useShowsShortcuts = create(() => false);

export const COMMANDS = {
  'open-folder': { label: 'Open a folder…', keys: 'Mod+O', run: async () => open(await pickLocation('source')) },
  'open-bucket': { label: 'Open a bucket…', run: async () => open(await pickLocation('bucket')) },
  'open-recipe': { label: 'Open a recipe…', keys: 'Mod+Shift+O', run: async () => open(await pickLocation('recipe')) },
  'open-catalog': { label: 'Open a catalog or payload…', run: async () => open(await pickLocation('catalog')) },
  'open-hrrr': { label: 'Open NOAA HRRR…', run: showHrrrDialog },
  'open-sample': { label: 'Open the sample', run: openSample },
  save: { label: 'Save', keys: 'Mod+S', needs: 'anything', run: save },
  'save-as': { label: 'Save the recipe as…', keys: 'Mod+Shift+S', needs: 'recipe', run: saveAs },
  export: {
    label: 'Export the catalog…',
    keys: 'Mod+E',
    needs: 'recipe',
    run: async () => (await mayGoOn('Export')) && showExport(),
  },
  audit: { label: 'Audit the catalog against its files', needs: 'catalog', run: auditCatalog },
  publish: {
    label: 'Publish the catalog to a STAC API…',
    needs: 'catalog',
    run: async () => (await mayGoOn('Publish')) && showPublishDialog(),
  },
  undo: { label: 'Undo', keys: 'Mod+Z', needs: 'anything', run: () => travel('past') },
  redo: { label: 'Redo', keys: 'Mod+Shift+Z', needs: 'anything', run: () => travel('future') },
  find: { label: 'Find an Item', keys: '/', needs: 'anything', run: () => document.getElementById('find')?.focus() },
  'worst-first': {
    label: 'Sort worst first',
    keys: 'W',
    needs: 'recipe',
    run: () => useFilter.setState({ order: 'error' }),
  },
  'worst-error': { label: 'Fly to the worst error', keys: 'E', needs: 'recipe', run: flyToWorstError },
  'show-all': { label: 'Show all on the map', keys: 'A', needs: 'anything', run: () => showAll() },
  'limit-to-view': {
    label: 'List the Items in view',
    keys: 'L',
    needs: 'anything',
    run: limitToView,
  },
  globe: { label: 'Switch between map and globe', keys: 'G', needs: 'anything', run: toggleGlobe },
  'copy-command': { label: 'Copy as a command', needs: 'recipe', run: copyCommand },
  'copy-stactools': { label: 'Copy as stactools arguments', needs: 'recipe', run: copyForStactools },
  theme: {
    label: 'Switch between light and dark',
    run: () => prefer({ theme: useIsDark.getState() ? 'light' : 'dark' }),
  },
  palette: { label: 'Show all commands', keys: 'Mod+K', run: spotlight.open },
  shortcuts: { label: 'Show the shortcuts', keys: '?', run: () => useShowsShortcuts.setState(true) },
} satisfies Record<string, Command>;

export const ALL_COMMANDS: Command[] = [
  ...Object.values(COMMANDS),
  ...STEPS.map((step, i): Command => ({
    label: `Go to ${step}`,
    keys: String(i + 1),
    needs: 'recipe',
    run: () => goToStep(step),
  })),
];

export function isAvailable({ needs }: Command, { recipe, isCatalog } = useRecipe.getState()): boolean {
  return !needs || (recipe !== undefined && (needs === 'anything' || needs === (isCatalog ? 'catalog' : 'recipe')));
}

export function perform(named: keyof typeof COMMANDS | Command): void {
  const command: Command = typeof named === 'string' ? COMMANDS[named] : named;
  applyTypedTexts();
  if (isAvailable(command)) attempt(async () => command.run());
}

const isCovered = (): boolean => document.querySelector('[role=dialog], [role=menu]') !== null;

function onKey(event: KeyboardEvent): void {
  const hasMod = event.ctrlKey || event.metaKey;
  const keys = `${hasMod ? `Mod+${event.shiftKey ? 'Shift+' : ''}` : ''}${event.key?.toUpperCase()}`;
  const isElsewhere = isTyping(event) || isCovered();
  // Electron's menu has the keys for files, and a field has its own undo.
  if (event.altKey || (isElsewhere && (!hasMod || keys.endsWith('Z'))) || (desktop && /^Mod.*\+[OSE]$/.test(keys)))
    return;
  const command = ALL_COMMANDS.find((each) => each.keys === keys);
  if (!command) return;
  event.preventDefault();
  perform(command);
}

/** The desktop's Undo and Redo do what their keys do: they change the text of a focused field, or else the work. */
function onMenu(command: MenuCommand): void {
  if (command !== 'undo' && command !== 'redo') perform(command);
  else if (isTyping({ target: document.activeElement })) document.execCommand(command);
  else if (!isCovered()) perform(command);
}

export function listenForCommands(): void {
  addEventListener('beforeunload', (event) => {
    applyTypedTexts();
    if (hasUnsavedWork()) event.preventDefault();
  });
  addEventListener('keydown', onKey);
  desktop?.onMenu(onMenu);
}

export function openStartingLocation(): void {
  attempt(async () => {
    const location = await startingPlace();
    if (location) await open({ uri: location });
  });
}
