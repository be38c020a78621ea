import type { OpenedRecipe } from '../../shared/api.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { ask } from '../engine/client.ts';
import { desktop } from '../engine/desktop.ts';
import { pickLocation } from '../locations/pick.ts';
import { announce } from '../shell/Notice.tsx';
import { askForArgs } from './ArgsDialog.tsx';
import { isUnsaved, showRecipe, useRecipe } from './store.ts';

export function mayReplaceRecipe(): boolean {
  return !isUnsaved(useRecipe.getState()) || confirm('The recipe has unsaved changes. Discard them?');
}

/** Opens a recipe, a folder, a raster or a bucket. */
export async function open(store: Store | undefined, args?: Record<string, string>): Promise<void> {
  if (!store) return;
  const answer = await ask<OpenedRecipe | { missingArgs: string[] }>('open', { store, args });
  if ('missingArgs' in answer) {
    const given = await askForArgs(answer.missingArgs);
    if (given) await open(store, { ...args, ...given });
  } else if (mayReplaceRecipe()) showRecipe(answer, args);
}

export async function openSample(): Promise<void> {
  if (mayReplaceRecipe()) showRecipe(await ask<OpenedRecipe>('sample'));
}

async function saveTo(file: string, replace: boolean): Promise<void> {
  const { recipe, file: from, args } = useRecipe.getState();
  const answer = await ask<{ file: string; isTaken?: boolean }>('save', { recipe, file, from, args, replace });
  if (answer.isTaken) {
    if (confirm(`${answer.file} exists. Replace it?`)) await saveTo(answer.file, true);
    return;
  }
  useRecipe.setState({ file: answer.file, saved: recipe });
  announce(`Saved ${answer.file}`);
}

export async function saveAs(): Promise<void> {
  const { recipe, file } = useRecipe.getState();
  const chosen = recipe && (await pickLocation('save-recipe', { name: `${recipe.id}.yaml`, near: file }));
  // A native dialog has already asked about the name that it returns, but not about one that gains an extension.
  if (chosen) await saveTo(chosen.uri, Boolean(desktop) && /\.(ya?ml|json)$/i.test(chosen.uri));
}

export async function save(): Promise<void> {
  const { file } = useRecipe.getState();
  await (file ? saveTo(file, true) : saveAs());
}
