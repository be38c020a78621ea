import type { FootprintOptions } from '../../shared/footprint/options.ts';
import { leftOutTest, missingFrom } from '../../shared/items/required-assets.ts';
import type { ItemDraft, DraftFile } from '../../shared/items/item-draft.ts';
import { failure, InputError, warning, type Problem, type Advice } from '../../shared/problem.ts';
import { placeOf } from '../../shared/recipe/expressions.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { hasExpressions } from '../../shared/recipe/item-traits.ts';
import { mediaTypeOfName } from '../../shared/stac/media-types.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import { Sidecars } from '../expressions/sidecars.ts';
import { isPhotoFile } from '../formats/names.ts';
import { filesOf, type Job, type JobFile, type ReadJob } from '../sources/common/job.ts';
import { namedForFootprint } from '../sources/files/footprint-assets.ts';
import { withTrueSize } from '../storage/common/storage.ts';
import { openStorage } from '../storage/open.ts';
import { archivesOf } from './archive-assets.ts';
import { describe } from './describe.ts';
import { withRemarksOnFolder } from './photo-remarks.ts';
import { membersOf, readAssets } from './read-assets.ts';
import type { Wants } from './read-raster.ts';
import { leavesFootprintToGeometry } from './reading-plan.ts';

interface ReadSettings {
  collection: string;
  options: FootprintOptions;
  item?: ItemRecipe;
}

/** The empty recipe is one object for all jobs, since what a recipe implies is cached by its identity. */
const NO_RECIPE: ItemRecipe = {};

async function companionsOf(
  { store }: Job,
  companions: JobFile[],
  { checksum: hasChecksum, file_size: hasSize }: ItemRecipe,
): Promise<DraftFile[]> {
  const files: DraftFile[] = [];
  for (const { key, file, store: own, names, usualKey } of companions) {
    const storage = await openStorage(own ?? store);
    const checksum =
      hasChecksum && !file.isFolder ? await (await import('./extras.ts')).checksumOf({ storage, file }) : undefined;
    files.push({
      key,
      href: storage.hrefOf(file.path),
      path: file.path,
      size: (hasSize ? await withTrueSize(storage, file) : file).size,
      checksum,
      ...membersOf(file),
      fields: (isPhotoFile(file) ? undefined : companionKind(file.path)) ?? {
        type: mediaTypeOfName(file.path),
        roles: ['data'],
      },
      ...(usualKey && { names, usualKey }),
    });
  }
  return files;
}

function checkDelivery(job: Job, recipe: ItemRecipe, problems: Problem[]): void {
  const [{ uri, isPlain }] = job.assets;
  const missing = missingFrom(
    filesOf(job).map((each) => ({ ...each, path: each.file.path })),
    job.names,
    recipe,
  );
  if (missing.length > 0) {
    const advice: Advice = {
      code: 'incomplete-item',
      setting: 'item.assets',
      cause: `its Item is incomplete: it lacks ${missing.join(', ')}`,
      fix: 'Add the files, or set required: false for them in the recipe’s assets.',
    };
    if (recipe.incomplete === 'skip') throw new InputError(advice.cause, advice.fix, advice);
    problems.push({ severity: recipe.incomplete ?? 'error', file: uri, ...advice });
  }
  if (recipe.footprint_asset === undefined || isPlain || namedForFootprint(job.assets, recipe).length > 0) return;
  const isLeftOut = leftOutTest(recipe, job.names);
  const keys = [recipe.footprint_asset].flat().filter((key) => !isLeftOut(key));
  if (keys.length > 0)
    problems.push(
      warning(uri, {
        code: 'footprint-asset-missing',
        setting: 'item.footprint_asset',
        cause: `${placeOf(recipe, 'footprint_asset')}its Item has no ${keys.join(' or ')}, so the footprint is that of ${job.assets[0].key}`,
        fix: 'Add the file, or name a further choice in footprint_asset.',
      }),
    );
}

/** A problem with the key of the asset whose file it names. A file that gives several assets names none. */
function withAssetKey(problem: Problem, job: Job): Problem {
  const assets = job.assets.filter(({ uri }) => uri === problem.file);
  return assets.length === 1 ? { ...problem, asset: assets[0].key } : problem;
}

async function readDraft(
  job: Job,
  { collection, options, item: recipe = NO_RECIPE }: ReadSettings,
  wants: Wants,
): Promise<ReadJob> {
  const result: ReadJob = { fresh: [], problems: [] };
  const { assets, plain } = await readAssets(job, options, recipe, wants, result);
  if (isPhotoFile(job.assets[0].file)) result.problems = withRemarksOnFolder(result.problems, job);
  // Later problems name the first file too, but are about the whole Item.
  result.problems = result.problems.map((problem) => withAssetKey(problem, job));
  const { problems } = result;
  const hasPixels = assets.some(({ isAside }) => !isAside);
  // Where the rasters that give the footprint are damaged, neither a quality layer nor a sidecar stands in for them.
  if (!hasPixels && problems.some(({ severity }) => severity === 'error')) return result;
  if (assets.length === 0 && !recipe.geometry) return result;
  try {
    if (job.fault) throw new InputError(job.fault.cause, job.fault.fix, job.fault);
    checkDelivery(job, recipe, problems);
    const needsOutline = !hasPixels || leavesFootprintToGeometry(recipe);
    const sidecars = new Sidecars(job.store);
    const computedValues =
      needsOutline || hasExpressions(recipe)
        ? new (await import('./computed.ts')).ComputedValues(job, assets, recipe, sidecars)
        : undefined;
    const others = [...plain, ...(job.companions ?? [])];
    const draft: ItemDraft = {
      id: job.id,
      collection,
      assets,
      ...(await describe({ job, assets, recipe, sidecars, computedValues }, problems)).described,
      companions: others.length > 0 ? await companionsOf(job, others, recipe) : undefined,
      archives: filesOf(job).some(({ file }) => file.archive) ? await archivesOf(job) : undefined,
    };
    if (computedValues) {
      for (const file of [...assets, ...(draft.companions ?? [])]) file.results = await computedValues.ofFile(file);
      draft.results = await computedValues.ofLinks();
      if (needsOutline) draft.outline = await computedValues.outline();
      computedValues.report(problems);
    }
    result.draft = draft;
  } catch (error) {
    problems.push(failure(job.assets[0].uri, error));
  }
  return result;
}

/** Reads the files of one Item. A file that fails is reported and left out, and the rest still make the Item. */
export async function readJob(job: Job, settings: ReadSettings, wants: Wants): Promise<ReadJob> {
  const result = await readDraft(job, settings, wants);
  return { ...result, problems: result.problems.map((problem) => ({ ...problem, item: job.id })) };
}
