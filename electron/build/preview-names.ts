import type { NamesPreview } from '../../shared/api/messages.ts';
import { adviceOf } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import type { Source } from '../../shared/recipe/source-schema.ts';
import { proposePattern } from '../../shared/values/propose.ts';
import { propertiesOf } from '../items/properties.ts';
import { acceptsFor, isRaster } from '../sources/files/accepts.ts';
import { jobsOf } from '../sources/files/jobs.ts';
import { listCollection, type Found } from '../sources/files/list-collection.ts';

const FILES_SEEN = 400;
const ITEMS_SHOWN = 30;

/** What a pattern makes of the first files of a source, and the pattern that their names suggest. No file is opened. */
export async function previewNames(
  source: Source,
  { pattern, date_format }: ItemRecipe,
  signal: AbortSignal,
): Promise<NamesPreview> {
  const found: Found[] = [];
  for await (const each of listCollection([source], {
    accepts: acceptsFor({ pattern }),
    signal,
    onProblem: () => undefined,
  }))
    if (found.push(each) === FILES_SEEN) break;
  const rasters = found.filter(({ file, options }) => isRaster(file, options));
  const preview: NamesPreview = {
    proposal: proposePattern(rasters.map(({ file }) => file.path)),
    unmatched: 0,
    items: [],
  };
  for await (const job of jobsOf(
    found,
    { pattern, date_format },
    { onProblem: ({ cause }) => (preview.unmatched += Number(cause.startsWith('its name does not fit'))) },
  )) {
    if (preview.items.length === ITEMS_SHOWN) continue;
    const described = await propertiesOf(job, [], { date_format }, []).then(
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
