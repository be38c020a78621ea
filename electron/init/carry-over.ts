/** Makes the settings that a user supplied for one description of some files mean the same under another. */
import { missingFrom } from '../../shared/items/asset-rules.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { datedPartOf, withKnownParts, withPartsRenamed } from '../../shared/recipe/name-parts.ts';
import { partsIn } from '../../shared/values/pattern.ts';
import { filesOf, type Job, type JobFile } from '../sources/common/job.ts';

/** A description of a source's files, and the Items that it makes of them. */
export interface Description {
  item: ItemRecipe;
  jobs: Job[];
}

/** Each file that both descriptions take, as the one and as the other sees it. */
function filesInBoth(before: Job[], after: Job[]): [JobFile, JobFile][] {
  const allOf = (job: Job): JobFile[] => [...filesOf(job), ...(job.skipped ?? [])];
  const byUri = new Map(after.flatMap(allOf).map((file) => [file.uri, file]));
  return before.flatMap(allOf).flatMap((file) => (byUri.has(file.uri) ? [[file, byUri.get(file.uri)!]] : []));
}

/** The new name of each part, where some part has the same text in every file. */
function partsRenamed(files: [JobFile, JobFile][], before: ItemRecipe, after: ItemRecipe): Map<string, string> {
  const [names, parts] = [new Map<string, string>(), partsIn(after.pattern)];
  for (const part of partsIn(before.pattern)) {
    const named = files.filter(([old, next]) => old.names?.[part] !== undefined && next.names);
    const twin = [part, ...parts].find((each) => named.every(([old, next]) => old.names![part] === next.names![each]));
    if (twin && twin !== part) names.set(part, twin);
  }
  return names;
}

/** The supplied settings less those that would put every Item at fault, and a few words on each of those. */
function withinReach(item: ItemRecipe, { jobs }: Description): { item: ItemRecipe; lost: string[] } {
  const named = jobs.map((job) => filesOf(job).map(({ key, file, names }) => ({ key, path: file.path, names })));
  const rules = item.assets ?? [];
  const unmet = rules.filter(
    (rule) =>
      rule.required && jobs.every(({ names }, at) => missingFrom(named[at], names, { assets: [rule] }).length > 0),
  );
  const leads = [item.footprint_asset ?? []].flat();
  const isLeadLost = leads.length > 0 && !jobs.some(({ assets }) => assets.some(({ key }) => leads.includes(key)));
  return {
    item: {
      ...item,
      footprint_asset: isLeadLost ? undefined : item.footprint_asset,
      assets: rules.flatMap((rule) => {
        const { required: _, ...rest } = rule;
        if (!unmet.includes(rule)) return rule;
        return Object.keys(rest).every((key) => ['match', 'keys', 'where'].includes(key)) ? [] : rest;
      }),
    },
    lost: [
      ...(isLeadLost ? [`${leads.join(', ')} as the footprint’s asset`] : []),
      ...unmet.map(({ key, match, keys }) => `${[key ?? match ?? keys].flat().join(', ')} as required`),
    ],
  };
}

/**
 * `supplied` as it must read under the `after` description. `describe` gives the whole description with some supplied
 * settings in it. What has no place there is left out, and named in `lost`.
 */
export async function carriedOver(
  supplied: ItemRecipe,
  before: Description,
  describe: (supplied: ItemRecipe) => Promise<Description>,
): Promise<{ item: ItemRecipe; lost: string[] }> {
  const bare = await describe({ include: supplied.include, date_format: supplied.date_format });
  const renamed = withPartsRenamed(supplied, partsRenamed(filesInBoth(before.jobs, bare.jobs), before.item, bare.item));
  const known = withKnownParts(renamed, bare.item.pattern ?? []);
  // The date of a part that is gone would leave every Item without one.
  const parts = partsIn(bare.item.pattern);
  const computed = Object.entries(renamed.computed ?? {}).filter(([, expression]) => {
    const part = datedPartOf(expression);
    return part === undefined || parts.includes(part);
  });
  const item = { ...known.item, computed: Object.fromEntries(computed) };
  const reached = withinReach(item, await describe(item));
  const dates = Object.keys(renamed.computed ?? {}).filter((property) => !(property in item.computed));
  return {
    item: reached.item,
    lost: [...known.lost, ...dates.map((property) => `${property} from the names`), ...reached.lost],
  };
}
