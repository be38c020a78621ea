/** Keeps card edits, Items' own fits and the table's rows with their Items when an edit changes the Items' ids. */
import { inRecipe, type InRecipe, type ItemReferences } from '../../shared/api/describing.ts';
import { isSame } from '../../shared/merge/align.ts';
import { idsReferredTo } from '../../shared/recipe/item-references.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import { ask } from '../engine/client.ts';
import { amendStep, isReplaying } from './history.ts';
import { whileOpen } from './lifetime.ts';
import { whole } from './presets.ts';
import { edit, useRecipe } from './recipe.ts';

/** Whose ids a Collection's references are in. */
interface Trail {
  /** The Collection that the references fit as they stand. Undefined once they fit the Collection itself. */
  behind?: InRecipe;
  /** The Collection when its user last changed them. Moves start from here, so a half-typed pattern costs nothing. */
  origin: InRecipe;
}

/** A pattern is applied at each keystroke, so its Items are listed only after this pause. */
const PAUSE_MS = 200;

/** By the position of each Collection. Undo brings a recipe back with its trails, and so resumes an unfinished move. */
const trails = new WeakMap<Recipe, (Trail | undefined)[]>();
const nextMove = whileOpen.turns();
let moving = Promise.resolve();

const referencesOf = ({ item, overrides }: CollectionRecipe): ItemReferences => ({
  edits: item?.edits,
  overrides,
  table: item?.table,
});

function withReferences(collection: CollectionRecipe, { edits, overrides, table }: ItemReferences): CollectionRecipe {
  const item = collection.item ?? edits ?? table;
  return { ...collection, overrides, item: item && { ...collection.item, edits, table } };
}

/** All that decides which files make an Item, its id, and its assets' keys. */
function idsKeyOf(collection: CollectionRecipe): string {
  const { asset_storage, item = {} } = whole(collection);
  const { pattern, parts, group, id, takes, split, include, date_format, values, table, assets = [] } = item;
  const keyed = assets.flatMap(({ match, keys, where, key }) => (key ? [[match, keys, where, key]] : []));
  const read = id?.includes('${{') && [values, table?.uri, table?.sheet, table?.key];
  const places = asset_storage.map(({ uri }) => uri);
  return JSON.stringify([places, pattern, parts, group, id, takes, split, include, date_format, keyed, read]);
}

function trailAfter(before: InRecipe, after: CollectionRecipe, trail?: Trail): Trail | undefined {
  if (idsReferredTo(after).length === 0 && !after.item?.table) return undefined;
  const fitted = trail?.behind ?? before;
  const now = { ...fitted, collection: withReferences(fitted.collection, referencesOf(after)) };
  const isFresh =
    !isSame(referencesOf(before.collection), referencesOf(after)) ||
    !isSame(before.collection.asset_storage, after.asset_storage);
  if (!trail?.behind && idsKeyOf(before.collection) === idsKeyOf(after)) return isFresh ? undefined : trail;
  return { behind: now, origin: isFresh || !trail ? now : trail.origin };
}

function trailsAfter(before: Recipe, { collections }: Recipe): (Trail | undefined)[] {
  return collections.map((collection, position) => {
    const known = before.collections.findIndex(({ id }) => id === collection.id);
    // A Collection with a new id in the place of one that is gone has been renamed.
    const isRenamed = known < 0 && !collections.some(({ id }) => id === before.collections[position]?.id);
    const at = isRenamed ? position : known;
    return before.collections[at] && trailAfter(inRecipe(before, at), collection, trails.get(before)?.[at]);
  });
}

async function move(recipe: Recipe, signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  const collections = [...recipe.collections];
  for (const [at, trail] of trails.get(recipe)!.entries())
    if (trail?.behind)
      collections[at] = withReferences(
        collections[at],
        await ask('follow-items', { before: trail.origin, after: inRecipe(recipe, at) }, signal),
      );
  signal.throwIfAborted();
  // The files of an origin with other sources cannot stand for these in a later move.
  const settled = trails
    .get(recipe)!
    .map((trail, at) =>
      trail && isSame(trail.origin.collection.asset_storage, collections[at].asset_storage)
        ? { origin: trail.origin }
        : undefined,
    );
  amendStep(() => edit({ collections }));
  trails.set(useRecipe.getState().recipe!, settled);
}

/** A move that fails leaves every reference as it is. Those that name no Item are reported, and the next edit retries. */
function startMove(): void {
  const [{ recipe }, signal] = [useRecipe.getState(), nextMove()];
  const isBehind = recipe && trails.get(recipe)?.some((trail) => trail?.behind);
  moving = isBehind ? move(recipe, signal).catch(() => undefined) : Promise.resolve();
}

/** Comes before the recipe is saved, built or checked against its Items. */
export async function itemsFollowed(): Promise<void> {
  for (let awaited; awaited !== moving;) await (awaited = moving);
}

export function followItemsOnEdits(): void {
  useRecipe.subscribe(({ recipe, isCatalog }, { recipe: before }) => {
    if (recipe === before || isCatalog) return;
    if (recipe && before && !isReplaying()) trails.set(recipe, trailsAfter(before, recipe));
    startMove();
  });
}
