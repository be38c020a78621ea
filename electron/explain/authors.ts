import type { Claim } from '../../shared/explain/explanation.ts';
import { isSame } from '../../shared/merge/align.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { isProposed, valueAt } from '../../shared/recipe/precedence.ts';

/** A collection's `item` as its user wrote it, and the preset that it extends. */
export interface Written {
  own: ItemRecipe;
  preset?: { name: string; item: ItemRecipe };
}

export type Authorship = Pick<Claim, 'setting' | 'author' | 'preset'>;

const LIST_ENTRY = /^(lookups|assets)\.\d+$/;

/** Who wrote a setting of the merged recipe, such as `table` or `assets.3`. */
export function authorshipOf({ own, preset }: Written, merged: ItemRecipe, setting: string): Authorship {
  const list = LIST_ENTRY.exec(setting)?.[1] as 'lookups' | 'assets' | undefined;
  const isOwn = list
    ? own[list]?.some((entry) => isSame(entry, valueAt(merged, setting)))
    : valueAt(own, setting) !== undefined;
  // A merged list has other places than the recipe's, so an entry is known by its list.
  const key = `item.${list ?? setting}`;
  if (preset && !isOwn) return { setting: key, author: 'preset', preset: preset.name };
  return { setting: key, author: isProposed(merged, setting) ? 'proposal' : 'recipe' };
}
