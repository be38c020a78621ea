import { useMemo } from 'react';
import { inRecipe } from '../../shared/api/describing.ts';
import type { Problem } from '../../shared/problem.ts';
import { idsReferredTo, unusedReferences } from '../../shared/recipe/item-references.ts';
import { bothPatches } from '../../shared/stac/merge-patch.ts';
import { ask } from '../engine/client.ts';
import { itemsFollowed } from './follow-items.ts';
import { whileShown } from './lifetime.ts';
import { editCollection, ownCollectionOf, useRecipe } from './recipe.ts';
import { useScan } from './scan.ts';

/** The ids that the Collection on screen has an edit or a fit for, and that no Item of its whole source has. */
const useUnknownIds = whileShown.store<string[]>(() => []);

const NONE: Problem[] = [];
const nextCheck = whileShown.turns();

async function check(signal: AbortSignal): Promise<void> {
  await itemsFollowed();
  const [{ recipe, current, isCatalog }, { status, drafts }] = [useRecipe.getState(), useScan.getState()];
  if (signal.aborted || !recipe || isCatalog || status === 'reading') return;
  const { collection, siblings } = inRecipe(recipe, current);
  const unseen = new Set(idsReferredTo(collection));
  if (unseen.size > 0) for (const { id } of drafts) unseen.delete(id);
  // An Item that is not listed may have failed, or lie outside the sample.
  const unknown = unseen.size > 0 ? await ask('unknown-ids', { collection, siblings, ids: [...unseen] }, signal) : [];
  useUnknownIds.setState(unknown, true);
}

export function watchForUnusedEdits(): void {
  // A source that cannot be listed is reported by the scan.
  const start = (): void => void check(nextCheck()).catch(() => undefined);
  const idsIn = (state: Parameters<typeof ownCollectionOf>[0]): string =>
    JSON.stringify(state?.recipe && idsReferredTo(ownCollectionOf(state)!));
  useScan.subscribe(({ status }, before) => status === before.status || start());
  useRecipe.subscribe((state, before) => idsIn(state) === idsIn(before) || start());
}

export function useUnusedEdits(): Problem[] {
  const unknown = useUnknownIds();
  const collection = useRecipe((state) => (unknown.length > 0 ? ownCollectionOf(state) : undefined));
  return useMemo(
    () => (collection ? unusedReferences(collection, (id) => unknown.includes(id)) : NONE),
    [collection, unknown],
  );
}

/** Hands the edit and the fit that are kept under `id` to an Item, whose own outrank them, or with no Item removes them. */
export function reassign(id: string, item?: string): void {
  const own = ownCollectionOf()!;
  const moved = <T>(byId: Record<string, T> = {}): Record<string, T> | undefined => {
    const { [id]: kept, ...others } = byId;
    if (item && kept) others[item] = others[item] ? (bothPatches(kept, others[item]) as T) : kept;
    return Object.keys(others).length > 0 ? others : undefined;
  };
  editCollection({ overrides: moved(own.overrides), item: own.item && { ...own.item, edits: moved(own.item.edits) } });
}
