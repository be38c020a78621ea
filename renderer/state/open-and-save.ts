import type { OpenedCatalog, OpenedRecipe } from '../../shared/api/messages.ts';
import { fileNameOf } from '../../shared/api/plain-words.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { ask } from '../engine/client.ts';
import { desktop } from '../engine/desktop.ts';
import { askForArgs } from './args.ts';
import { closeCatalog, hasEdits, saveCatalog, showCatalog, useCatalog } from './catalog.ts';
import { confirmed, mayReplaceFile } from './confirm.ts';
import { announce } from './notice.ts';
import { pickLocation } from './pick.ts';
import { noteRecent } from './preferences.ts';
import { loadPresets } from './presets.ts';
import { proposalFor, showRecognised } from './products.ts';
import { isUnsaved, showRecipe, useRecipe } from './recipe.ts';

export const hasUnsavedWork = (): boolean => isUnsaved(useRecipe.getState()) || hasEdits(useCatalog.getState());

/** Asks first if anything would be lost. */
export async function mayReplaceRecipe(): Promise<boolean> {
  const question = {
    title: 'Discard unsaved changes?',
    text: 'What is on screen has changes that are not saved.',
    action: 'Discard changes',
  };
  if (hasUnsavedWork() && !(await confirmed(question))) return false;
  closeCatalog();
  return true;
}

/** Opens a recipe, a folder, a raster, a bucket or an existing catalog. */
export async function open(store: Store | undefined, args?: Record<string, string>): Promise<void> {
  if (!store) return;
  const answer = await ask<OpenedRecipe | { missingArgs: string[] } | { isCatalog: true }>('open', { store, args });
  if ('isCatalog' in answer) {
    const opened = await ask<OpenedCatalog>('catalog/open', { store });
    if (await mayReplaceRecipe()) showCatalog(opened);
    if (!isUrl(opened.uri)) await noteRecent(opened.uri);
  } else if ('missingArgs' in answer) {
    const given = await askForArgs(answer.missingArgs);
    if (given) await open(store, { ...args, ...given });
  } else {
    const proposal = answer.file ? undefined : await proposalFor(answer.recipe.collections[0].asset_storage[0]);
    const recipe = proposal?.recipe ?? answer.recipe;
    await loadPresets(recipe);
    if (!(await mayReplaceRecipe())) return;
    showRecipe({ ...answer, recipe }, args);
    if (proposal) showRecognised(proposal.found);
    if (answer.file) await noteRecent(answer.file);
  }
}

export async function openSample(): Promise<void> {
  const sample = await ask<OpenedRecipe>('sample');
  if (await mayReplaceRecipe()) showRecipe(sample);
}

async function saveTo(file: string, replace: boolean): Promise<void> {
  const { recipe, file: from, args } = useRecipe.getState();
  const answer = await ask<{ file: string; isTaken?: boolean }>('save', { recipe, file, from, args, replace });
  if (answer.isTaken) {
    if (await mayReplaceFile(fileNameOf(answer.file))) await saveTo(answer.file, true);
    return;
  }
  useRecipe.setState({ file: answer.file, saved: recipe });
  await noteRecent(answer.file);
  announce(`Saved ${fileNameOf(answer.file)}`);
}

export async function saveAs(): Promise<void> {
  const { recipe, file, isCatalog } = useRecipe.getState();
  const chosen = recipe && !isCatalog && (await pickLocation('save-recipe', { name: `${recipe.id}.yaml`, near: file }));
  // A native dialog has already asked about the name that it returns, but not about one that gains an extension.
  if (chosen) await saveTo(chosen.uri, Boolean(desktop) && /\.(ya?ml|json)$/i.test(chosen.uri));
}

export async function save(): Promise<void> {
  const { file, isCatalog } = useRecipe.getState();
  await (isCatalog ? saveCatalog() : file ? saveTo(file, true) : saveAs());
}
