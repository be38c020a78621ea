import { create } from 'zustand';
import type { OpenedCatalog } from '../../shared/api/messages.ts';
import type { DocumentChange } from '../../shared/api/saving.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { ask, useIsConnected } from '../engine/client.ts';
import { editsOf, showCatalog, useCatalog } from './catalog.ts';
import { hasUnsavedWork, openInPlace } from './opening.ts';
import { recalled } from './preferences.ts';
import { loadPresets } from './presets.ts';
import { showRecipe, useRecipe, type RecipeState } from './recipe.ts';
import { changesIn, payloadChangeIn, showChanges } from './save-catalog.ts';

/** Unsaved work, which the engine keeps on disk until it is saved or discarded. */
export interface Draft extends Pick<RecipeState, 'recipe' | 'saved' | 'file' | 'args'> {
  name: string;
  time: number;
  catalog?: {
    uri: string;
    edits: Record<number, StacDocument>;
    /** Those that the edited documents had when they were opened. */
    ids: unknown[];
    /** What each edit started from, in the same order. The drafts of some releases lack these, and `payloadBase`. */
    origins?: Pick<DocumentChange, 'location' | 'isAlone' | 'base'>[];
    payload?: string;
    payloadBase?: string;
  };
}

const PAUSE_MS = 500;
const name = `draft-${crypto.randomUUID()}`;

/** Those that other launches have left, the latest first. */
export const useDrafts = create<Draft[]>(() => []);

function draftNow(): Draft {
  const [{ recipe, saved, file, args }, catalog] = [useRecipe.getState(), useCatalog.getState()];
  const [changes, payload] = [changesIn(catalog), payloadChangeIn(catalog)];
  return {
    name,
    time: Date.now(),
    recipe,
    saved,
    file,
    args,
    catalog: catalog.uri
      ? {
          uri: catalog.uri,
          edits: editsOf(catalog),
          ids: changes.map(({ id }) => id),
          origins: changes.map(({ location, isAlone, base }) => ({ location, isAlone, base })),
          payload: payload?.edited,
          payloadBase: payload?.base,
        }
      : undefined,
  };
}

export async function discard(draft: Draft): Promise<void> {
  await ask('remember', { name: draft.name });
  useDrafts.setState((all) => all.filter((each) => each !== draft), true);
}

function showDraft({ catalog, recipe, saved, file, args }: Draft, opened: OpenedCatalog | undefined): void {
  if (catalog && opened) {
    showCatalog(opened);
    const changes = Object.entries(catalog.edits).map(([position, document], i) => ({
      position: Number(position),
      id: catalog.ids[i],
      ...catalog.origins?.[i],
      document,
    }));
    showChanges(opened, changes);
    if (catalog.payload)
      useCatalog.setState({ editedPayload: catalog.payload, recoveredPayload: { base: catalog.payloadBase } });
  } else {
    showRecipe({ recipe: recipe!, file, notes: [] }, args);
    useRecipe.setState({ saved });
  }
}

export function recover(draft: Draft): Promise<void> {
  const { catalog, recipe } = draft;
  return openInPlace('the unsaved work', async (signal) => {
    const opened = catalog && (await ask('catalog/open', { store: { uri: catalog.uri } }, signal));
    if (!opened) await loadPresets(recipe!);
    return async () => {
      showDraft(draft, opened);
      await ask('remember', { name, value: draftNow() });
      await discard(draft);
    };
  });
}

export function keepDrafts(): void {
  let timer: number | undefined;
  // One that fails for want of the engine is made again when that is back.
  const keep = (): void => {
    timer = undefined;
    ask('remember', { name, value: hasUnsavedWork() ? draftNow() : undefined }).catch(() => undefined);
  };
  const soon = (): void => void (timer ??= window.setTimeout(keep, PAUSE_MS));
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
