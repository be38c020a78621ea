import type { BuildSummary } from '../../shared/api/messages.ts';
import { warning, type Advice } from '../../shared/problem.ts';
import { unusedOptionsOf } from '../../shared/publish/unused-options.ts';
import type { Recipe } from '../../shared/recipe/schema.ts';
import type { TaskKeys } from '../incremental/keys.ts';
import { UpToDateCheck, type BuildReport } from '../incremental/up-to-date.ts';
import { withPresets } from '../recipe/presets.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { explained } from '../storage/local/file-errors.ts';
import type { Executor } from '../workers/threads.ts';
import { openDryWorkspace } from '../workspace/dry-workspace.ts';
import { openWorkspace } from '../workspace/workspace.ts';
import type { BuildRun } from './build-run.ts';
import type { BuildSetting } from './build-setting.ts';
import { checkOptions } from './check-crs.ts';
import { checkItemRecipe, checkTasks } from './check-options.ts';

async function openQueue(url: string, { onProblem }: BuildSetting): Promise<Executor> {
  const { QueueExecutor } = await import('../queue/queue-executor.ts');
  const advice: Advice = {
    code: 'queue-failed',
    cause: 'no worker is taking work, so the build waits',
    fix: 'Start one with stacsmith worker --queue URL.',
  };
  return QueueExecutor.open(url, () => onProblem(warning(withoutSecrets(url), advice)));
}

function repeated({ summary, warnings }: BuildReport, { onProblem, onProgress }: BuildSetting): BuildSummary {
  for (const problem of warnings) onProblem(problem);
  const { items } = summary;
  onProgress?.({ listed: items, isListed: true, done: items, cached: items, failed: 0, chunksDone: 0, chunks: [] });
  return summary;
}

/** Builds a recipe's catalog. After any interruption, the next build carries on from where this one stopped. */
export async function build(written: Recipe, setting: BuildSetting): Promise<BuildSummary> {
  const recipe = withPresets(written);
  const taskKeys: TaskKeys = new Map();
  for (const { id, footprint, item, tasks } of recipe.collections) {
    await checkOptions(footprint);
    await checkItemRecipe(item);
    await checkTasks(tasks, setting.consent);
    taskKeys.set(id, tasks?.length ? await (await import('../tasks/cache-key.ts')).keyOfSteps(tasks) : '');
  }
  for (const advice of unusedOptionsOf(recipe.export)) setting.onProblem(warning(advice.setting!, advice));
  const dry = setting.isDryRun ? await openDryWorkspace(setting.destination) : undefined;
  const workspace = dry ?? (await openWorkspace(setting.destination));
  let queue: Executor | undefined;
  let run: BuildRun | undefined;
  let summary: BuildSummary;
  const tidy = async (): Promise<void> => {
    await queue?.close();
    await run?.close();
    await workspace.release();
  };
  try {
    const upToDate = new UpToDateCheck(recipe, workspace, taskKeys);
    const earlier = setting.retriesFailed ? undefined : await upToDate.report(setting.signal);
    if (earlier) summary = repeated(earlier, setting);
    else {
      if (recipe.queue) queue = await openQueue(recipe.queue, setting);
      // A build that is up to date loads none of the code that writes.
      const { BuildRun: Run } = await import('./build-run.ts');
      run = new Run(recipe, workspace, { ...setting, executor: queue ?? setting.executor }, upToDate, taskKeys);
      summary = await run.run();
    }
  } catch (error) {
    // What went wrong first is what the user needs to hear.
    await tidy().catch(() => undefined);
    throw explained(error);
  }
  await tidy();
  return dry ? { ...summary, changes: dry.changes, catalog: undefined, failures: undefined } : summary;
}
