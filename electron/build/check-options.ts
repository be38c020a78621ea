import { InputError, adviceOf } from '../../shared/problem.ts';
import { faultsOfParts } from '../../shared/recipe/check-names.ts';
import { expressionsOf, placeOf } from '../../shared/recipe/expressions.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { assertConsent, type Consent } from '../../shared/tasks/consent.ts';
import type { Step } from '../../shared/tasks/process.ts';

export async function checkTasks(steps: Step[] | undefined, consent: Consent | undefined): Promise<void> {
  assertConsent(steps, consent);
  if (steps?.length) await (await import('../tasks/in-build.ts')).checkSteps(steps);
}

/** An expression that cannot be read would fail every Item alike, so it stops the run before any Item is made. */
export async function checkItemRecipe(recipe: ItemRecipe = {}): Promise<void> {
  const faults = faultsOfParts(recipe).map(([, fault]) => `${placeOf(recipe, fault)}${fault}`);
  for (const [path, text] of expressionsOf(recipe)) {
    try {
      (await import('../expressions/compile.ts')).compile(text);
    } catch (error) {
      faults.push(`${placeOf(recipe, text)}${path.at(-1)}: ${adviceOf(error).cause}`);
    }
  }
  if (recipe.takes === 'matching' && !recipe.pattern) faults.push('takes is matching, and there is no pattern');
  if (String(recipe.footprint_asset) === '' && !recipe.geometry)
    faults.push('footprint_asset is empty, and there is no geometry');
  if (faults.length > 0) throw new InputError(faults.join('\n'), 'Correct the recipe.', 'invalid-recipe');
}
