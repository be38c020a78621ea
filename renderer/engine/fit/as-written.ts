import type { ScannedDraft } from '../../../shared/api/messages.ts';
import type { Footprint } from '../../../shared/footprint/fit.ts';
import { optionsForItem } from '../../../shared/footprint/options.ts';
import { editOf } from '../../../shared/items/edits.ts';
import { fitItem } from '../../../shared/items/fit-item.ts';
import type { Item } from '../../../shared/items/item.ts';
import { errorOf } from '../../../shared/problem.ts';
import { flatBox } from '../../../shared/stac/span.ts';
import type { View } from './messages.ts';
import { outlineOf } from './outline.ts';

/**
 * An Item as a build makes it, with the footprint that it then has: the fitted one, unless its edit gives another. The
 * list, the map and the card all show this. Throws what would keep the Item out of the catalog.
 */
export function asWritten({ draft, crs }: ScannedDraft, view: View): { item: Item; footprint: Footprint } {
  const { collection, recipe, refused = {} } = view;
  if (Object.hasOwn(refused, draft.id)) throw errorOf(refused[draft.id]);
  const options = optionsForItem(view.options, view.overrides, draft.id);
  const { item, footprint } = fitItem({ ...draft, collection }, options, { recipe, crs });
  const edit = editOf(recipe, draft.id);
  if (!edit) return { item, footprint };
  const own = edit.geometry ? { ...outlineOf(draft.id, item).footprint, geometry: item.geometry, notes: [] } : {};
  return { item, footprint: { ...footprint, ...own, bbox: flatBox(item.bbox) } };
}
