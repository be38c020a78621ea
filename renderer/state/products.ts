import { inRecipe, type DescribingChoice, type Redescribed } from '../../shared/api/describing.ts';
import type { Recognised, Word } from '../../shared/api/messages.ts';
import { isSame } from '../../shared/merge/align.ts';
import { recipeForSource, type CollectionRecipe, type Recipe } from '../../shared/recipe/schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import { freeId } from '../../shared/stac/free-id.ts';
import { ask } from '../engine/client.ts';
import { confirmed } from './confirm.ts';
import { itemsFollowed } from './follow-items.ts';
import { asStep, useHistory } from './history.ts';
import { whileOpen, whileShown } from './lifetime.ts';
import { announce } from './notice.ts';
import { loadPresets } from './presets.ts';
import { edit, editItems, showCollection, useRecipe } from './recipe.ts';

/** What the files were taken for, and whether that is still being worked out or announced. */
export const useRecognised = whileOpen.store<{
  found: Recognised[];
  isNew: boolean;
  isLooking: boolean;
  isCutShort?: boolean;
  /** What proposals have put into this recipe's Collections, and so is not the user's. */
  earlier: CollectionRecipe[];
}>(() => ({
  found: [],
  earlier: [],
  isNew: false,
  isLooking: false,
}));

export const dismissRecognised = (): void => useRecognised.setState({ isNew: false });

const idsOf = (collections: CollectionRecipe[] = []): string[] => collections.map(({ id }) => id);

// What was found follows a Collection that is renamed, and goes with one that is removed.
useRecipe.subscribe(({ recipe }, before) => {
  const [ids, old] = [idsOf(recipe?.collections), idsOf(before.recipe?.collections)];
  if (isSame(ids, old)) return;
  const found = useRecognised.getState().found.flatMap((each) => {
    const collection = ids.length === old.length ? ids[old.indexOf(each.collection)] : each.collection;
    return ids.includes(collection) ? { ...each, collection } : [];
  });
  useRecognised.setState(({ isNew }) => ({ found, isNew: isNew && found.length > 0 }));
});
// After an Undo the notice may tell of a description that is not there.
useHistory.subscribe(({ future }, before) => future.length <= before.future.length || dismissRecognised());

/** Files that are each an Item are no news. */
export function showRecognised(found: Recognised[]): void {
  const isDescribed = ({ collection }: Recognised): boolean =>
    useRecipe
      .getState()
      .recipe!.collections.some(
        (each) => each.id === collection && (each.preset ?? selectionOf(each) ?? each.item?.pattern),
      );
  useRecognised.setState({ found, isNew: found.some(isDescribed) });
}

/** The answer is for the Collection that is on screen when it is asked for. */
async function looking<T extends { isCutShort: boolean }>(
  question: (signal: AbortSignal) => Promise<T>,
  collectionsOf: (answer: T) => Pick<Recipe, 'collections'>,
): Promise<T> {
  const { signal } = whileShown;
  useRecognised.setState({ isLooking: true });
  try {
    const answer = await question(signal);
    await loadPresets(collectionsOf(answer));
    signal.throwIfAborted();
    return answer;
  } finally {
    useRecognised.setState({ isLooking: false });
  }
}

/** The Collection at a position as a choice describes it. It is asked for again if the recipe is edited meanwhile. */
async function redescribed(at: number, choice: DescribingChoice): Promise<Redescribed> {
  for (;;) {
    await itemsFollowed();
    const [{ recipe }, { earlier }] = [useRecipe.getState(), useRecognised.getState()];
    const question = { ...inRecipe(recipe!, at), choice, earlier };
    const answer = await looking(
      (signal) => ask('redescribe', question, signal),
      (each) => each,
    );
    if (useRecipe.getState().recipe === recipe) return answer;
  }
}

async function mayLose(answers: { lost: string[] }[]): Promise<boolean> {
  const lost = answers.flatMap((answer) => answer.lost);
  const text = `These do not fit the new Items:\n${lost.map((each) => `• ${each}\n`).join('')}\nEverything else that you set is kept.`;
  return lost.length === 0 || confirmed({ title: 'Leave out some of your settings?', text, action: 'Leave out' });
}

const actionOf = ({ preset, like, proposed }: DescribingChoice): string =>
  preset ? 'choosing a preset' : like ? 'learning from an Item' : proposed ? 'using a proposal' : '“Work it out again”';

