import { setMaxListeners } from 'node:events';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { formatOf } from '../formats/names.ts';
import { traceKey } from '../incremental/keys.ts';
import { isSound, type TraceCache } from '../incremental/trace-store.ts';
import { oncePerFolder } from '../items/photo-remarks.ts';
import { readingOf } from '../items/reading-plan.ts';
import { mapInOrder } from '../runtime/streams.ts';
import { isServing } from '../runtime/threaded.ts';
import type { Job } from '../sources/common/job.ts';
import type { Executor } from './threads.ts';
import type { Batch, Outcome } from './work.ts';

export interface Done {
  job: Job;
  outcome: Outcome;
  /** True when no file had to be read. */
  wasCached: boolean;
  /** The cache key of the trace of each of the job's assets, where a cache is used. */
  traceKeys: string[];
}

/** Small local files go to a thread many at a time, and a large one alone. */
const LOCAL_BATCH = { jobs: 64, bytes: 4 << 20 };
/** The server writes a batch of Items without a pause, and its thread also drives the desktop window. */
const SERVED_BATCH = { ...LOCAL_BATCH, jobs: 24 };
const REMOTE_BATCH = { jobs: 8, bytes: Infinity };

async function* batched(
  jobs: AsyncIterable<Job> | Iterable<Job>,
  withCached: (job: Job) => Job,
  { window, batchLength }: Executor,
  localBatch: typeof LOCAL_BATCH,
): AsyncGenerator<Job[]> {
  let batch: Job[] = [];
  let [bytes, sent] = [0, 0];
  for await (const given of jobs) {
    const job = withCached(given);
    if (batch.length > 0 && batch[0].chunk !== job.chunk && batchLength) yield batch.splice(0);
    batch.push(job);
    bytes += formatOf(job.assets[0].file)?.itemBytes ?? 0;
    bytes += job.assets.reduce((sum, { file, traced }) => sum + (traced ? 0 : file.size), 0);
    const limit = batchLength
      ? { jobs: batchLength, bytes: Infinity }
      : isUrl(job.store.uri)
        ? REMOTE_BATCH
        : localBatch;
    // The first batches are short, so that every thread starts at once and the first Items show early.
    const length = batchLength ?? Math.min(limit.jobs, 1 + Math.floor((4 * sent) / window));
    if (batch.length < length && bytes < limit.bytes) continue;
    yield batch;
    [batch, bytes, sent] = [[], 0, sent + 1];
  }
  if (batch.length > 0) yield batch;
}

export interface RunSetting extends Omit<Batch, 'jobs'> {
  executor: Executor;
  cache?: TraceCache;
  signal?: AbortSignal;
}

function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    signal.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
    if (signal.aborted) stop();
  });
}

/** Does jobs on an executor and yields them in order, a batch at a time. Only files that the cache lacks are read. */
export function runJobs(
  jobs: AsyncIterable<Job> | Iterable<Job>,
  { executor, cache, signal, ...common }: RunSetting,
): AsyncGenerator<Done[]> {
  const recipe = common.item ?? {};
  if (signal) setMaxListeners(0, signal);
  const keys = new Map<Job, string[]>();
  const isNews = oncePerFolder();
  const withCached = (job: Job): Job => {
    if (!cache) return job;
    const own: string[] = [];
    const assets = job.assets.map((asset, i) => {
      const reading = readingOf(asset, i, common.options, recipe);
      const traced = cache.get((own[i] = traceKey(asset, reading)));
      return traced && isSound(traced, reading.options) ? { ...asset, traced } : asset;
    });
    const known = { ...job, assets };
    keys.set(known, own);
    return known;
  };
  const localBatch = isServing() && common.goal.kind === 'item' ? SERVED_BATCH : LOCAL_BATCH;
  return mapInOrder(batched(jobs, withCached, executor, localBatch), executor.window, async (batch) => {
    const outcomes = await untilAborted(executor.run({ ...common, jobs: batch }, signal), signal);
    return batch.map((job, i) => {
      const [outcome, traceKeys = []] = [outcomes[i], keys.get(job)];
      keys.delete(job);
      outcome.problems = outcome.problems.filter(isNews);
      outcome.fresh.forEach((traced, asset) => traced && cache?.set(traceKeys[asset], traced));
      return { job, outcome, traceKeys, wasCached: job.assets.every(({ traced }) => traced) };
    });
  });
}
