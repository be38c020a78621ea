import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { idFromPath } from '../../../shared/stac/ids.ts';
import { patternReader, type NameParts } from '../../../shared/values/pattern.ts';
import type { DataFile } from '../../datasets/dataset.ts';
import { idPathOf } from '../../formats/names.ts';
import { timedSearch } from '../../runtime/timed-search.ts';
import { sourcePathOf, wholePathOf } from '../common/job.ts';

/** The path that a recipe's pattern is tried on. A source may itself be the folder that names its one Item. */
export const seenPathOf = ({ group }: ItemRecipe, store: Store, path: string): string =>
  group ? wholePathOf(store, path) : sourcePathOf(store, path);

/** The id of a file that is an Item by itself. */
export const plainIdOf = (store: Store, file: DataFile): string =>
  idFromPath(idPathOf({ ...file, path: sourcePathOf(store, file.path) }));

export function nameReader(recipe: ItemRecipe): ((store: Store, path: string) => NameParts | undefined) | undefined {
  const read = recipe.pattern && patternReader(recipe.pattern, recipe.date_format, timedSearch, recipe);
  return read ? (store, path) => read(seenPathOf(recipe, store, path)) : undefined;
}
