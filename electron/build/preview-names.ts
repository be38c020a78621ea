import type { NamesPreview } from '../../shared/api/messages.ts';
import { assertValidProperties } from '../../shared/items/fit-item.ts';
import { adviceOf } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Source, Store } from '../../shared/recipe/source-schema.ts';
import { toRfc3339 } from '../../shared/stac/dates.ts';
import { wordsOfName } from '../init/marked-names.ts';
import { standalonePatternOf } from '../init/standalone-pattern.ts';
import { propertiesOf } from '../items/properties.ts';
import type { Job } from '../sources/common/job.ts';
import { intakeOf, isRaster } from '../sources/files/accepts.ts';
import { jobsOf } from '../sources/files/jobs.ts';
import { listCollection, type Found } from '../sources/files/list-collection.ts';
import { seenPathOf } from '../sources/files/name-reader.ts';
import { fileSorter } from '../sources/files/sort-files.ts';
import { nameOf } from '../storage/common/storage.ts';

const FILES_SEEN = 400;
const FILES_LISTED = 5000;
const NAMES_SHOWN = 4;
const ITEMS_SHOWN = 30;

/**
 * The properties that an Item's names give. Where no other setting can add to them, they are checked as a build checks
 * them, so that one end of a range does not pass alone.
 */
async function propertiesOfNames(job: Job, recipe: ItemRecipe): Promise<Record<string, unknown>> {
  const { date_format, computed, lookups, table } = recipe;
  const properties = await propertiesOf(job, [], { date_format }, []);
  if (!computed && !lookups && !table)
    assertValidProperties({ id: job.id, collection: '', datetime: toRfc3339(0), assets: [], properties }, recipe);
  return properties;
}

/** What a pattern makes of the first files of a source, and the pattern that their names suggest. No raster is traced. */
export async function previewNames(
  source: Source,
  given: ItemRecipe,
  signal: AbortSignal,
  siblings?: CollectionRecipe[],
): Promise<NamesPreview> {
  const recipe = { ...given, table: undefined };
  const found: Found[] = [];
  const sort = fileSorter(recipe, { siblings, onProblem: () => undefined });
  let listed = 0;
  for await (const each of listCollection([source], {
    ...intakeOf(given, siblings),
    signal,
    onProblem: () => undefined,
  }))
    // The files of other Collections do not count, or this one's might all lie beyond those that are seen.
    if ((sort(each) && found.push(each) === FILES_SEEN) || ++listed === FILES_LISTED) break;
  const rasters = found.filter(({ file, options }) => isRaster(file, options, recipe?.include));
  // With no pattern, an Item's id holds its folders. They matter only where the files' own names repeat.
  const isNameShared = new Set(rasters.map(({ file }) => nameOf(file.path))).size < rasters.length;
  const sampleOf = (store: Store, path: string): NamesPreview['samples'][number] => {
    const seen = seenPathOf(recipe, store, path);
    return wordsOfName(seen, recipe, { from: seen.length - path.length, use: isNameShared ? 'id' : 'other' });
  };
  const preview: NamesPreview = {
    proposal: await standalonePatternOf(rasters.map(({ file }) => file.path)),
    unmatched: 0,
    samples: [],
    items: [],
  };
  for await (const job of jobsOf(found, recipe, {
    onProblem: ({ code }) => (preview.unmatched += Number(code === 'name-unmatched')),
  })) {
    if (preview.items.length === ITEMS_SHOWN) continue;
    // Two files of the first Item show how names differ within an Item. One file of each other Item shows how they
    // differ between Items.
    for (const { file, store } of job.assets.slice(0, preview.items.length === 0 ? 2 : 1))
      if (preview.samples.length < NAMES_SHOWN) preview.samples.push(sampleOf(store ?? job.store, file.path));
    const described = await propertiesOfNames(job, given).then(
      (properties) => ({ properties }),
      (error: unknown) => ({ error: adviceOf(error) }),
    );
    preview.items.push({
      id: job.id,
      assets: [...job.assets, ...(job.companions ?? [])].map(({ key }) => key),
      ...described,
    });
  }
  return preview;
}
