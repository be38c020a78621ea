import type { InRecipe } from '../../shared/api/describing.ts';
import type { Word } from '../../shared/api/messages.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { hasUsualId, withKnownParts } from '../../shared/recipe/name-parts.ts';
import { resolved } from '../recipe/presets.ts';
import { wholePathOf } from '../sources/common/job.ts';
import { isRaster } from '../sources/files/accepts.ts';
import { listCollection } from '../sources/files/list-collection.ts';
import { nameReader } from '../sources/files/name-reader.ts';
import { recipeFromWords } from './marked-names.ts';

/** The names listed at each click, which is one or two requests to a bucket for each thousand. */
const FILES_SEEN = 5000;
/** Names that differ only in their digits have the same words, so a few stand for them all. */
const OF_EACH_FORM = 3;

/** The paths of the Collection's first rasters, less those that a sibling's pattern takes. */
async function pathsOf({ collection, siblings }: InRecipe, signal: AbortSignal): Promise<string[]> {
  const rivals = siblings.map(resolved).flatMap(({ item }) => (item?.takes === 'matching' && nameReader(item)) || []);
  const forms = new Map<string, string[]>();
  let seen = 0;
  for await (const { store, file } of listCollection(collection.asset_storage, {
    accepts: (each, options) => isRaster(each, options, collection.item?.include),
    include: collection.item?.include,
    signal,
    onProblem: () => undefined,
  })) {
    if (++seen > FILES_SEEN) break;
    const form = file.path.replace(/\d+/g, '0');
    const paths = forms.get(form) ?? [];
    if (paths.length < OF_EACH_FORM && !rivals.some((read) => read(store, file.path)))
      forms.set(form, [...paths, wholePathOf(store, file.path)]);
  }
  return [...forms.values()].flat();
}

/** The change to a Collection's `item` that reads its paths as one is marked, and the settings that need a part which is gone. */
export async function markPaths(
  own: InRecipe,
  words: Word[],
  extension: string,
  signal: AbortSignal,
): Promise<{ change: ItemRecipe; lost: string[] }> {
  const { item = {} } = own.collection;
  const change = recipeFromWords(words, extension, item, await pathsOf(own, signal));
  const id = hasUsualId(item) ? undefined : item.id;
  const known = withKnownParts({ id, assets: item.assets, pattern: change.pattern });
  return { change: { ...change, assets: known.item.assets }, lost: known.lost };
}
