import type { DraftAsset, ItemDraft } from '../../shared/items/item-draft.ts';
import { warning, type Advice, type Problem } from '../../shared/problem.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { timesIn } from '../../shared/registry/registry.ts';
import { dateInName, toRfc3339 } from '../../shared/stac/dates.ts';
import { checkExtensionProperties } from '../../shared/validate/extensions.ts';
import { asProblem } from '../../shared/validate/rules.ts';
import type { Sidecars } from '../expressions/sidecars.ts';
import type { Job } from '../sources/common/job.ts';
import { nameOf } from '../storage/common/storage.ts';
import type { ComputedValues } from './computed.ts';
import type { Statements } from './statements.ts';

const UNDATED: Advice = {
  code: 'no-date',
  field: 'properties.datetime',
  cause: 'neither its name nor its tags hold a date, so its modification time is used',
  fix: 'Put the date in the file name, like scene_20240501.tif.',
};

/** One Item's files, once its rasters are read. */
export interface Subject {
  job: Job;
  assets: DraftAsset[];
  recipe: ItemRecipe;
  sidecars: Sidecars;
  computedValues?: ComputedValues;
}

interface Description {
  described: Pick<ItemDraft, 'datetime' | 'isDateGuessed' | 'properties'>;
  /** Absent where the recipe says nothing of properties. */
  statements?: Statements;
}

/** The times that an Item has without a recipe, in falling precedence. */
export function timesOfFiles({
  job,
  assets,
}: Pick<Subject, 'job' | 'assets'>): Record<'contents' | 'name' | 'tags', string | undefined> {
  return {
    contents: timesIn(assets)?.datetime,
    name: dateInName(nameOf(job.assets[0].file.path)),
    tags: assets.find((asset) => asset.datetime)?.datetime,
  };
}

/** An Item's time and properties, from its files and its recipe. */
export async function describe(subject: Subject, problems: Problem[]): Promise<Description> {
  const { job, assets, recipe, sidecars, computedValues } = subject;
  const [{ file, uri }] = job.assets;
  const { properties: constants } = recipe;
  const times = timesIn(assets);
  const statements =
    job.fields || job.cells || job.fault || recipe.lookups || constants || computedValues
      ? await (await import('./properties.ts')).statementsOf(job, assets, recipe, problems, sidecars)
      : undefined;
  await computedValues?.addTo(statements!, { ...constants, ...times?.properties });
  const own = statements && {
    ...statements.values(),
    ...Object.fromEntries(statements.contradicted().map((property) => [property, null])),
  };
  const properties = times || own ? { ...times?.properties, ...own } : undefined;
  const all = { ...constants, ...own };
  if (all.datetime && times?.properties.datetime !== undefined) properties!.datetime = all.datetime;
  if (own)
    for (const finding of checkExtensionProperties(all))
      if (finding.severity === 'warning') problems.push(asProblem(uri, finding));
  // A range that is worked out stands alone, as providers publish one.
  if (!all.datetime && statements?.of('start_datetime').some(({ setting }) => setting.startsWith('computed.')))
    properties!.datetime = null;
  const stated = all.datetime ?? own?.start_datetime;
  const datetime = typeof stated === 'string' ? stated : Object.values(timesOfFiles(subject)).find(Boolean);
  if (datetime) return { described: { datetime, properties }, statements };
  if (!constants?.start_datetime) problems.push(warning(uri, UNDATED));
  const modified = toRfc3339(Math.floor(file.modified / 1000) * 1000);
  return { described: { datetime: modified, isDateGuessed: true, properties }, statements };
}
