/** Makes the settings that a user supplied for one description of some files mean the same under another. */
import { missingFrom } from '../../shared/items/required-assets.ts';
import { itemFollowing } from '../../shared/recipe/asset-keys.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { datedPartOf, withKnownParts, withPartsRenamed } from '../../shared/recipe/name-parts.ts';
import { fitsGlob } from '../../shared/values/glob.ts';
import { partsIn } from '../../shared/values/pattern.ts';
import { filesOf, type Job, type JobFile } from '../sources/common/job.ts';

/** A description of a source's files, and the Items that it makes of them. */
export interface Description {
  item: ItemRecipe;
  jobs: Job[];
}

type Describe = (supplied: ItemRecipe) => Promise<Description>;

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
function withinReach(item: ItemRecipe, { item: whole, jobs }: Description): { item: ItemRecipe; lost: string[] } {
  const named = jobs.map((job) => filesOf(job).map(({ key, file, names }) => ({ key, path: file.path, names })));
  const rules = item.assets ?? [];
  const isUnmet = (recipe: ItemRecipe): boolean =>
    jobs.every(({ names }, at) => missingFrom(named[at], names, recipe).length > 0);
  // A later rule may have renamed the asset or left it out, so the rules must fail together too.
  const unmet = isUnmet(whole) ? rules.filter((rule) => rule.required && isUnmet({ assets: [rule] })) : [];
  const leads = [item.footprint_asset ?? []].flat();
  const isLeadLost =
    leads.length > 0 && !jobs.some(({ assets }) => assets.some(({ key }) => leads.some((glob) => fitsGlob(glob, key))));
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
      ...(isLeadLost ? [`the choice of “${leads.join(', ')}” as the footprint’s asset`] : []),
      ...unmet.map(({ key, match, keys }) => `the rule that “${[key ?? match ?? keys].flat().join(', ')}” is required`),
    ],
  };
}

/** The supplied settings less those that need a part of the name which is gone, and a few words on each of those. */
function withinPattern(supplied: ItemRecipe, { pattern = [] }: ItemRecipe): { item: ItemRecipe; lost: string[] } {
  const { item, lost } = withKnownParts(supplied, pattern);
  // Any other expression only warns that it finds nothing, but this one would leave every Item without a date.
  const computed = Object.entries(item.computed ?? {});
  const dates = computed.filter(([, expression]) => {
    const part = datedPartOf(expression);
    return part !== undefined && !partsIn(pattern).includes(part);
  });
  return {
    item: { ...item, computed: Object.fromEntries(computed.filter((entry) => !dates.includes(entry))) },
    lost: [...lost, ...dates.map(([property]) => `the ${property} that comes from the names`)],
  };
}

/** The new key of each asset that keeps its files to itself. Single files all have one key, which stands for none. */
function keysRenamed(before: Description, after: Description): Map<string, string> {
  const pairs = [
    ...new Map(filesInBoth(before.jobs, after.jobs).map(([a, b]) => [`${a.key}\n${b.key}`, [a.key, b.key]])).values(),
  ];
  const isSole = ([from, to]: string[]): boolean => pairs.filter(([a, b]) => a === from || b === to).length === 1;
  return new Map(pairs.filter(([from, to]) => from !== to && isSole([from, to])) as [string, string][]);
}

/** Each key passes through a spare one, since two assets may trade theirs. Edits follow their Items, keys and all. */
function withKeys({ edits, ...item }: ItemRecipe, keys: Map<string, string>): ItemRecipe {
  const spare = (at: number): string => `spare_key_${at}`;
  const renames = [
    ...[...keys.keys()].map((from, at) => ({ from, to: spare(at) })),
    ...[...keys.values()].map((to, at) => ({ from: spare(at), to })),
  ];
  return { ...renames.reduce(itemFollowing, item), edits };
}

/**
 * `supplied` as it must read under another description. Each `Describe` gives a whole description with some supplied
 * settings in it. What has no place in the later one is left out, and named in `lost`.
 */
export async function carriedOver(
  supplied: ItemRecipe,
  before: Describe,
  after: Describe,
): Promise<{ item: ItemRecipe; lost: string[] }> {
  const reading = { include: supplied.include, date_format: supplied.date_format };
  const [old, next] = [await before(reading), await after(reading)];
  const parts = partsRenamed(filesInBoth(old.jobs, next.jobs), old.item, next.item);
  const known = withinPattern(withPartsRenamed(supplied, parts), next.item);
  // The user's rules know an asset by the key that it has before them, and expressions by the one that it has after.
  const keys = keysRenamed(old, next);
  const rekeyed = (key: string): string => keys.get(key) ?? key;
  const assets = known.item.assets?.map((rule) =>
    rule.keys ? { ...rule, keys: Array.isArray(rule.keys) ? rule.keys.map(rekeyed) : rekeyed(rule.keys) } : rule,
  );
  const whole = await after({ ...known.item, assets });
  const reached = withinReach(withKeys({ ...known.item, assets }, keysRenamed(await before(supplied), whole)), whole);
  return { item: reached.item, lost: [...known.lost, ...reached.lost] };
}
