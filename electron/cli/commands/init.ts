import type { Command } from 'commander';
import { accessOf, addAccessFlags } from '../common/access-flags.ts';
import type { Flags } from '../common/footprint-flags.ts';
import { Reporter } from '../common/report.ts';

async function run(source: string, flags: Flags): Promise<void> {
  const reporter = new Reporter();
  const [{ init }, { describeFound }] = await Promise.all([
    import('../../init/init.ts'),
    import('../../init/recipe-text.ts'),
  ]);
  const { output, preset, like } = flags as Record<string, string | undefined>;
  const options = { output, preset, like, force: Boolean(flags.force), onProblem: reporter.onProblem };
  const { found, text, isCutShort } = await init({ ...accessOf(flags), uri: source }, options);
  if (isCutShort) reporter.say('The source is large, so only its first files were looked at and counted.');
  if (!output) reporter.print(text.trimEnd());
  else
    for (const line of [...found.flatMap(describeFound), `Wrote ${output}. Next: stacsmith build ${output} -o catalog`])
      reporter.print(line);
  reporter.finish();
}

export function addInit(program: Command): void {
  const command = program
    .command('init')
    .description('Write a recipe for the products in a source, and say what was found and what was guessed')
    .argument('<source>', 'A folder or a storage URI')
    .option('-o, --output <recipe.yaml>', 'The file to write. Default: the recipe is printed.')
    .option(
      '--preset <name>',
      'Uses this preset, or extends the recipe at this path. Default: whichever the names fit.',
    )
    .option('--like <item.json>', 'Learns the recipe from one published Item of the product.')
    .option('--force', 'Writes over a recipe that is there.')
    .action(run);
  addAccessFlags(command);
}
