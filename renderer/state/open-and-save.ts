import type { OpenedRecipe, Proposal } from '../../shared/api/messages.ts';
import type { RecentPlace } from '../../shared/api/overview.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { ask } from '../engine/client.ts';
import { desktop } from '../engine/desktop.ts';
import { askForArgs } from './args.ts';
import { showCatalog } from './catalog.ts';
import { openInPlace } from './opening.ts';
import { pickLocation } from './pick.ts';
import { noteRecent } from './preferences.ts';
import { loadPresets } from './presets.ts';
import { showRecognised, useRecognised } from './products.ts';
import { showRecipe, useRecipe } from './recipe.ts';
import { mayGoOn } from './refused-text.ts';
import { saveCatalog } from './save-catalog.ts';
import { saveRecipeTo } from './save-recipe.ts';

/** Undefined where none can be made. Reading the source then says why. */
async function proposalFor({ recipe, file }: OpenedRecipe, signal: AbortSignal): Promise<Proposal | undefined> {
  if (file) return undefined;
  return ask('propose', { source: recipe.collections[0].asset_storage[0] }, signal).catch(() => undefined);
}

/** The position of the Collection to open on. A proposal has counted their Items, unless it went by a sample. */
async function largestOf(
  { collections }: Recipe,
  proposal: Proposal | undefined,
  signal: AbortSignal,
): Promise<number> {
  if (collections.length === 1) return 0;
  if (!proposal || proposal.isCutShort) return (await ask('largest', { collections }, signal)).position;
  const counts = proposal.found.map(({ items }) => items);
  return counts.indexOf(Math.max(...counts));
}

/** Opens a recipe, a folder, a raster, a bucket or an existing catalog. */
export async function open(store: Store | undefined, args?: Record<string, string>): Promise<void> {
  if (!store) return;
  await openInPlace(store.uri, async (signal) => {
    const answer = await ask('open', { store, args }, signal);
    if ('isCatalog' in answer) {
      const opened = await ask('catalog/open', { store }, signal);
      return async () => {
        showCatalog(opened);
        await noteRecent(store);
      };
    }
    if ('missingArgs' in answer) {
      const given = await askForArgs(answer.missingArgs);
      if (given) await open(store, { ...args, ...given });
      return undefined;
    }
    const proposal = await proposalFor(answer, signal);
    const recipe = proposal?.recipe ?? answer.recipe;
    const [largest] = await Promise.all([largestOf(recipe, proposal, signal), loadPresets(recipe)]);
    return async () => {
      showRecipe({ ...answer, recipe, largest }, args);
      if (proposal) {
        useRecognised.setState({ isCutShort: proposal.isCutShort });
        showRecognised(proposal.found);
      }
      if (answer.file ?? proposal) await noteRecent(store);
    };
  });
}

export async function openRecent({ lacksSecret, ...store }: RecentPlace): Promise<void> {
  const reason = 'Its key is not stored. Enter it again.';
  await open(lacksSecret ? await pickLocation('bucket', { start: store, reason }) : store);
}

export function openSample(): Promise<void> {
  return openInPlace('the sample', async (signal) => {
    const sample = await ask('sample', {}, signal);
    return () => showRecipe(sample);
  });
}

export async function saveAs(): Promise<void> {
  if (await mayGoOn('Save')) await saveToNewFile();
}

async function saveToNewFile(): Promise<void> {
  const { recipe, file, isCatalog } = useRecipe.getState();
  const chosen = recipe && !isCatalog && (await pickLocation('save-recipe', { name: `${recipe.id}.yaml`, near: file }));
  // A native dialog has already asked about the name that it returns, but not about one that gains an extension.
  if (chosen) await saveRecipeTo(chosen.uri, Boolean(desktop) && /\.(ya?ml|json)$/i.test(chosen.uri));
}

let lastSave: Promise<unknown> = Promise.resolve();

/** Saves take turns, since each starts from what the one before it left. */
export function save(): Promise<void> {
  const saving = lastSave.then(saveNow);
  lastSave = saving.catch(() => undefined);
  return saving;
}

async function saveNow(): Promise<void> {
  if (!(await mayGoOn('Save'))) return;
  const { file, isCatalog } = useRecipe.getState();
  await (isCatalog ? saveCatalog() : file ? saveRecipeTo(file, true) : saveToNewFile());
}
