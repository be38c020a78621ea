/** Edits of a collection as it is with its preset, turned into the least that the recipe has to say. */
import { isSame } from '../merge/align.ts';
import { isObject } from '../stac/document.ts';
import { ITEM_PROVIDERS, sharesProviders } from './inherited.ts';
import { withPreset } from './preset.ts';
import type { CollectionRecipe } from './schema.ts';
import { entryDepth, isAppended, isMerged, keysOf, settingIn, withSetting } from './settings.ts';

type Preset = CollectionRecipe | undefined;

/** A setting in which a recipe clears or replaces its preset's value. */
export interface Departure {
  setting: string;
  presetValue: unknown;
  isCleared: boolean;
}

/** What a recipe never takes from a preset, and what Stacsmith notes for itself. */
const NOT_INHERITED = new Set([
  'id',
  'preset',
  'clear',
  'asset_storage',
  'chunk_storage',
  'tasks',
  'upload_options',
  'item.origins',
  'item.proposed',
]);

const wholeOf = (own: CollectionRecipe, preset: Preset): CollectionRecipe => (preset ? withPreset(own, preset) : own);
const isWithin = (setting: string, outer: string): boolean => `${setting}.`.startsWith(`${outer}.`);
const lastKeyOf = (setting: string): string => keysOf(setting).at(-1)!;
const isEntry = (setting: string): boolean => keysOf(setting).length === entryDepth(keysOf(setting));
const isMap = (setting: string, value: unknown): value is object =>
  !isEntry(setting) && isMerged(lastKeyOf(setting), value);
const isList = (setting: string, value: unknown): value is unknown[] =>
  !isEntry(setting) && isAppended(lastKeyOf(setting), value);

function withCleared(own: CollectionRecipe, setting: string, isCleared: boolean): CollectionRecipe {
  const { clear = [] } = own;
  if (isCleared && clear.includes(setting)) return own;
  const others = clear.filter((each) => each !== setting && (isEntry(setting) || !isWithin(each, setting)));
  const next = isCleared ? [...others, setting] : others;
  return withSetting(own, 'clear', next.length > 0 ? next : undefined);
}

const withoutOwn = (own: CollectionRecipe, setting: string): CollectionRecipe =>
  withCleared(withSetting(own, setting, undefined), setting, false);

function withValue(own: CollectionRecipe, preset: Preset, setting: string, value: unknown): CollectionRecipe {
  const plain = withoutOwn(own, setting);
  const given = settingIn(wholeOf(plain, preset), setting);
  if (isSame(given, value)) return plain;
  if (value === undefined) return withCleared(plain, setting, true);
  if (isMap(setting, given) && isObject(value))
    return Object.keys({ ...given, ...value }).reduce(
      (edited, key) => withValue(edited, preset, `${setting}.${key}`, value[key]),
      plain,
    );
  if (!isList(setting, given) || !Array.isArray(value))
    return withCleared(withSetting(own, setting, value), setting, false);
  const onlyAdds = isSame(given, value.slice(0, given.length));
  return withCleared(withSetting(own, setting, onlyAdds ? value.slice(given.length) : value), setting, !onlyAdds);
}

const settingsEditedWith = (own: CollectionRecipe, preset: Preset, setting: string): string[] =>
  setting === 'providers' && preset && sharesProviders(preset) && !differsInItems(wholeOf(own, preset))
    ? [setting, ITEM_PROVIDERS]
    : [setting];

const differsInItems = (whole: CollectionRecipe): boolean => !isSame(whole.providers, settingIn(whole, ITEM_PROVIDERS));

/** A value that its user has set is no longer a proposal. */
function asOwn(own: CollectionRecipe, setting: string): CollectionRecipe {
  const proposed = own.item?.proposed?.filter((each) => `item.${each}` !== setting);
  return withSetting(own, 'item.proposed', proposed?.length ? proposed : undefined);
}

/** The recipe's collection, changed so that with its preset a setting has this value, or none. */
export function withWholeValue(
  own: CollectionRecipe,
  preset: Preset,
  setting: string,
  value: unknown,
): CollectionRecipe {
  return settingsEditedWith(own, preset, setting).reduce(
    (edited, each) => withValue(asOwn(edited, each), preset, each, value),
    own,
  );
}

/** The recipe's collection, changed so that the preset's value holds again. Entries that it adds to a list stay. */
export function withPresetValue(own: CollectionRecipe, preset: Preset, setting: string): CollectionRecipe {
  const [given, written] = [settingIn(preset, setting), settingIn(own, setting)];
  if (isMap(setting, given)) return withCleared(own, setting, false);
  if (!isList(setting, given) || !Array.isArray(written))
    return settingsEditedWith(own, preset, setting).reduce(withoutOwn, own);
  const added = written.filter((entry) => !given.some((each) => isSame(each, entry)));
  return withSetting(withCleared(own, setting, false), setting, added.length > 0 ? added : undefined);
}

/**
 * The collection's `clear` after a change to its own keys under `section`. Taking away a value that would replace the
 * preset's clears the preset's too. A list or a map that only adds to the preset's says nothing of that.
 */
export function clearAfter(
  own: CollectionRecipe,
  preset: Preset,
  section: 'item' | 'footprint',
  change: object,
): string[] | undefined {
  return Object.entries(change).reduce((edited, [key, value]) => {
    const setting = `${section}.${key}`;
    const given = settingIn(preset, setting);
    const isReplaced = given !== undefined && !isMap(setting, given) && !isList(setting, given);
    return isReplaced && !NOT_INHERITED.has(setting) ? withCleared(edited, setting, value === undefined) : edited;
  }, own).clear;
}

/** Where the recipe departs from its preset, in the preset's order. */
export function departuresOf(own: CollectionRecipe, preset: CollectionRecipe, within?: string): Departure[] {
  return Object.entries((within ? settingIn(preset, within) : preset) as object).flatMap(([key, presetValue]) => {
    const setting = within ? `${within}.${key}` : key;
    const written = settingIn(own, setting);
    if (presetValue === undefined || NOT_INHERITED.has(setting)) return [];
    if (own.clear?.includes(setting)) return [{ setting, presetValue, isCleared: written === undefined }];
    if (setting === 'item' || isMap(setting, presetValue)) return departuresOf(own, preset, setting);
    const isReplaced = written !== undefined && !isList(setting, presetValue) && !isSame(written, presetValue);
    return isReplaced ? [{ setting, presetValue, isCleared: written === null }] : [];
  });
}
