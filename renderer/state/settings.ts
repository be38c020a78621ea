import { withPresetValue, withWholeValue } from '../../shared/recipe/preset-edits.ts';
import { presetOf } from './presets.ts';
import { ownCollectionOf, replaceCollection } from './recipe.ts';

/** Gives a setting of the Collection on screen, like `item.links`, the value that it is to have with its preset. */
export function editSetting(setting: string, value: unknown): void {
  const own = ownCollectionOf()!;
  replaceCollection(withWholeValue(own, presetOf(own), setting, value));
}

export function restoreSetting(setting: string): void {
  const own = ownCollectionOf()!;
  replaceCollection(withPresetValue(own, presetOf(own), setting));
}
