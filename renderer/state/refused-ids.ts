import { renamesOf, type RefusedIds } from '../../shared/items/renames.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { ask } from '../engine/client.ts';
import type { BodyOf } from '../engine/routes.ts';
import { whileShown } from './lifetime.ts';
import { collectionOf, ownCollectionOf, useRecipe } from './recipe.ts';
import { useScan } from './scan.ts';

/** The Items of the Collection on screen whose edits give them another Item's id, in its sample or not. */
export const useRefusedIds = whileShown.store<{ refused: RefusedIds }>(() => ({ refused: {} }));

/** What the engine is asked about the Collection on screen, as it would be with other `edits`. */
export function questionOfIds(edits: ItemRecipe['edits']): BodyOf<'refused-ids'> {
  const own = ownCollectionOf()!;
  const siblings = useRecipe.getState().recipe?.collections.filter((other) => other !== own);
  return { collection: { ...own, item: { ...own.item, edits } }, siblings };
}

export function keepRefusedIdsCurrent(): void {
  const nextQuestion = whileShown.turns();
  let asked = '';
  const refresh = (): void => {
    const renames = [...renamesOf(collectionOf(useRecipe.getState())?.item)];
    const key = renames.length > 0 ? JSON.stringify([renames, useScan.getState().generation]) : '';
    if (key === asked) return;
    asked = key;
    const signal = nextQuestion();
    if (!key) return useRefusedIds.setState({ refused: {} });
    ask('refused-ids', questionOfIds(ownCollectionOf()!.item?.edits), signal).then(
      (refused) => useRefusedIds.setState({ refused }),
      // A source that cannot be listed fails its scan too, which says so.
      () => undefined,
    );
  };
  useRecipe.subscribe(refresh);
  useScan.subscribe(({ generation }, before) => generation === before.generation || refresh());
}
