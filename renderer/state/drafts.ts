import { create } from 'zustand';
import type { OpenedCatalog } from '../../shared/api/messages.ts';
import { InputError } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { ask, useIsConnected } from '../engine/client.ts';
import { editDocuments, editPayload, editsOf, showCatalog, useCatalog } from './catalog.ts';
import { hasUnsavedWork, mayReplaceRecipe } from './open-and-save.ts';
import { recalled } from './preferences.ts';
import { loadPresets } from './presets.ts';
import { showRecipe, useRecipe, type RecipeState } from './recipe.ts';

/** Unsaved work, which the engine keeps on disk until it is saved or discarded. */
export interface Draft extends Pick<RecipeState, 'recipe' | 'saved' | 'file' | 'args'> {
  name: string;
  time: number;
  /** `ids` are those that the edited documents had when they were opened. */
  catalog?: { uri: string; edits: Record<number, StacDocument>; ids: unknown[]; payload?: string };
}

const PAUSE_MS = 500;
const name = `draft-${crypto.randomUUID()}`;

/** Those that other launches have left, the latest first. */
export const useDrafts = create<Draft[]>(() => []);

function draftNow(): Draft {
  const [{ recipe, saved, file, args }, catalog] = [useRecipe.getState(), useCatalog.getState()];
  const edits = editsOf(catalog);
  const ids = Object.keys(edits).map((i) => catalog.entries![Number(i)].document.id);
  return {
    name,
    time: Date.now(),
    recipe,
    saved,
    file,
    args,
    catalog: catalog.uri ? { uri: catalog.uri, edits, ids, payload: catalog.editedPayload } : undefined,
  };
}

export async function discard(draft: Draft): Promise<void> {
  await ask('remember', { name: draft.name });
  useDrafts.setState((all) => all.filter((each) => each !== draft), true);
}

export async function recover(draft: Draft): Promise<void> {
  const { catalog, recipe, saved, file, args } = draft;
  const opened = catalog && (await ask<OpenedCatalog>('catalog/open', { store: { uri: catalog.uri } }));
  const positions = Object.keys(catalog?.edits ?? {}).map(Number);
  if (opened && positions.some((position, i) => opened.entries[position]?.document.id !== catalog.ids[i]))
    throw new InputError(
      `${catalog.uri} has changed too much since these edits`,
      `They are kept in Stacsmith’s folder, as app/${draft.name}.json.`,
    );
  if (!opened) await loadPresets(recipe!);
  if (!(await mayReplaceRecipe())) return;
  if (opened) {
    showCatalog(opened);
    editDocuments(positions, (_, position) => catalog.edits[position]);
    if (catalog.payload) editPayload(catalog.payload);
  } else {
    showRecipe({ recipe: recipe!, file, notes: [] }, args);
    useRecipe.setState({ saved });
  }
  await ask('remember', { name, value: draftNow() });
  await discard(draft);
}

export function keepDrafts(): void {
  let timer: number | undefined;
  // One that fails for want of the engine is made again when that is back.
  const keep = (): void => {
    timer = undefined;
    ask('remember', { name, value: hasUnsavedWork() ? draftNow() : undefined }).catch(() => undefined);
  };
  const soon = (): void => void (timer ??= setTimeout(keep, PAUSE_MS));
  for (const store of [useRecipe, useCatalog, useIsConnected]) store.subscribe(soon);
  void recalled.then((all) =>
    useDrafts.setState(
      Object.entries(all)
        .flatMap(([key, draft]) => (key.startsWith('draft-') ? (draft as Draft) : []))
        .sort((a, b) => b.time - a.time),
      true,
    ),
  );
}
