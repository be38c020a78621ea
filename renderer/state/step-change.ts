import { count } from '../../shared/format.ts';
import { isSame } from '../../shared/merge/align.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import { SELECTIONS } from '../../shared/registry/registry.ts';
import type { StacDocument } from '../../shared/stac/document.ts';

/** What differs between two steps of the history, and where that is seen. */
export interface StepChange {
  /** Completes “Undid …” and “Redid …”. */
  words: string;
  /** The position of the Collection to show, in the recipe that comes on screen. */
  collection?: number;
  /** What selects the Item or the document. */
  row?: string;
}

/** In order of note, since a change to an earlier key may bring changes to later ones. Other keys name themselves. */
const ITEM_WORDS: Record<string, string> = {
  pattern: 'file name pattern',
  parts: 'file name pattern',
  group: 'file name pattern',
  id: 'Item ids',
  assets: 'assets',
  incomplete: 'required assets',
  footprint_asset: 'footprint’s asset',
  computed: 'values from sidecars and tags',
  include: 'kinds of data',
  properties: 'Item properties',
  links: 'Item links',
  table: 'table',
  edits: 'Item edits',
};
const COLLECTION_WORDS: Record<string, string> = {
  preset: 'preset',
  asset_storage: 'sources',
  license: 'licence',
  license_url: 'licence',
  footprint: 'footprint settings',
  chunk_storage: 'chunk files',
  ...Object.fromEntries(SELECTIONS.map((key) => [key, 'selection'])),
  overrides: 'Items’ own fits',
};
const RECIPE_WORDS: Record<string, string> = { export: 'export settings' };

function keysChanged(a: object = {}, b: object = {}): string[] {
  const [first, second] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  return [...new Set([...first.keys(), ...second.keys()])].filter((key) => !isSame(first.get(key), second.get(key)));
}

const wordsFor = (keys: string[], known: Record<string, string>): string =>
  known[Object.keys(known).find((key) => keys.includes(key)) ?? ''] ?? keys[0].replaceAll('_', ' ');

function changeOfCollections(from: Recipe, to: Recipe, isUndo: boolean): StepChange {
  const lacking = (some: Recipe, other: Recipe): string[] =>
    some.collections.map(({ id }) => id).filter((id) => !other.collections.some((each) => each.id === id));
  const isGrowing = to.collections.length > from.collections.length;
  const ids = isGrowing ? lacking(to, from) : lacking(from, to);
  const changed = to.collections.findIndex((each) => !from.collections.some((other) => isSame(each, other)));
  return {
    words: `${isGrowing === isUndo ? 'removing' : 'adding'} ${ids.length > 1 ? count(ids.length, 'Collection') : `the Collection ${ids[0]}`}`,
    collection: changed < 0 ? undefined : changed,
  };
}

/** `from` is on screen, and `to` takes its place. Undefined where they say the same. */
export function changeOfRecipe(from: Recipe, to: Recipe, isUndo: boolean): StepChange | undefined {
  if (from.collections.length !== to.collections.length) return changeOfCollections(from, to, isUndo);
  const at = to.collections.findIndex((each, i) => !isSame(each, from.collections[i]));
  if (at < 0) {
    const keys = keysChanged(from, to);
    return keys.length > 0 ? { words: `the change to the Catalog’s ${wordsFor(keys, RECIPE_WORDS)}` } : undefined;
  }
  const [shown, next] = [from.collections[at], to.collections[at]];
  const own = keysChanged(shown, next).filter((key) => key !== 'item');
  const ofItems = keysChanged(shown.item, next.item).filter((key) => key !== 'proposed');
  const ids = [...keysChanged(shown.item?.edits, next.item?.edits), ...keysChanged(shown.overrides, next.overrides)];
  if (own.length + ofItems.length === 1 && ids.length === 1)
    return { words: `the ${own[0] ? 'change to the fit' : 'edit'} of ${ids[0]}`, collection: at, row: ids[0] };
  const what =
    ofItems.length > 0 && !own.includes('preset')
      ? wordsFor(ofItems, ITEM_WORDS)
      : wordsFor([...own, 'Items'], COLLECTION_WORDS);
  return { words: `the change to the ${what} of ${next.id}`, collection: at };
}

/** `selected` stays selected if it is among the documents that change. */
export function changeOfDocuments(from: StacDocument[], to: StacDocument[], selected?: string): StepChange | undefined {
  const positions = [...to.keys()].filter((at) => to[at] !== from[at]);
  if (positions.length === 0) return undefined;
  const [at] = positions;
  const row = positions.includes(Number(selected)) ? selected : String(at);
  if (positions.length > 1) return { words: `the change to ${count(positions.length, 'document')}`, row };
  const fields = keysChanged(from[at], to[at]).flatMap((key) =>
    key === 'properties' ? keysChanged(from[at].properties, to[at].properties) : key,
  );
  return { words: `the change to ${fields.length === 1 ? `${fields[0]} of ` : ''}${to[at].id}`, row };
}
