import { create } from 'zustand';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Table } from '../../shared/recipe/table-columns.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { ask } from '../engine/client.ts';
import { whileShown } from './lifetime.ts';
import { collectionOf, useRecipe, type RecipeState } from './recipe.ts';
import { scan } from './scan.ts';

const LOOK_EVERY_MS = 1500;

/** Goes up each time that the table's file is found changed. */
export const useTableRevision = create(() => 0);

export const tableOf = (state: RecipeState): Table | undefined =>
  state.isCatalog ? undefined : collectionOf(state)?.item?.table;

/** The Collections of a question about the table on screen. */
export function collectionsOf({ recipe, current }: RecipeState): {
  collection: CollectionRecipe;
  siblings: CollectionRecipe[];
} {
  return { collection: recipe!.collections[current], siblings: recipe!.collections.toSpliced(current, 1) };
}

/**
 * Reads the Items again when their table is saved, removed or put back. A table in a bucket is looked at only when the
 * window regains the focus, since each look is a request to a cloud.
 */
export function watchTable(): void {
  const nextLook = whileShown.turns();
  let seen: { uri: string; version: string } | undefined;
  let timer: number | undefined;
  const look = async (): Promise<void> => {
    clearTimeout(timer);
    const [signal, uri] = [nextLook(), tableOf(useRecipe.getState())?.uri];
    if (uri !== seen?.uri) seen = undefined;
    if (uri === undefined) return;
    // The banner already says when the engine does not answer.
    const answer = await ask('table/version', { uri }, signal).catch(() => undefined);
    if (signal.aborted) return;
    if (answer && seen && answer.version !== seen.version) {
      useTableRevision.setState((revision) => revision + 1);
      void scan();
    }
    if (answer) seen = { uri, ...answer };
    if (!isUrl(uri)) timer = window.setTimeout(look, LOOK_EVERY_MS);
  };
  window.addEventListener('focus', () => void look());
  useRecipe.subscribe((state, before) => {
    if (state.opening !== before.opening || tableOf(state)?.uri !== tableOf(before)?.uri) void look();
  });
}