/** Describes the Collection on screen anew: by a preset, by a published Item, or as its files suggest. */
export async function describeAs(choice: DescribingChoice): Promise<void> {
  const { current } = useRecipe.getState();
  const answer = await redescribed(current, choice);
  if (!(await mayLose([answer]))) return;
  const [own, ...added] = answer.collections;
  const collections = [...useRecipe.getState().recipe!.collections.with(current, own), ...added];
  if (isSame(collections, useRecipe.getState().recipe!.collections))
    announce(`${own.id} is described that way already`, 'plain');
  else asStep(`${actionOf(choice)} for ${own.id}`, () => edit({ collections }));
  useRecognised.setState(({ earlier }) => ({ earlier: [...earlier, answer.proposed], isCutShort: answer.isCutShort }));
  showRecognised(answer.found);
}

/** Reads the names of the Collection on screen as these words of one of them are marked. */
export async function markNames(words: Word[], extension: string): Promise<void> {
  const { recipe, current } = useRecipe.getState();
  const answer = await ask('mark-paths', { ...inRecipe(recipe!, current), words, extension }, whileShown.signal);
  if (!(await mayLose([answer]))) return;
  const cleared = { computed: undefined, proposed: undefined, assets: undefined };
  asStep(`marking the names of ${recipe!.collections[current].id}`, () => editItems({ ...cleared, ...answer.change }));
}

/** True for Collections that only a proposal set apart: they have one source, and nothing of the user's. */
const canBeOne = (answers: Redescribed[]): boolean =>
  answers.every(
    ({ isAsProposed, collections: [{ asset_storage: sources }] }) =>
      isAsProposed && isSame(sources, answers[0].collections[0].asset_storage),
  );

/** Makes an Item of each file of these Collections, and shows the first unless another of them is on screen. */
export async function refuseProduct(ids: string[]): Promise<void> {
  const places = useRecipe
    .getState()
    .recipe!.collections.flatMap((each, at) => (ids.includes(each.id) && !selectionOf(each) ? at : []));
  const answers: Redescribed[] = [];
  for (const at of places) answers.push(await redescribed(at, { isSingle: true }));
  if (!(await mayLose(answers))) return;
  const { recipe, current, opening } = useRecipe.getState();
  let collections = recipe!.collections.map((each, at) => answers[places.indexOf(at)]?.collections[0] ?? each);
  const isJoined = answers.length > 1 && canBeOne(answers);
  if (isJoined) {
    const [{ asset_storage: sources }] = answers[0].collections;
    const include = [...new Set(answers.flatMap((answer) => answer.collections[0].item?.include ?? []))];
    const others = collections.filter((_, at) => !places.includes(at));
    const id = freeId(recipeForSource(sources[0]).id, idsOf(others));
    const one = { id, asset_storage: sources, ...(include.length > 0 && { item: { include } }) };
    collections = others.toSpliced(Math.min(...places), 0, one);
  }
  const shown = !isJoined && places.includes(current) ? current : Math.min(...places);
  asStep(`“One Item for each file” for ${ids.join(', ')}`, () =>
    useRecipe.setState({
      recipe: { ...recipe!, collections },
      current: shown,
      opening: opening + Number(isJoined || shown !== current),
    }),
  );
  useRecognised.setState(({ found }) => ({
    found: found.filter((each) => !ids.includes(each.collection)),
    isNew: false,
  }));
}

export async function addCollections(source: Source): Promise<void> {
  const { recipe, found, isCutShort } = await looking(
    (signal) => ask('propose', { source }, signal),
    (proposal) => proposal.recipe,
  );
  const collections = [...useRecipe.getState().recipe!.collections];
  const first = collections.length;
  for (const each of recipe.collections) collections.push({ ...each, id: freeId(each.id, idsOf(collections)) });
  edit({ collections });
  showCollection(first);
  useRecognised.setState(({ earlier }) => ({ earlier: [...earlier, ...collections.slice(first)], isCutShort }));
  showRecognised(found.map((each, at) => ({ ...each, collection: collections[first + at].id })));
}

export function removeCollection(): void {
  const { recipe, current } = useRecipe.getState();
  const collections = recipe!.collections.toSpliced(current, 1);
  useRecipe.setState(({ opening }) => ({
    recipe: { ...recipe!, collections },
    current: Math.max(0, current - 1),
    opening: opening + 1,
  }));
}
