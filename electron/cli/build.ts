import type { Command } from 'commander';
import { describeBuild } from '../../shared/describe-build.ts';
import { InputError } from '../../shared/problem.ts';
import { absoluteUri } from '../storage/locations.ts';
import { addFootprintFlags, footprintOptionsOf, withFootprintFlags, type Flags } from './footprint-flags.ts';
import { Reporter } from './report.ts';
import { addRecipeFlags, recipeOf } from './source-flags.ts';
import { addThreadsFlag, withThreads } from './threads-flag.ts';

async function run(source: string, flags: Flags): Promise<void> {
  const reporter = new Reporter();
  const given = footprintOptionsOf(flags);
  await withThreads(flags, async (executor) => {
    const recipe = withFootprintFlags(await recipeOf(source, flags, reporter), given);
    const destination = flags.output ? { uri: absoluteUri(String(flags.output), process.cwd()) } : recipe.export;
    if (!destination)
      throw new InputError('there is nowhere to write the catalog', 'Add -o DIR, or export.uri to the recipe.');
    const { build } = await import('../pipeline/build.ts');
    const { onProblem, onProgress } = reporter;
    const summary = await build(recipe, { destination, executor, onProblem, onProgress }).finally(() =>
      reporter.finish(),
    );
    reporter.say(describeBuild(summary));
    if (summary.catalog) reporter.print(summary.catalog);
  });
}

export function addBuild(program: Command): void {
  const command = program
    .command('build')
    .description('Write a STAC catalog, and print its path. Run again, it does only what is new, changed or unfinished')
    .argument('<source>', 'A recipe, a folder or a storage URI')
    .option('-o, --output <dir>', 'The folder or bucket to write to. Default: the recipe’s export.uri.')
    .action(run);
  addFootprintFlags(addThreadsFlag(addRecipeFlags(command)));
}
