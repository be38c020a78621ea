import { failure, hasCode, type Problem } from '../../shared/problem.ts';
import type { Cache, ItemSummary } from '../incremental/cache.ts';
import type { ListedJob } from '../incremental/job-list.ts';
import type { ManifestEntry } from '../incremental/manifest.ts';
import type { Plan, PlannedJob } from '../incremental/plan.ts';
import type { CatalogWriter } from '../output/catalog-writer.ts';
import type { CollectionWriter } from '../output/collection-writer.ts';
import { nextTurn, shouldGiveWay } from '../runtime/give-way.ts';
import { mapInOrder } from '../runtime/streams.ts';
import type { Job } from '../sources/common/job.ts';
import { runJobs, type Done, type RunSetting } from '../workers/run-jobs.ts';
import type { Outcome } from '../workers/work.ts';
import type { Tally } from './tally.ts';

export interface MakeSetting extends Pick<RunSetting, 'executor' | 'goal' | 'signal' | 'upload'> {
  catalog: CatalogWriter;
  cache: Cache;
  plan: Plan;
  tally: Tally;
  /** True when the catalog is in a bucket. */
  isRemote: boolean;
  onProblem(problem: Problem): void;
}

type UnchangedJob = Extract<PlannedJob, { status: 'unchanged' }>;

/**
 * A job with an error or a check that could not be made is worth another try, and a copied folder's files can change
 * unseen.
 */
const isCacheable = ({ items, problems }: Outcome): boolean =>
  problems.every(({ severity, code }) => severity !== 'error' && code !== 'unchecked') &&
  items !== undefined &&
  !items.some(({ files }) => files.some((file) => 'copyOf' in file && file.isFolder));

/** How many batches are written, and how many jobs checked, at once. Both hide the latency of a bucket. */
const WRITES_AT_ONCE = 8;
const CHECKS_AT_ONCE = 32;
/**
 * Unchanged jobs wait for the jobs before them, to keep their order. When this many wait, the earlier jobs are finished
 * first.
 */
const MOST_WAITING = 2048;

/** Makes and writes the Items of one collection, in the order of its jobs, and skips the jobs that have not changed. */
export class ItemMaker {
  /** True when a job with tasks failed. */
  hasFailedTasks = false;
  /** False once a job's result is not cached, or has uploads, so that the next build must look at each job. */
  isRepeatable = true;
  /** The jobs in order, from the first that is under way. */
  private readonly waiting: PlannedJob[] = [];
  private waitingUnchanged = 0;

  constructor(
    private readonly writer: CollectionWriter,
    private readonly setting: MakeSetting,
  ) {}

  async make(jobs: AsyncIterable<ListedJob[]>): Promise<void> {
    const changed = this.changed(jobs);
    for (let first = await changed.next(); !first.done; first = await changed.next())
      if (first.value) await this.run(untilPause(first.value, changed));
  }

  /** The jobs that must be done. An undefined value asks that the jobs given so far be finished. */
  private async *changed(jobs: AsyncIterable<ListedJob[]>): AsyncGenerator<Job | undefined> {
    const { plan, tally, signal, isRemote } = this.setting;
    const { collection } = this.writer;
    const check = (listed: ListedJob): Promise<PlannedJob> => plan.of(collection, listed);
    for await (const some of jobs) {
      signal?.throwIfAborted();
      const planned: PlannedJob[] = [];
      if (isRemote || collection.upload_options)
        for await (const each of mapInOrder(some, CHECKS_AT_ONCE, check)) planned.push(each);
      else for (const each of some) planned.push(await check(each));
      for (const each of planned) {
        if (shouldGiveWay()) await nextTurn();
        tally.started(each.job);
        if (each.status === 'unchanged' && this.waiting.length === 0) this.adopt(each);
        else {
          this.waiting.push(each);
          if (each.status !== 'unchanged') yield this.withUploads(each.job);
          else if (++this.waitingUnchanged >= MOST_WAITING) yield undefined;
        }
      }
    }
  }

  private withUploads(job: Job): Job {
    const { upload, catalog } = this.setting;
    return upload ? { ...job, uploaded: catalog.uploads.of(this.writer.collection.id, job) } : job;
  }

  private async run(jobs: AsyncIterable<Job>): Promise<void> {
    const { executor, goal, signal, upload, catalog, isRemote } = this.setting;
    const { traces } = this.setting.cache;
    const { id, footprint: options = {}, item, tasks, overrides } = this.writer.collection;
    const setting = { executor, goal, signal, upload, cache: traces, collection: id, options, overrides, item, tasks };
    const write = async (done: Done): Promise<Written> => {
      catalog.uploads.settle(id, done.job, done.outcome);
      const entries: ManifestEntry[] = [];
      const known = done.outcome.problems.length;
      const summaries = await catalog.items.write(id, done, entries);
      return { done, summaries, entries: done.outcome.problems.length === known ? entries : undefined };
    };
    const written = mapInOrder(runJobs(jobs, setting), isRemote ? WRITES_AT_ONCE : 1, (batch) => {
      traces.flush();
      return Promise.all(batch.map(write));
    });
    for await (const batch of written) for (const each of batch) this.finish(each);
  }

  private finish({ done, summaries, entries }: Written): void {
    const { outcome, traceKeys } = done;
    const { items, problems } = outcome;
    // When two uploads go to one place, the later one counts.
    const uploads = [...new Map(outcome.uploads?.map((upload) => [upload.uri, upload])).values()];
    const { key } = this.waiting.shift()!;
    for (const summary of summaries) this.writer.add(summary);
    problems.forEach((problem) => this.setting.onProblem(problem));
    if (this.writer.collection.tasks?.length && !items) this.hasFailedTasks = true;
    if (key && entries && isCacheable(outcome))
      this.setting.cache.setResult(key, { items: items!, entries, uploads, traceKeys, warnings: problems });
    else this.isRepeatable = false;
    this.isRepeatable &&= uploads.length === 0;
    this.setting.tally.finished(done.job, problems, done.wasCached);
    for (; this.waiting[0]?.status === 'unchanged'; this.waitingUnchanged--)
      this.adopt(this.waiting.shift() as UnchangedJob);
  }

  private adopt({ job, result }: UnchangedJob): void {
    const { catalog, cache, tally, onProblem } = this.setting;
    const { id } = this.writer.collection;
    let problems = result.warnings;
    try {
      if (result.uploads.length > 0) {
        this.isRepeatable = false;
        catalog.uploads.adopt(job, result.uploads);
      }
      catalog.items.adopt(id, job, result);
      for (const item of result.items) this.writer.add(item);
    } catch (error) {
      if (!hasCode(error, 'path-taken', 'duplicate-id')) throw error;
      problems = [...problems, failure(job.assets[0].uri, error)];
    }
    for (const key of result.traceKeys) cache.traces.keep(key);
    for (const problem of problems) onProblem(problem);
    tally.finished(job, problems, true);
  }
}

interface Written {
  done: Done;
  summaries: ItemSummary[];
  /** The manifest entries of the job's files. Absent where writing met a problem. */
  entries?: ManifestEntry[];
}

async function* untilPause(first: Job, rest: AsyncGenerator<Job | undefined>): AsyncGenerator<Job> {
  for (let job: Job | undefined = first; job; job = (await rest.next()).value) yield job;
}
