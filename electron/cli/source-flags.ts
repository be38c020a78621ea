import type { Command } from 'commander';
import { InputError } from '../../shared/problem.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { Flags } from './footprint-flags.ts';
import type { Reporter } from './report.ts';

export function addRecipeFlags(command: Command): Command {
  return command.option(
    '--arg <name=value>',
    'A value for ${{ args.name }} in the recipe. Repeat it for each.',
    (pair, all: string[] = []) => [...all, pair],
  );
}

export function argsOf(flags: Flags): Record<string, string> {
  const pairs = ((flags.arg ?? []) as string[]).map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) throw new InputError(`--arg ${pair} has no value`, 'Write it as --arg name=value.');
    return [name, value];
  });
  return Object.fromEntries(pairs);
}

export async function recipeOf(source: string, flags: Flags, reporter: Reporter): Promise<Recipe> {
  const { openRecipeOrSource } = await import('../recipe/files.ts');
  const { recipe, notes } = openRecipeOrSource(source, argsOf(flags));
  notes.forEach(reporter.onProblem);
  return recipe;
}
