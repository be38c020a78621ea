export type MenuCommand =
  'open-folder' | 'open-recipe' | 'open-catalog' | 'save' | 'save-as' | 'export' | 'undo' | 'redo';
export type PickKind =
  'source' | 'recipe' | 'catalog' | 'module' | 'table' | 'save-recipe' | 'save-payload' | 'destination';

/** What Electron's preload gives the app, as `window.desktop`. In a browser it is absent. */
export interface Desktop<DroppedFile> {
  pick(kind: PickKind, start?: string): Promise<string | undefined>;
  pathOf(file: DroppedFile): string;
  /** Returns what stops listening. */
  onMenu(listener: (command: MenuCommand) => void): () => void;
}

export const PICK_CHANNEL = 'pick';
export const MENU_CHANNEL = 'menu';
