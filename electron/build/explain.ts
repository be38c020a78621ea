import type { Explanation } from '../../shared/explain/explanation.ts';
import { count } from '../../shared/format.ts';
import { InputError, type OnProblem } from '../../shared/problem.ts';
import type { CollectionRecipe, Recipe } from '../../shared/recipe/schema.ts';
import type { Consent } from '../../shared/tasks/consent.ts';
import type { TraceCache } from '../incremental/trace-store.ts';
import { presetCollection, resolved } from '../recipe/presets.ts';
import type { Job } from '../sources/common/job.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { runJobs } from '../workers/run-jobs.ts';
import type { Executor } from '../workers/threads.ts';
import { checkOptions } from './check-crs.ts';
import { checkItemRecipe, checkTasks } from './check-options.ts';

export interface ExplainSetting {
  executor: Executor;
  cache?: TraceCache;
  signal?: AbortSignal;
  consent?: Consent;
  onProblem: OnProblem;
}

/** The ids that a message offers in place of one that is not found. */
const IDS_OFFERED = 3;

/** Explains the Item of one job. `own` is the collection as it is written, before its preset is merged in. Undefined for an Item that cannot be made. */
export async function explainJob(
  own: CollectionRecipe,
  job: Job,
  setting: ExplainSetting,
): Promise<Explanation | undefined> {
  const { executor, cache, signal, consent, onProblem } = setting;
  const { id: collection, item, footprint: options = {}, overrides, tasks: steps = [] } = resolved(own);
  await checkOptions(options);
  await checkItemRecipe(item);
  // As in the app's preview, tasks run only where there would be no Item without them.
  const tasks = item?.made_by_tasks ? steps : undefined;
  await checkTasks(tasks, consent);
  const preset = own.preset ? { name: own.preset, item: presetCollection(own.preset).item ?? {} } : undefined;
  const goal = { kind: 'explanation', written: { own: own.item ?? {}, preset } } as const;
  for await (const [{ outcome }] of runJobs([job], {
    executor,
    cache,
    signal,
    goal,
    collection,
    options,
    overrides,
    item,
    tasks,
  })) {
    outcome.problems.forEach(onProblem);
    if (outcome.explanation) return { ...outcome.explanation, laterTasks: tasks ? [] : steps.map(({ name }) => name) };
  }
  return undefined;
}

/** Finds an Item by the id that it is written with, or by the id that it has before its edit. */
export async function findItem(
  recipe: Recipe,
  id: string,
  { collection: wanted, signal }: { collection?: string; signal?: AbortSignal } = {},
): Promise<{ own: CollectionRecipe; job: Job }> {
  const chosen = recipe.collections.filter((each) => each.id === (wanted ?? each.id));
  if (chosen.length === 0)
    throw new InputError(
      `the recipe has no collection “${wanted}”`,
      `Choose one of ${recipe.collections.map((each) => each.id).join(', ')}.`,
      'invalid-option',
    );
  const found: { own: CollectionRecipe; job: Job; isWritten: boolean }[] = [];
  const [alike, first]: string[][] = [[], []];
  let listed = 0;
  for (const own of chosen) {
    const collection = resolved(own);
    const siblings = recipe.collections.filter((other) => other !== own).map(resolved);
    for await (const job of jobsOfCollection(collection, { signal, siblings, onProblem: () => undefined })) {
      const written = String(collection.item?.edits?.[job.id]?.id ?? job.id);
      if (written === id || job.id === id) found.push({ own, job, isWritten: written === id });
      if (written === id) break;
      if (listed++ < IDS_OFFERED) first.push(written);
      const [lower, asked] = [written.toLowerCase(), id.toLowerCase()];
      if (alike.length < IDS_OFFERED && (lower.includes(asked) || asked.includes(lower))) alike.push(written);
    }
  }
  const best = found.some(({ isWritten }) => isWritten) ? found.filter(({ isWritten }) => isWritten) : found;
  if (best.length === 1) return best[0];
  if (best.length > 1)
    throw new InputError(
      `the collections ${best.map(({ own }) => own.id).join(' and ')} each have an Item “${id}”`,
      'Choose one with --collection.',
      'invalid-option',
    );
  throw new InputError(
    `none of the recipe’s ${count(listed, 'Item')} has the id “${id}”`,
    alike.length > 0
      ? `Did you mean ${alike.join(' or ')}?`
      : listed > 0
        ? `Its ids are like ${first.join(', ')}.`
        : 'Check that its sources can be reached.',
    'not-found',
  );
}
