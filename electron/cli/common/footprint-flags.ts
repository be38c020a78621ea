import { Option, type Command } from 'commander';
import type { FootprintOptions } from '../../../shared/footprint/options.ts';
import { InputError } from '../../../shared/problem.ts';
import { footprintSchema, footprintShape } from '../../../shared/recipe/footprint-schema.ts';
import type { Recipe } from '../../../shared/recipe/schema.ts';
import { checkPlainly } from '../../../shared/values/plain-issue.ts';

export type Flags = Record<string, unknown>;

const FLAGS: Record<keyof FootprintOptions, string> = {
  shape: '--shape <hull|outline|extent>',
  fit: '--fit <auto|manual>',
  max_error: '--max-error <1px|30m>',
  bias: '--bias <balanced|cover|inside>',
  precision: '-p, --precision <decimals>',
  densification_factor: '-d, --densification-factor <parts>',
  densification_distance: '-i, --densification-distance <units>',
  simplify_tolerance: '-s, --simplify-tolerance <degrees>',
  max_vertices: '--max-vertices <count>',
  no_data: '-n, --no-data <value>',
  bands: '-b, --bands <1,2|all>',
  holes: '--holes',
  min_area: '--min-area <pixels>',
  merge: '--merge <first|union|intersection>',
  antimeridian: '--antimeridian <split|normalize>',
  crs: '--crs <crs>',
  force_crs: '--force-crs',
  dst_crs: '--dst-crs <crs>',
  subdataset: '--subdataset <name>',
  encoding: '--encoding <name>',
};
const KEYS = Object.keys(FLAGS) as (keyof FootprintOptions)[];

export const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export function addFootprintFlags(command: Command, without: string[] = []): Command {
  for (const key of KEYS.filter((each) => !without.includes(each))) {
    const option = new Option(FLAGS[key], footprintShape[key].description).helpGroup('Footprint options:');
    // Commander would read --no-data as the opposite of --data.
    option.negate = false;
    command.addOption(option);
  }
  return command;
}

export function footprintOptionsOf(flags: Flags): FootprintOptions {
  const given = KEYS.flatMap((key) => (flags[camelCase(key)] === undefined ? [] : [[key, flags[camelCase(key)]]]));
  const { data, issues } = checkPlainly(footprintSchema, Object.fromEntries(given));
  if (!issues) return data;
  const [{ path, message }] = issues;
  throw new InputError(`--${String(path[0]).replaceAll('_', '-')}: ${message}`, 'See --help.', 'invalid-option');
}

/** Flags take the place of what a recipe says, and of what they rule out in it. */
export function withFootprintFlags(recipe: Recipe, given: FootprintOptions): Recipe {
  const densifies = (given.densification_factor ?? given.densification_distance) !== undefined;
  const implied: FootprintOptions = densifies
    ? { densification_factor: undefined, densification_distance: undefined }
    : {};
  if (densifies || given.simplify_tolerance !== undefined) implied.fit = 'manual';
  else if (given.max_error) implied.fit = 'auto';
  return {
    ...recipe,
    collections: recipe.collections.map((each) => ({
      ...each,
      footprint: { ...each.footprint, ...implied, ...given },
    })),
  };
}
