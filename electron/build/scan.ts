import type { LeftOut, Progress, ScannedDraft } from '../../shared/api/messages.ts';
import type { Problem } from '../../shared/problem.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Consent } from '../../shared/tasks/consent.ts';
import type { TraceCache } from '../incremental/trace-store.ts';
import type { Job } from '../sources/common/job.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { runJobs, type Done } from '../workers/run-jobs.ts';
import type { Executor } from '../workers/threads.ts';
import type { Goal } from '../workers/work.ts';
import { checkOptions } from './check-crs.ts';
import { checkItemRecipe, checkTasks } from './check-options.ts';
import { nothingFound } from './check-sources.ts';
import { Tally } from './tally.ts';

export interface ScanSetting {
  executor: Executor;
  cache?: TraceCache;
  signal?: AbortSignal;
  /** The most Items to trace. A larger source is sampled evenly. */
  sampleSize: number;
  looksForCollar?: boolean;
  consent?: Consent;
  siblings?: CollectionRecipe[];
  onJobs?(jobs: Job[]): void;
  /**
   * Hears of the first Item while a long listing goes on. That Item comes again with the rest, and may by then have
   * gained files that were listed later.
   */
  onEarly?(drafts: ScannedDraft[]): void;
  onListed?(): void;
  onProblem(problem: Problem): void;
  onProgress?(progress: Progress): void;
}

/** Listing for a sample stops here, so that a bucket of millions opens in seconds. */
const LISTED_PER_SAMPLED = 20;
/** A listing that passes this many files is long enough for its first Item to be traced ahead. */
const LONG_LISTING = 200;

/** Does a collection's jobs, or an even sample of them. Returns whether it was only a sample. */
export async function* runSample(
  collection: CollectionRecipe,
  goal: Goal,
  setting: ScanSetting,
): AsyncGenerator<Done[], boolean> {
  const { executor, cache, signal, sampleSize, onProblem, siblings } = setting;
  await checkOptions(collection.footprint);
  await checkItemRecipe(collection.item);
  // Tasks run here only where there would be no Item without them.
  const tasks = collection.item?.made_by_tasks ? collection.tasks : undefined;
  await checkTasks(tasks, setting.consent);
  const tally = new Tally(setting.onProgress);
  const listed: Job[] = [];
  const reasons = new Set<LeftOut['reason']>();
  for await (const job of jobsOfCollection(
    collection,
    { onProblem, signal, siblings, onListed: setting.onListed, onLeftOut: (_path, reason) => reasons.add(reason) },
    sampleSize * LISTED_PER_SAMPLED + 1,
  )) {
    tally.listed();
    if (listed.push(job) > sampleSize * LISTED_PER_SAMPLED) break;
  }
  if (listed.length === 0) throw nothingFound(collection.asset_storage, reasons);
  const length = Math.min(sampleSize, listed.length);
  const jobs = Array.from({ length }, (_, i) => listed[Math.floor((i * listed.length) / length)]);
  const isSample = length < listed.splice(0).length;
  Object.assign(tally.totals, { listed: length, isListed: true });
  setting.onJobs?.(jobs);
  for (const job of jobs) tally.started(job);
  for await (const batch of runJobs(jobs, {
    executor,
    cache,
    signal,
    goal,
    collection: collection.id,
    options: collection.footprint ?? {},
    overrides: collection.overrides,
    item: collection.item,
    tasks,
  })) {
    for (const done of batch) {
      done.outcome.problems.forEach(onProblem);
      tally.finished(done.job, done.outcome.problems, done.wasCached);
    }
    yield batch;
  }
  tally.report(true);
  return isSample;
}

/** Undefined where that Item fails, which the whole scan reports. */
async function firstDraftOf(collection: CollectionRecipe, setting: ScanSetting): Promise<ScannedDraft | undefined> {
  const { executor, cache, signal, looksForCollar, siblings } = setting;
  const alone = { executor, cache, signal, looksForCollar, siblings, sampleSize: 1, onProblem: () => undefined };
  try {
    for await (const [first] of scan(collection, alone)) return first;
  } catch {
    // The whole scan meets the same fault.
  }
  return undefined;
}

/** Traces a collection's Items, or a sample of them, for tuning. Returns whether it was only a sample. */
export async function* scan(
  collection: CollectionRecipe,
  setting: ScanSetting,
): AsyncGenerator<ScannedDraft[], boolean> {
  const { onEarly, looksForCollar } = setting;
  const overtaken = new AbortController();
  const signal = AbortSignal.any([overtaken.signal, ...(setting.signal ? [setting.signal] : [])]);
  let listed = 0;
  const onListed = (): void => {
    if (++listed !== LONG_LISTING || !onEarly || collection.item?.made_by_tasks) return;
    void firstDraftOf(collection, { ...setting, signal }).then((first) => first && !signal.aborted && onEarly([first]));
  };
  const batches = runSample(collection, { kind: 'draft', looksForCollar }, { ...setting, onListed });
  try {
    for (;;) {
      const next = await batches.next();
      overtaken.abort();
      if (next.done) return next.value;
      yield next.value.flatMap(({ outcome: { draft, crs, made } }) => (draft ? [{ draft, crs, made }] : []));
    }
  } finally {
    overtaken.abort();
    await batches.return(false);
  }
}
