/** Trying a computed property on a few Items, by making those Items as an export does. */
import type { Trial } from '../../shared/api/values.ts';
import type { Item } from '../../shared/items/item.ts';
import { isSame } from '../../shared/merge/align.ts';
import { detailsOf, InputError } from '../../shared/problem.ts';
import { describesProduct } from '../../shared/recipe/item-traits.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import { filesOf, type Job } from '../sources/common/job.ts';
import { nameReader } from '../sources/files/name-reader.ts';
import { runJobs, type Done } from '../workers/run-jobs.ts';
import type { Goal } from '../workers/work.ts';
import type { Engine } from './engine.ts';

/** An Item's job as expressions see it. A listing keeps the parts of names only once the recipe has an expression. */
export async function jobForExpressions(
  engine: Engine,
  collection: CollectionRecipe,
  id: string,
  signal: AbortSignal,
): Promise<Job> {
  const job = await engine.jobOf(collection, id, signal);
  const read = !describesProduct(collection.item) && nameReader(collection.item ?? {});
  if (!read) return job;
  const parts = filesOf(job).map(({ store, file }) => read(store ?? job.store, file.path)?.names);
  return { ...job, names: Object.assign({}, ...parts.reverse()) };
}

/** What each job's Item holds in `field` under the `changed` recipe, or why that recipe makes no Item of it. */
export async function tryProperty(
  { executor, cache }: Engine,
  changed: CollectionRecipe,
  jobs: Job[],
  field: string,
  signal: AbortSignal,
): Promise<Trial[]> {
  const { id: collection, footprint: options = {}, overrides } = changed;
  if (changed.item?.made_by_tasks)
    throw new InputError('these Items are made by tasks, which no expression takes part in', 'Set it in a task.', {
      code: 'invalid-option',
      setting: 'item.made_by_tasks',
    });
  const item = { ...changed.item, origins: undefined };
  const run = async (goal: Goal): Promise<Done[]> => {
    const done: Done[] = [];
    for await (const batch of runJobs(jobs, { executor, cache, signal, collection, options, overrides, item, goal }))
      done.push(...batch);
    return done;
  };
  // The drafts hold what the expression itself gives, and leave the traces in the cache as a scan needs them.
  const drafts = await run({ kind: 'draft', looksForCollar: true });
  return (await run({ kind: 'loose-item' })).map(({ job: { id }, outcome: { feature, problems } }, i): Trial => {
    const given = drafts[i].outcome.draft?.properties?.[field];
    if (feature) {
      const value = (JSON.parse(feature) as Item).properties[field];
      return { id, value, ...(given !== undefined && !isSame(given, value) && { outranked: given }) };
    }
    const error = problems.findLast(({ severity }) => severity === 'error');
    return { id, value: given, error: error && { cause: error.cause, fix: error.fix, ...detailsOf(error) } };
  });
}
