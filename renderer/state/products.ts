import type { Proposal, Recognised } from '../../shared/api/messages.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { ask } from '../engine/client.ts';
import { whileOpen, whileShown } from './lifetime.ts';
import { loadPresets } from './presets.ts';
import { edit, editCollection, ownCollectionOf, showCollection, useRecipe } from './recipe.ts';

/** What the files were taken for, and whether that is still being worked out or announced. */
export const useRecognised = whileOpen.store<{
  found: Recognised[];
  isNew: boolean;
  isLooking: boolean;
  isCutShort?: boolean;
}>(() => ({
  found: [],
  isNew: false,
  isLooking: false,
}));

export const dismissRecognised = (): void => useRecognised.setState({ isNew: false });

/** Files that are each an Item are no news. */
export function showRecognised(found: Recognised[]): void {
  const isDescribed = ({ collection }: Recognised): boolean =>
    useRecipe
      .getState()
      .recipe!.collections.some(({ id, item, preset }) => id === collection && (preset ?? item?.pattern));
  useRecognised.setState({ found, isNew: found.some(isDescribed) });
}

/** The answer is for the Collection that is on screen when it is asked for. */
async function asked(
  source: Source,
  choice: { preset?: string; like?: StacDocument | string } = {},
): Promise<Proposal> {
  const { signal } = whileShown;
  useRecognised.setState({ isLooking: true });
  try {
    const proposal = await ask('propose', { source, ...choice }, signal);
    await loadPresets(proposal.recipe);
    signal.throwIfAborted();
    useRecognised.setState({ isCutShort: proposal.isCutShort });
    return proposal;
  } finally {
    useRecognised.setState({ isLooking: false });
  }
}

function freeId(wanted: string, others: CollectionRecipe[]): string {
  let id = wanted;
  for (let count = 2; others.some((other) => other.id.toLowerCase() === id.toLowerCase()); count++)
    id = `${wanted}-${count}`;
  return id;
}

/** Describes the collection on screen anew: by a preset, by a published Item, or as its files suggest. */
export async function describeAs(choice: { preset?: string; like?: StacDocument | string }): Promise<void> {
  const { recipe, found } = await asked(ownCollectionOf()!.asset_storage[0], choice);
  const [own, [{ id: proposed, preset, item }]] = [ownCollectionOf()!, recipe.collections];
  const id = freeId(
    proposed,
    useRecipe.getState().recipe!.collections.filter((other) => other !== own),
  );
  editCollection({ id, preset, item });
  showRecognised([{ ...found[0], collection: id }]);
}

/** Makes an Item of each file of the collection on screen, or with `isWhole` of the one source that all collections share. */
export function refuseProduct(isWhole = false): void {
  const [{ recipe }, own] = [useRecipe.getState(), ownCollectionOf()!];
  const include = recipe!.collections.find((each) => (isWhole || each === own) && each.item?.include)?.item!.include;
  const item = include && { include };
  if (isWhole) {
    showCollection(0);
    edit({ collections: [{ id: recipe!.id, asset_storage: own.asset_storage, ...(item && { item }) }] });
  } else editCollection({ preset: undefined, item });
  useRecognised.setState({ found: [], isNew: false });
}

export async function addCollections(source: Source): Promise<void> {
  const { recipe, found } = await asked(source);
  const collections = [...useRecipe.getState().recipe!.collections];
  const first = collections.length;
  for (const each of recipe.collections) collections.push({ ...each, id: freeId(each.id, collections) });
  edit({ collections });
  showCollection(first);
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
