import { describeKindsLeftOut } from '../../shared/api/describe-build.ts';
import type { LeftOut } from '../../shared/api/messages.ts';
import { InputError, messageOf, Missing, WouldRemove } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import { selectionOf } from '../../shared/registry/registry.ts';
import type { ListSetting } from '../sources/common/listing.ts';
import { intakeOf } from '../sources/files/accepts.ts';
import { listCollection } from '../sources/files/list-collection.ts';
import { fileSorter } from '../sources/files/sort-files.ts';
import { hasStatus } from '../storage/remote/faults.ts';

/** The chunk options that can leave a file out, as a recipe spells them. */
const filtersOf = ({ chunks }: Source): string[] =>
  Object.entries(chunks?.options ?? {})
    .filter(([key, value]) => key !== 'chunk_length' && key !== 'limit' && typeof value !== 'boolean' && String(value))
    .map(([key, value]) => `${key} “${String(value)}”`);

/** `reasons` are those for which the listing left files out. */
export function nothingFound(sources: Source[], reasons: Iterable<LeftOut['reason']> = []): InputError {
  const places = sources.map(({ uri }) => uri).join(', ');
  const found = new Set(reasons);
  if (found.has('archives'))
    return new InputError(
      `no rasters were found in ${places}, outside its archives`,
      'Set archives: true on the source, add --archives, or let “stacsmith init” write the recipe.',
      { code: 'no-files-found', setting: 'asset_storage.archives' },
    );
  const { held, kinds } = describeKindsLeftOut(found);
  if (kinds.length > 0)
    return new InputError(
      `no rasters were found in ${places}, only ${held}`,
      `Add ${kinds.join(', ')} to item.include, or let “stacsmith init” write the recipe.`,
      { code: 'no-files-found', setting: 'item.include' },
    );
  const filters = [...new Set(sources.flatMap(filtersOf))];
  if (filters.length > 0)
    return new InputError(
      `no rasters in ${places} match the ${filters.length > 1 ? 'filters' : 'filter'}: ${filters.join(', ')}`,
      'Change or clear the filter, and check the path and the pattern.',
      'no-files-found',
    );
  return new InputError(
    `no rasters were found in ${places}`,
    'Check the path, the pattern, and the chunk options, such as extensions and matches.',
    'no-files-found',
  );
}

/** Why a source gives no Item, if it gives none. The source is listed only up to the first file that makes an Item. */
async function absenceOf(source: Source, { item }: CollectionRecipe, setting: ListSetting): Promise<unknown> {
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(setting.signal ? [setting.signal] : [])]);
  try {
    const reasons = new Set<LeftOut['reason']>();
    let hasUnreadArchive = false;
    const quietly = {
      onUnreadArchive: () => void (hasUnreadArchive = true),
      onLeftOut: (_path: string, reason: LeftOut['reason']) => void reasons.add(reason),
      signal,
      ignores: setting.ignores,
      takesOlder: setting.takesOlder,
      ...intakeOf(item, setting.siblings),
      onProblem: () => undefined,
    };
    const sort = fileSorter(item ?? {}, { ...quietly, siblings: setting.siblings });
    for await (const found of listCollection([source], quietly)) {
      const kind = sort(found)?.kind;
      if (kind === 'assets' || (kind === 'companions' && item?.geometry)) return undefined;
    }
    // The build reports such an archive, as it does any damaged file.
    return hasUnreadArchive ? undefined : nothingFound([source], reasons);
  } catch (error) {
    if (error instanceof Missing || hasStatus(error, 404)) return error;
    throw error;
  } finally {
    stop.abort();
  }
}

/**
 * An unmounted drive looks like a source whose files were all deleted, so each source is looked at before anything is
 * written. An empty source stops the build or, when pruning, is left out of the collection that is returned.
 */
export async function withLiveSources(
  collection: CollectionRecipe,
  setting: ListSetting & { prunes?: boolean; hasEarlier: boolean },
): Promise<CollectionRecipe> {
  if (selectionOf(collection) || collection.chunk_storage?.use_existing) return collection;
  const live: Source[] = [];
  for (const source of collection.asset_storage) {
    // A source with nothing new is still there.
    const absence = await absenceOf(source, collection, { ...setting, takesOlder: () => setting.hasEarlier });
    if (!absence) live.push(source);
    else if (!setting.prunes) throw setting.hasEarlier ? new WouldRemove(messageOf(absence)) : absence;
  }
  return { ...collection, asset_storage: live };
}
