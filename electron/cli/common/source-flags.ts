import type { Command } from 'commander';
import { InputError } from '../../../shared/problem.ts';
import type { Recipe } from '../../../shared/recipe/schema.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { absoluteUri, withTokenApart } from '../../storage/locations.ts';
import { accessOf, addAccessFlags } from './access-flags.ts';
import type { Flags } from './footprint-flags.ts';
import type { Reporter } from './report.ts';

export function addRecipeFlags(command: Command): Command {
  return addAccessFlags(command)
    .option('--archives', 'Reads each zip, tar, tar.gz and gzipped file as what it unpacks to.')
    .option(
      '--arg <name=value>',
      'A value for ${{ args.name }} in the recipe. Repeat it for each.',
      (pair, all: string[] = []) => [...all, pair],
    );
}

function argsOf(flags: Flags): Record<string, string> {
  const pairs = ((flags.arg ?? []) as string[]).map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) throw new InputError(`--arg ${pair} has no value`, 'Write it as --arg name=value.', 'invalid-option');
    return [name, value];
  });
  return Object.fromEntries(pairs);
}

/** A recipe as it is written, with no preset merged in. */
export async function writtenRecipeOf(source: string, flags: Flags, reporter: Reporter): Promise<Recipe> {
  const { openRecipeOrSource } = await import('../../recipe/files.ts');
  const archives = flags.archives ? { archives: true } : {};
  const { recipe, notes } = openRecipeOrSource(source, argsOf(flags), archives);
  notes.forEach(reporter.onProblem);
  const reached = <T extends Store>(store: T): T => ({ ...store, ...accessOf(flags), ...archives });
  return {
    ...recipe,
    collections: recipe.collections.map((each) => ({ ...each, asset_storage: each.asset_storage.map(reached) })),
  };
}

export async function recipeOf(source: string, flags: Flags, reporter: Reporter): Promise<Recipe> {
  const written = await writtenRecipeOf(source, flags, reporter);
  const hasPresets = written.collections.some(({ preset }) => preset);
  return hasPresets ? (await import('../../recipe/presets.ts')).withPresets(written) : written;
}

/** A place to write to. It shares the sources' endpoint and region, but is never anonymous. */
export function outputOf(location: string, flags: Flags): Store {
  const { endpoint, region } = accessOf(flags);
  return withTokenApart({ uri: absoluteUri(location, process.cwd()), endpoint, region });
}

/** Several collections each get a folder of their own. */
export function withChunkStorage(recipe: Recipe, store: Store): Recipe {
  const uriFor = (id: string): string =>
    recipe.collections.length > 1 ? `${store.uri.replace(/\/+$/, '')}/${id}` : store.uri;
  return {
    ...recipe,
    collections: recipe.collections.map((each) => ({ ...each, chunk_storage: { ...store, uri: uriFor(each.id) } })),
  };
}
