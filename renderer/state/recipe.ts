import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { OpenedRecipe } from '../../shared/api/messages.ts';
import { optionsForItem, OWN_OPTIONS, ownPartOf, type FootprintOptions } from '../../shared/footprint/options.ts';
import type { Problem } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { stillProposed } from '../../shared/recipe/precedence.ts';
import { clearAfter } from '../../shared/recipe/preset-edits.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import { whileOpen, whileShown } from './lifetime.ts';
import { presetOf, whole } from './presets.ts';
import { useSelection } from './selection.ts';

export interface RecipeState {
  recipe?: Recipe;
  /** The recipe as it was opened or last saved. */
  saved?: Recipe;
  file?: string;
  args?: Record<string, string>;
  notes: Problem[];
  /** True while an existing catalog is on screen, and no source is read. */
  isCatalog?: boolean;
  /** Which collection is on screen. */
  current: number;
  /** Goes up each time that other data come on screen, as opposed to the same data being edited. */
  opening: number;
}

export const useRecipe = create<RecipeState>(() => ({ notes: [], current: 0, opening: 0 }));

// The first subscriber, so that every other finds the stores clean.
useRecipe.subscribe(({ opening }, before) => opening === before.opening || whileShown.end());

const NO_ITEM: ItemRecipe = {};
const NO_OPTIONS: FootprintOptions = {};

/** What the recipe itself says of the collection on screen. Edits start from this, so that no preset is copied into it. */
export const ownCollectionOf = (
  { recipe, current }: RecipeState = useRecipe.getState(),
): CollectionRecipe | undefined => recipe?.collections[current];

export function collectionOf(state: RecipeState): CollectionRecipe | undefined {
  const own = ownCollectionOf(state);
  return own && whole(own);
}

export const optionsOf = (state: RecipeState): FootprintOptions => collectionOf(state)?.footprint ?? NO_OPTIONS;
export const hasOwnFit = (state: RecipeState, id = ''): boolean =>
  Object.hasOwn(collectionOf(state)?.overrides ?? {}, id);
export const isUnsaved = ({ recipe, saved, isCatalog }: RecipeState): boolean => recipe !== saved && !isCatalog;

export const useOwnItem = (): ItemRecipe => useRecipe((state) => ownCollectionOf(state)?.item) ?? NO_ITEM;
export const useCollection = (): CollectionRecipe => useRecipe(collectionOf)!;

/** As they apply to the selected Item. */
export const selectedOptions = (state = useRecipe.getState(), id = useSelection.getState().id): FootprintOptions =>
  optionsForItem(optionsOf(state), collectionOf(state)?.overrides, id);

/** One part of the selected Item's options, so that a slider's step renders no other control. */
export function useOption<T>(pick: (options: FootprintOptions) => T): T {
  const id = useSelection((state) => state.id);
  return useRecipe(useShallow((state) => pick(selectedOptions(state, id))));
}

export function showRecipe(
  { recipe, file, notes, largest = 0 }: OpenedRecipe,
  args?: Record<string, string>,
  isCatalog = false,
): void {
  whileOpen.end();
  useRecipe.setState(({ opening }) => ({
    recipe,
    saved: recipe,
    file,
    notes,
    args,
    isCatalog,
    current: largest,
    opening: opening + 1,
  }));
}

export function showCollection(current: number): void {
  useRecipe.setState(({ opening }) => ({ current, opening: opening + 1 }));
}

/** Every edit goes through here. A key set to undefined is removed. */
export function edit(change: Partial<Recipe>): void {
  const { recipe } = useRecipe.getState();
  const text = JSON.stringify({ ...recipe, ...change });
  if (text !== JSON.stringify(recipe)) useRecipe.setState({ recipe: JSON.parse(text) as Recipe });
}

export function replaceCollection(next: CollectionRecipe): void {
  const { recipe, current } = useRecipe.getState();
  edit({ collections: recipe!.collections.with(current, next) });
}

/** What was cleared of one preset says nothing of another. */
export function editCollection(change: Partial<CollectionRecipe>): void {
  const own = ownCollectionOf()!;
  const hasOtherPreset = 'preset' in change && change.preset !== own.preset;
  replaceCollection({ ...own, ...(hasOtherPreset && { clear: undefined }), ...change });
}

/** A value that is set to undefined does not give way to the preset's. */
function editSection(section: 'item' | 'footprint', change: object): void {
  const own = ownCollectionOf()!;
  editCollection({ [section]: { ...own[section], ...change }, clear: clearAfter(own, presetOf(own), section, change) });
}

export function editSharedOptions(change: FootprintOptions): void {
  editSection('footprint', change);
}

/** Undefined gives the Item the collection's settings again. */
export function override(id: string, options: FootprintOptions | undefined): void {
  const { [id]: _, ...others } = collectionOf(useRecipe.getState())!.overrides ?? {};
  const overrides = options ? { ...others, [id]: ownPartOf(options) } : others;
  editCollection({ overrides: Object.keys(overrides).length > 0 ? overrides : undefined });
}

/** Changes the selected Item's own settings where it has them, and else the collection's. */
export function editOptions(change: FootprintOptions): void {
  const [{ id = '' }, state] = [useSelection.getState(), useRecipe.getState()];
  if (hasOwnFit(state, id) && OWN_OPTIONS.some((key) => key in change))
    override(id, { ...collectionOf(state)!.overrides![id], ...change });
  else editSharedOptions(change);
}

export function editItems(change: ItemRecipe): void {
  const { item } = ownCollectionOf()!;
  editSection('item', { ...(item?.proposed && { proposed: stillProposed(item, change) }), ...change });
}
