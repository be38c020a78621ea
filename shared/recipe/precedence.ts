/** Which of a recipe's settings gives a property its value, where several could. */
import type { ItemRecipe } from './item-schema.ts';

/** The keys under `item` that give properties. A later one outranks an earlier. */
const ORDER = ['properties', 'pattern', 'table', 'lookups', 'computed'];

/**
 * The standing of a setting such as `table`, `lookups.0` or `computed.gsd`: the higher outranks the lower. A setting
 * that `proposed` lists stands below all that it does not.
 */
export function rankOf({ proposed = [] }: ItemRecipe, setting: string): number {
  const place = proposed.indexOf(setting);
  return place >= 0 ? place : proposed.length + ORDER.indexOf(setting.split('.', 1)[0]);
}

export const isProposed = ({ proposed }: ItemRecipe, setting: string): boolean => Boolean(proposed?.includes(setting));

/** Every setting of a recipe that gives properties, in the documented order. */
export function settingsOf({ properties = {}, pattern, table, lookups = [], computed = {} }: ItemRecipe): string[] {
  return [
    ...Object.keys(properties).map((property) => `properties.${property}`),
    ...(pattern ? ['pattern'] : []),
    ...(table ? ['table'] : []),
    ...lookups.map((_, at) => `lookups.${at}`),
    ...Object.keys(computed).map((property) => `computed.${property}`),
  ];
}

/** What a recipe holds at a setting. */
export function valueAt(recipe: ItemRecipe, setting: string): unknown {
  const [, key, entry] = /^([^.]*)(?:\.(.*))?$/s.exec(setting)!;
  const held = recipe[key as keyof ItemRecipe] as Record<string, unknown> | undefined;
  return entry === undefined ? held : held && Object.hasOwn(held, entry) ? held[entry] : undefined;
}

/**
 * The `proposed` list of a recipe that is merged with its preset: what is left of the preset's settings, in the
 * preset's own order of precedence, and then what was proposed for the recipe itself.
 */
export function proposedIn(merged: ItemRecipe, preset: ItemRecipe, own: ItemRecipe = {}): string[] | undefined {
  // A merge moves lookups, but keeps each as the same object.
  const moved = (from: ItemRecipe, setting: string): string =>
    setting.startsWith('lookups.') ? `lookups.${merged.lookups?.indexOf(valueAt(from, setting) as never)}` : setting;
  const ofPreset = settingsOf(preset)
    .sort((a, b) => rankOf(preset, a) - rankOf(preset, b))
    .filter((setting) => setting.startsWith('lookups.') || valueAt(own, setting) === undefined)
    .map((setting) => moved(preset, setting));
  const ofRecipe = (own.proposed ?? []).filter((setting) => valueAt(own, setting) !== undefined);
  const proposed = [...ofPreset, ...ofRecipe.map((setting) => moved(own, setting))].filter(
    (setting) => valueAt(merged, setting) !== undefined,
  );
  return proposed.length > 0 ? proposed : undefined;
}

/** A recipe in which every constant and computed property is marked as a proposal. */
export function asProposal(recipe: ItemRecipe): ItemRecipe {
  const proposed = settingsOf({ properties: recipe.properties, computed: recipe.computed });
  return proposed.length > 0 ? { ...recipe, proposed } : recipe;
}

/** The `proposed` list after a change by the user. A proposed setting that the change rewrites becomes the user's own. */
export function stillProposed(before: ItemRecipe, change: ItemRecipe): string[] | undefined {
  const after = { ...before, ...change };
  const isKept = (setting: string): boolean =>
    JSON.stringify(valueAt(after, setting)) === JSON.stringify(valueAt(before, setting));
  const proposed = before.proposed?.filter(isKept);
  return proposed?.length ? proposed : undefined;
}

/**
 * The settings of the user's constants that another setting may contest. Adding such a constant changes what is worked
 * out from the files, or what is said to be outranked. The recipe's own table outranks a constant with no word said.
 */
export function contestedConstants(recipe: ItemRecipe): string[] {
  const { properties = {}, pattern = [], lookups = [], computed = {} } = recipe;
  const isContested = (property: string): boolean =>
    Object.hasOwn(computed, property) ||
    lookups.some((lookup) => lookup.property === property) ||
    String(pattern).includes(`{${property}}`) ||
    isProposed(recipe, 'table');
  return Object.keys(properties)
    .filter(isContested)
    .map((property) => `properties.${property}`)
    .filter((setting) => !isProposed(recipe, setting));
}
