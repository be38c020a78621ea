import type { Overrides } from '../footprint/options.ts';
import { lonLatBox } from '../geometry/extent.ts';
import { toPolygons } from '../geometry/geojson.ts';
import { InputError } from '../problem.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { safeId } from '../stac/ids.ts';
import { patched } from '../stac/merge-patch.ts';
import { checkDocument } from '../validate/core.ts';
import { checkExtensions, checkUnlisted, extensionsFor } from '../validate/extensions.ts';
import type { Finding } from '../validate/rules.ts';
import type { Item } from './item.ts';

/** One Item's own changes, as a JSON merge patch. */
export type Edit = Record<string, unknown>;

export function editOf(recipe: ItemRecipe | undefined, id: string): Edit | undefined {
  return recipe?.edits && Object.hasOwn(recipe.edits, id) ? recipe.edits[id] : undefined;
}

/** True for an Item with its own fit or an edited geometry, which the Collection's fit settings do not reach. */
export function hasOwnFootprint(
  { overrides = {}, item }: { overrides?: Overrides; item?: ItemRecipe },
  id: string,
): boolean {
  return Object.hasOwn(overrides, id) || Boolean(editOf(item, id)?.geometry);
}

/** An Item with one Item's own changes. A new geometry brings its own bbox. */
function withEdit(item: Item, edit: Edit): Item {
  const changed = patched(item, edit);
  const isShape =
    String(changed.geometry?.type).endsWith('Polygon') &&
    !checkDocument(changed).some(
      ({ field, severity, isBeyondSchema }) => severity === 'error' && !isBeyondSchema && field.startsWith('geometry'),
    );
  return edit.geometry && !edit.bbox && isShape
    ? { ...changed, bbox: lonLatBox(toPolygons(changed.geometry)) }
    : changed;
}

/** An Item as its edit leaves it. Its extensions are listed anew, with `more`, unless the edit is to that list. */
export function editedItem(item: Item, edit: Edit, more: string[] = []): Item {
  const changed = withEdit(item, edit);
  return edit.stac_extensions ? changed : { ...changed, stac_extensions: extensionsFor(changed, more) };
}

/** The first rule that an edited Item breaks. `collection` is the id of the Collection that holds it. */
export function faultOfEdited(item: Item, collection?: string): Pick<Finding, 'field' | 'cause' | 'fix'> | undefined {
  if (collection && item.collection !== collection)
    return {
      field: 'collection',
      cause: `must be “${collection}”, the Collection that holds the Item`,
      fix: 'To move an Item, change which files each Collection takes.',
    };
  // The Item's link to its Collection is added only when the Item is placed in a catalog.
  const fault = [
    ...checkDocument({ ...item, collection: undefined }),
    ...checkExtensions(item),
    ...checkUnlisted(item),
  ].find(({ severity }) => severity === 'error');
  if (fault || item.id === safeId(item.id)) return fault;
  return { field: 'id', cause: 'cannot name a file', fix: 'Use only letters, digits, dots, dashes and underscores.' };
}

export function assertValidEdit(item: Item, id: string, collection?: string): void {
  const fault = faultOfEdited(item, collection);
  if (fault)
    throw new InputError(
      `with the edit of ${id}, its Item would not be valid: ${fault.field} ${fault.cause}`,
      fault.fix,
      { code: 'invalid-edit', setting: 'item.edits', field: fault.field, item: id },
    );
}
