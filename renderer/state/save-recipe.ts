import type { OpenedRecipe } from '../../shared/api/messages.ts';
import { fileNameOf } from '../../shared/api/plain-words.ts';
import type { RecipeSaving } from '../../shared/api/saving.ts';
import type { Choices } from '../../shared/merge/choices.ts';
import { merge } from '../../shared/merge/merge.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import { ask } from '../engine/client.ts';
import { askForArgs } from './args.ts';
import { confirmed, mayReplaceFile } from './confirm.ts';
import { askToChoose } from './conflicts.ts';
import { itemsFollowed } from './follow-items.ts';
import { rewriteHistory } from './history.ts';
import { announceSaved } from './notice.ts';
import { noteRecent } from './preferences.ts';
import { loadPresets } from './presets.ts';
import { useRecipe } from './recipe.ts';
import { startAgainAt } from './starting-place.ts';

interface Answers {
  replace: boolean;
  args?: Record<string, string>;
  choices?: Choices;
  replacesUnreadable?: boolean;
}

function mayReplaceUnreadable(name: string, cause?: string): Promise<boolean> {
  return confirmed(
    cause
      ? {
          title: 'The recipe’s file cannot be read',
          text: `${cause}\n\nCancel to correct the file first. Or replace it with the recipe on screen, and Stacsmith keeps a copy of it.`,
          action: 'Replace',
        }
      : {
          title: 'The recipe’s file is gone',
          text: `${name} was deleted or moved since it was opened.`,
          action: 'Write it again',
        },
  );
}

/** The user's answer to what stopped a save. Undefined if they cancel. */
async function answerTo(saving: RecipeSaving, given: Answers): Promise<Answers | undefined> {
  const { file, isTaken, unreadable, conflicts, missingArgs } = saving;
  if (isTaken) return (await mayReplaceFile(fileNameOf(file))) ? { ...given, replace: true } : undefined;
  if (unreadable)
    return (await mayReplaceUnreadable(fileNameOf(file), unreadable.cause))
      ? { ...given, replacesUnreadable: true }
      : undefined;
  if (missingArgs) {
    const args = await askForArgs(missingArgs);
    return args && { ...given, args: { ...given.args, ...args } };
  }
  const choices = await askToChoose(conflicts!);
  return choices && { ...given, choices: { ...given.choices, ...choices } };
}

/** Brings someone else's changes on screen, and into each step of the history, so that Undo takes none of them back. */
function adopt(sent: Recipe, { recipe: saved, notes }: OpenedRecipe): void {
  const rebased = (mine: Recipe, wins: 'mine' | 'theirs'): Recipe =>
    merge({ base: sent, mine, theirs: saved }, () => wins) as Recipe;
  rewriteHistory(
    (step) => rebased(step, 'theirs'),
    () =>
      useRecipe.setState(({ recipe: shown, current, opening }) => {
        const recipe = rebased(shown!, 'mine');
        const at = recipe.collections.findIndex(({ id }) => id === shown!.collections[current].id);
        const kept = Math.min(current, recipe.collections.length - 1);
        return { recipe, saved, notes, current: at < 0 ? kept : at, opening: opening + Number(at < 0) };
      }),
  );
}

export async function saveRecipeTo(file: string, replace: boolean): Promise<void> {
  await itemsFollowed();
  const { recipe, saved: base, file: from, args } = useRecipe.getState();
  for (let given: Answers | undefined = { replace, args }; given;) {
    const saving: RecipeSaving = await ask('save', { recipe: recipe!, base, file, from, ...given });
    if (saving.isTaken ?? saving.unreadable ?? saving.conflicts ?? saving.missingArgs) {
      given = await answerTo(saving, given);
      continue;
    }
    const { reopened } = saving;
    if (reopened) await loadPresets(reopened.recipe);
    // Another recipe may have been opened meanwhile.
    if (useRecipe.getState().saved === base) {
      useRecipe.setState({ file: saving.file, saved: recipe, args: given.args });
      if (reopened) adopt(recipe!, reopened);
    }
    await Promise.all([noteRecent(saving.file), startAgainAt(saving.file)]);
    return announceSaved(fileNameOf(saving.file), saving);
  }
}
