import fs from 'node:fs';
import path from 'node:path';
import type { OpenedRecipe } from '../../shared/api/messages.ts';
import type { RecipeSaving } from '../../shared/api/saving.ts';
import { isSame } from '../../shared/merge/align.ts';
import { Chooser, type Choices } from '../../shared/merge/choices.ts';
import { merge, type Side } from '../../shared/merge/merge.ts';
import { InputError, messageOf } from '../../shared/problem.ts';
import { MissingArgs, type Args } from '../../shared/recipe/parse.ts';
import { recipeSchema, type Recipe } from '../../shared/recipe/schema.ts';
import { checkPlainly } from '../../shared/values/plain-issue.ts';
import { openRecipeText, readText, recipeText, withAbsolutePaths, writeRecipe, type Original } from './files.ts';
import { keepCopies, type Copy } from './keep-copy.ts';

export interface RecipeEdit {
  recipe: Recipe;
  /** The recipe that the edits started from. */
  base: Recipe;
  args?: Args;
  /** The recipe's file as last read or written, which supplies the comments if the file is since deleted or broken. */
  earlier?: Original;
  choices?: Choices;
  /** The user has agreed to write the file although it is gone or cannot be read. */
  replacesUnreadable?: boolean;
}

const comparable = (recipe: Recipe): Recipe => withAbsolutePaths(recipeSchema.parse(recipe), process.cwd());

function cannotMerge(file: string, cause: string): InputError {
  return new InputError(
    `${file} has changed since it was opened, and with your edits it would not be valid (${cause}), so nothing is saved`,
    'Change that setting here or in the file, or use “Save the recipe as…”.',
    'save-conflict',
  );
}

function replaceUnreadable(file: string, { recipe, earlier }: RecipeEdit): RecipeSaving {
  const text = recipeText(recipe, file, earlier);
  const keptIn = fs.existsSync(file)
    ? keepCopies([{ name: path.basename(file), whose: 'theirs', content: fs.readFileSync(file) }])
    : undefined;
  writeRecipe(file, text);
  return { file, keptIn };
}

/**
 * Merges the user's edits into the recipe's file as it is on disk. Nothing is awaited between the read and the write.
 */
export function saveRecipeEdits(file: string, edit: RecipeEdit): RecipeSaving {
  const { args } = edit;
  let current: Original;
  let theirs: Recipe;
  try {
    current = { file, args, text: readText(file) };
    theirs = comparable(openRecipeText(current.text, file, args).recipe);
  } catch (error) {
    if (error instanceof MissingArgs) return { file, missingArgs: error.names };
    if (edit.replacesUnreadable) return replaceUnreadable(file, edit);
    return { file, unreadable: fs.existsSync(file) ? { cause: messageOf(error) } : {} };
  }
  const [name, base, mine] = [path.basename(file), comparable(edit.base), comparable(edit.recipe)];
  const [chooser, overruled] = [new Chooser(edit.choices), new Set<Side>()];
  const merged = merge({ base, mine, theirs }, chooser.within(name, file, overruled)) as Recipe;
  if (chooser.open.length > 0) return { file, conflicts: chooser.open };

  const [issue] = checkPlainly(recipeSchema, merged).issues ?? [];
  if (issue) throw cannotMerge(file, `${issue.path.join('.')}: ${issue.message}`);
  const text = recipeText(merged, file, current);
  const isMerged = !isSame(merged, mine);
  let reopened: OpenedRecipe | undefined;
  try {
    reopened = openRecipeText(text, file, args);
  } catch (error) {
    // A fault that is all the user's own is shown in the app, and does not stop them from saving their work.
    if (isMerged) throw cannotMerge(file, messageOf(error));
  }
  const contentOf = (whose: Side): Copy['content'] =>
    whose === 'theirs' ? fs.readFileSync(file) : recipeText(mine, file, edit.earlier ?? current);
  const keptIn = keepCopies([...overruled].map((whose) => ({ name, whose, content: contentOf(whose) })));
  if (text !== current.text) writeRecipe(file, text);
  return { file, isMerged, keptIn, ...(reopened && !isSame(comparable(reopened.recipe), mine) && { reopened }) };
}

/** A recipe's file as it is on disk. Undefined when the file cannot be read as a recipe. */
export function originalOf(file: string, args?: Args): Original | undefined {
  try {
    const text = readText(file);
    openRecipeText(text, file, args);
    return { file, text, args };
  } catch {
    return undefined;
  }
}
