import type { Command } from 'commander';
import { optionsForItem, parseMaxError } from '../../../shared/footprint/options.ts';
import type { Budget, Subject } from '../../../shared/footprint/tune.ts';
import { count, metres } from '../../../shared/format.ts';
import { InputError } from '../../../shared/problem.ts';
import { addFootprintFlags, footprintOptionsOf, withFootprintFlags, type Flags } from '../common/footprint-flags.ts';
import { Reporter } from '../common/report.ts';
import { addRecipeFlags, recipeOf } from '../common/source-flags.ts';
import { addThreadsFlag, wholeNumber, withThreads } from '../common/threads-flag.ts';

const DEFAULT_SAMPLE = 10_000;

function budgetOf({ error, vertices }: Flags): Budget {
  if ((error === undefined) === (vertices === undefined))
    throw new InputError('tuning needs one budget', 'Give --error 30m or --vertices 20.', 'invalid-option');
  if (vertices !== undefined) return { vertices: Number(vertices) };
  const { amount, unit } = parseMaxError(/\d$/.test(String(error)) ? `${error}m` : String(error));
  if (unit === 'px')
    throw new InputError(
      'an error budget is in metres',
      'For a bound in pixels, build with --max-error.',
      'invalid-option',
    );
  return { errorMetres: amount };
}

async function run(source: string, flags: Flags): Promise<void> {
  const reporter = new Reporter();
  const budget = budgetOf(flags);
  const recipe = withFootprintFlags(await recipeOf(source, flags, reporter), footprintOptionsOf(flags));
  const [{ tracesOf }, { scan }, { isWithin, measured, tune }] = await Promise.all([
    import('../../../shared/items/fit-item.ts'),
    import('../../build/scan.ts'),
    import('../../../shared/footprint/tune.ts'),
  ]);
  for (const collection of recipe.collections) {
    const subjects: Subject[] = [];
    await withThreads(flags, async (executor) => {
      const drafts = scan(collection, {
        executor,
        siblings: recipe.collections.filter((other) => other !== collection),
        sampleSize: Number(flags.sample),
        onProblem: reporter.onProblem,
        onProgress: reporter.onProgress,
      });
      let next = await drafts.next();
      for (; !next.done; next = await drafts.next()) {
        subjects.push(...next.value.map(({ draft }) => ({ id: draft.id, traces: tracesOf(draft) })));
      }
      if (next.value)
        reporter.say(`${collection.id}: tuned on a sample of ${subjects.length} Items. Raise --sample to tune on all.`);
    });
    const { overrides = {} } = collection;
    const hasOwnFit = ({ id }: Subject): boolean => Object.hasOwn(overrides, id);
    const search = tune(
      subjects.filter((subject) => !hasOwnFit(subject)),
      collection.footprint ?? {},
      budget,
    );
    let step = search.next();
    while (!step.done) step = search.next();
    const { options } = step.value;
    // The settings do not reach an Item with its own fit, but the budget holds for it too.
    const own = subjects.filter(hasOwnFit).flatMap((subject) => {
      const measures = measured(subject, optionsForItem(options, overrides, subject.id));
      return measures ? [{ ...measures, id: subject.id, isOwn: true }] : [];
    });
    const key = 'vertices' in budget ? 'vertices' : 'errorMetres';
    const [worst] = [{ ...step.value.worst, isOwn: false }, ...own].sort((a, b) => b[key] - a[key]);
    const met = isWithin(budget, worst);
    reporter.print(
      JSON.stringify({
        collection: collection.id,
        met,
        footprint: options,
        worst: { id: worst.id, vertices: worst.vertices, error_m: Number(worst.errorMetres.toPrecision(4)) },
      }),
    );
    const figures = `${count(worst.vertices, 'vertex', 'vertices')}, ${metres(worst.errorMetres)} off`;
    if (met) reporter.say(`${collection.id}: the worst Item is ${worst.id}, with ${figures}.`);
    else
      reporter.onProblem({
        code: 'footprint-failed',
        item: worst.id,
        severity: 'error',
        file: worst.id,
        cause: `${worst.isOwn ? 'its own fit is over' : 'no setting brings it within'} the budget (${figures})`,
        fix: worst.isOwn ? 'Change or remove its entry under overrides.' : 'Raise the budget.',
      });
  }
  reporter.finish();
}

export function addTune(program: Command): void {
  const command = program
    .command('tune')
    .description('Find the footprint settings that keep every Item within a budget, and name the worst Item')
    .argument('<source>', 'A recipe, a folder or a storage URI')
    .option('--error <30m>', 'The worst error allowed. The result has the fewest vertices.')
    .option('--vertices <count>', 'The most vertices allowed. The result has the least error.', wholeNumber(3))
    .option('--sample <count>', 'The most Items to tune on.', wholeNumber(1), DEFAULT_SAMPLE)
    .action(run);
  addFootprintFlags(addThreadsFlag(addRecipeFlags(command)), ['max_vertices', 'dst_crs']);
}
