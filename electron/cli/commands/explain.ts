import type { Command } from 'commander';
import type { Claim, ExplainedFields, Explanation } from '../../../shared/explain/explanation.ts';
import { laterTasksText, sourceText, valueText } from '../../../shared/explain/words.ts';
import type { Flags } from '../common/footprint-flags.ts';
import { Reporter } from '../common/report.ts';
import { addRecipeFlags, writtenRecipeOf } from '../common/source-flags.ts';

const from = (claim: Claim): string => `from ${sourceText(claim)}${claim.setting ? ` (${claim.setting})` : ''}`;

function linesOf(heading: string, fields: ExplainedFields): string[] {
  return [
    heading,
    ...Object.entries(fields).flatMap(([field, explained]) => [
      `  ${field}: ${valueText(explained)}`,
      `      ${from(explained)}`,
      ...explained.outranked.map((claim) => `      outranks ${valueText(claim)}, ${from(claim)}`),
    ]),
    '',
  ];
}

function textOf({ id, collection, fields, properties, assets, laterTasks }: Explanation): string {
  return [
    ...linesOf(`Item ${id} of the Collection ${collection}`, fields),
    ...linesOf('Properties', properties),
    ...Object.entries(assets).flatMap(([key, own]) => linesOf(`Asset ${key}`, own)),
    ...(laterTasks.length > 0 ? [laterTasksText(laterTasks)] : []),
  ]
    .join('\n')
    .trimEnd();
}

/** The explanation as JSON, in which each claim also has its source in words. */
function jsonOf(explanation: Explanation): string {
  const worded = (claim: Claim): object => ({ value: claim.value, source: sourceText(claim), ...(claim as object) });
  const each = (fields: ExplainedFields): object =>
    Object.fromEntries(
      Object.entries(fields).map(([field, explained]) => [
        field,
        { ...worded(explained), outranked: explained.outranked.map(worded) },
      ]),
    );
  const { fields, properties, assets } = explanation;
  const ofAssets = Object.fromEntries(Object.entries(assets).map(([key, own]) => [key, each(own)]));
  return JSON.stringify(
    { ...explanation, fields: each(fields), properties: each(properties), assets: ofAssets },
    null,
    2,
  );
}

async function run(source: string, id: string, flags: Flags): Promise<void> {
  const reporter = new Reporter();
  const recipe = await writtenRecipeOf(source, flags, reporter);
  const [{ explainJob, findItem }, { Threads }] = await Promise.all([
    import('../../build/explain.ts'),
    import('../../workers/threads.ts'),
  ]);
  const { own, job } = await findItem(recipe, id, { collection: flags.collection as string | undefined });
  const executor = new Threads(1);
  const explanation = await explainJob(own, job, {
    executor,
    onProblem: reporter.onProblem,
    consent: flags.allowModules as true | undefined,
  }).finally(() => executor.close());
  if (explanation) reporter.print(flags.json ? jsonOf(explanation) : textOf(explanation));
  reporter.finish();
}

export function addExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('Say where each value of one Item comes from, and which other values it outranks')
    .argument('<recipe>', 'A recipe, a folder or a storage URI')
    .argument('<item-id>', 'The Item’s id')
    .option('--collection <id>', 'The Collection to look in, where several have an Item of that id.')
    .option('--json', 'Print the explanation as JSON.')
    .option('--allow-modules', 'Runs the recipe’s own task modules, where its Items are made by tasks.')
    .action(run);
  addRecipeFlags(command);
}
