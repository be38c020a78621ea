import { editedItem, editOf, faultOfEdited, type Edit } from '../../shared/items/edits.ts';
import { adviceOf, type Advice } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { bothPatches } from '../../shared/stac/merge-patch.ts';
import { useAnswer } from '../engine/use-answer.ts';
import { useFits } from './fits.ts';
import { collectionOf, editItems, ownCollectionOf, useRecipe } from './recipe.ts';
import { questionOfIds, useRefusedIds } from './refused-ids.ts';
import { useSelection } from './selection.ts';

const TAKEN_ID: Advice = {
  code: 'duplicate-id',
  field: 'id',
  cause: 'another Item of this Collection has that id, or one that differs from it only in case',
  fix: 'Choose another id.',
};

/** The recipe's edits, with one more change to an Item. */
function editsWith(id: string, patch: Edit | undefined): ItemRecipe['edits'] {
  return bothPatches(ownCollectionOf()!.item?.edits, { [id]: patch }) as ItemRecipe['edits'];
}

/** Why the selected Item cannot take a change, if it cannot. A new id has to pass `useIdCheck` too. */
export function faultOfEdit(patch: Edit): Advice | undefined {
  const { whole, id } = useFits.getState().detail!;
  try {
    const recipe = collectionOf(useRecipe.getState())?.item;
    // The Item has its earlier changes already, but these two also keep their fields from being worked out anew.
    const { stac_extensions, bbox } = editOf(recipe, id) ?? {};
    const fault = faultOfEdited(
      editedItem(whole, { stac_extensions, bbox, ...patch }, recipe?.extensions),
      whole.collection,
    );
    if (!fault) return undefined;
    // The engine's message also names the Item and its edit, which the card that shows the fault need not.
    const { field, cause, fix } = fault;
    return { code: 'invalid-edit', field, item: id, cause: `${field.replace(/^properties\./, '')} ${cause}`, fix };
  } catch (error) {
    return adviceOf(error);
  }
}

/** Whether a change would give the selected Item another Item's id. Only the engine knows the ids beyond a sample. */
export function useIdCheck(patch: Edit | undefined): { isChecking: boolean; fault?: Advice } {
  const id = useSelection((state) => state.id) ?? '';
  const before = useRefusedIds((state) => state.refused);
  const question = patch?.id === undefined ? undefined : questionOfIds(editsWith(id, { id: patch.id }));
  const { value = {}, error, isWaiting } = useAnswer('refused-ids', question);
  if (isWaiting) return { isChecking: true };
  // Of two edits that give one id, the engine may refuse the other.
  const isTaken = Object.keys(value).some((own) => own === id || !Object.hasOwn(before, own));
  return { isChecking: false, fault: isTaken ? TAKEN_ID : error };
}

/** Adds to the selected Item's own changes. A field that is undefined, or no patch at all, takes a change back. */
export function editSelected(patch: Edit | undefined): void {
  editItems({ edits: editsWith(useSelection.getState().id ?? '', patch) });
}
