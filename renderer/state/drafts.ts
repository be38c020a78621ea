import { create } from 'zustand';
import type { OpenedCatalog } from '../../shared/api/messages.ts';
import type { DocumentChange } from '../../shared/api/saving.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { ask, useIsConnected } from '../engine/client.ts';
import { applyTypedTexts, keptTexts, setEntry, useTypedTexts, type TypedText } from '../ui/typed-text.ts';
import { editsOf, showCatalog, useCatalog } from './catalog.ts';
import { complain } from './notice.ts';
import { hasUnsavedWork, openInPlace } from './opening.ts';
import { recalled } from './preferences.ts';
import { loadPresets } from './presets.ts';
import { showRecipe, useRecipe, type RecipeState } from './recipe.ts';
import { changesIn, payloadChangeIn, showChanges } from './save-catalog.ts';
import { carry, isDraftName, rescue, strand } from './stranded-drafts.ts';

/** Unsaved work, which the engine keeps on disk until it is saved or discarded. */
export interface Draft extends Pick<RecipeState, 'recipe' | 'saved' | 'file' | 'args'> {
  name: string;
  time: number;
  /** Refused text, such as half-written JSON, by the name under which it waits for its editor. */
  texts?: Record<string, TypedText>;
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
    texts: keptTexts(),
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

function showDraft({ catalog, recipe, saved, file, args, texts = {} }: Draft, opened: OpenedCatalog | undefined): void {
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
  for (const [keptAs, text] of Object.entries(texts)) setEntry(keptAs, { ...text, keptAs });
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

/** Goes on with an engine that was started anew, at the URL that it printed. */
export function moveTo(url: string): void {
  applyTypedTexts();
  // On this page's own port only the token changes, and the page stays as it is.
  if (new URL(url).origin === location.origin || !hasUnsavedWork()) location.assign(url);
  else carry(draftNow(), url);
}

async function offerDrafts(): Promise<void> {
  const rescued = await rescue().catch((error: unknown) => complain(error));
  useDrafts.setState(
    Object.entries({ ...(await recalled), ...rescued })
      .flatMap(([key, draft]) => (isDraftName(key) ? (draft as Draft) : []))
      .sort((a, b) => b.time - a.time),
    true,
  );
}

export function keepDrafts(): void {
  let timer: number | undefined;
  const unsaved = (): Draft | undefined => (hasUnsavedWork() ? draftNow() : undefined);
  // Work that the engine does not take stays in the browser, and is sent again when the engine is back.
  const keep = (): void => {
    timer = undefined;
    ask('remember', { name, value: unsaved() }).then(
      () => strand(name, undefined),
      () => strand(name, unsaved()),
    );
  };
  const soon = (): void => void (timer ??= window.setTimeout(keep, PAUSE_MS));
  for (const store of [useRecipe, useCatalog, useTypedTexts, useIsConnected]) store.subscribe(soon);
  // A page that is going cannot wait for the engine.
  addEventListener('pagehide', () => (applyTypedTexts(), strand(name, unsaved())));
  void offerDrafts();
}
