import os from 'node:os';
import { performance, type EventLoopUtilization } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Ring } from '../../shared/geometry/ring.ts';
import { failure } from '../../shared/problem.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { formatOf } from '../formats/names.ts';
import { packageFile } from '../runtime/package-root.ts';
import { Pool, type PoolOptions } from '../runtime/pool.ts';
import type { Job } from '../sources/common/job.ts';
import type { SplitLister } from '../sources/common/listing.ts';
import type { Share } from './share.ts';
import type { Batch, Outcome } from './work.ts';

/** Somewhere that batches are done: threads here, or workers on a queue. */
export interface Executor {
  /** How many batches to keep under way. */
  window: number;
  /** The most jobs in a batch, where the executor wants other than the usual. */
  batchLength?: number;
  /** Present where the executor lists splits too. */
  lister?: SplitLister;
  /** Says that batches will come, so that the executor can get ready in the meantime. */
  warm?(): void;
  /** An executor that can stop a batch under way does so at `signal`. */
  run(batch: Batch, signal?: AbortSignal): Promise<Outcome[]>;
  close(): Promise<void>;
}

/** Enough waiting batches that one slow file does not leave the other threads idle. */
const BATCHES_PER_THREAD = 8;

/** A smaller file is traced before further threads have started. */
const WORTH_SHARING_BYTES = 16 << 20;
const LEAST_SHARE_BYTES = 4 << 20;
/** Row ranges differ in their work, so each thread takes several. */
const SHARES_PER_THREAD = 2;
/**
 * The size of a thread's young generation, in megabytes. A small one is collected often, and with it the decoded blocks
 * that it points to.
 */
const NURSERY = 16;
/** A batch of files under this size gives the main thread about as much to do as the thread that reads them. */
const SMALL_FILE_BYTES = 128 << 10;
/** The main thread needs no core of its own if, after this long, it has been busy for less than this share of the time. */
const MAIN_WATCHED_MS = 400;
const MAIN_BUSY_SHARE = 0.25;

export type Request = Batch | Share;

export function isWorthSharing({ store, assets: [{ file, traced }] }: Job): boolean {
  return !traced && !isUrl(store.uri) && file.size >= WORTH_SHARING_BYTES && Boolean(formatOf(file)?.opensQuickly);
}

const isSmall = ({ store, assets: [{ file }] }: Job): boolean =>
  !isUrl(store.uri) && file.size < SMALL_FILE_BYTES && Boolean(formatOf(file)?.opensQuickly);

export class Threads implements Executor {
  readonly window: number;
  private readonly pool: Pool<Request, unknown>;
  private readonly count: number;
  private firstLoad?: EventLoopUtilization;
  private underWay = 0;
  private isClosed = false;

  /**
   * Unless told how many threads to use, the executor takes every core, but leaves one to the main thread while small
   * files keep that busy.
   */
  constructor(told?: number, { tidiesUp }: Pick<PoolOptions, 'tidiesUp'> = {}) {
    this.count = told ?? os.availableParallelism();
    this.window = this.count * BATCHES_PER_THREAD;
    this.pool = new Pool(packageFile('dist', 'node', 'worker.cjs'), told ?? Math.max(1, this.count - 1), {
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY },
      tidiesUp,
    });
  }

  /** Gets the threads ready. `files` is the number of files that will come, where that is known. */
  warm(files?: number): void {
    if (files) this.pool.growTo(this.count);
    this.pool.startUpTo(files ?? this.count);
  }

  /** When a thread dies, its jobs are tried again one by one, so that only the file that kills it is lost. */
  async run(batch: Batch, signal?: AbortSignal): Promise<Outcome[]> {
    const { jobs } = batch;
    if (!jobs.every(isSmall) || this.isMainIdle()) this.pool.growTo(this.count);
    this.underWay++;
    try {
      const request = jobs.length === 1 && isWorthSharing(jobs[0]) ? await this.shared(batch, signal) : batch;
      return (await this.pool.run(request, { isBrief: jobs.length > 1, signal })) as Outcome[];
    } catch (error) {
      if (this.isClosed || signal?.aborted) throw error;
      if (jobs.length === 1) return [{ fresh: [], problems: [failure(jobs[0].assets[0].uri, error)] }];
      return (await Promise.all(jobs.map((job) => this.run({ ...batch, jobs: [job] }, signal)))).flat();
    } finally {
      if (--this.underWay > 0 && this.isMainIdle()) this.pool.growTo(this.count);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.pool.close();
  }

  private isMainIdle(): boolean {
    this.firstLoad ??= performance.eventLoopUtilization();
    const { idle, active, utilization } = performance.eventLoopUtilization(this.firstLoad);
    return idle + active > MAIN_WATCHED_MS && utilization < MAIN_BUSY_SHARE;
  }

  /** Where there are threads to spare, they trace one large file together. A fault is left for the job itself to report. */
  private async shared(batch: Batch, signal?: AbortSignal): Promise<Batch> {
    await nextTurn();
    const [[job], { options, item }] = [batch.jobs, batch];
    if (this.underWay >= this.count || (options.shape ?? 'hull') !== 'hull') return batch;
    const hullOf = (rowRange: Share['rowRange']): Promise<unknown> =>
      this.pool.run({ job, options, item, rowRange }, { signal }).catch(() => undefined);
    this.pool.startUpTo(2);
    // An empty range of rows finds out whether the file is in strips, before many threads are started for it.
    if (!(await hullOf([0, Infinity]))) return batch;
    const most = Math.floor(job.assets[0].file.size / LEAST_SHARE_BYTES);
    const count = Math.min(most, SHARES_PER_THREAD * Math.ceil(this.count / this.underWay));
    const hulls = await Promise.all(Array.from({ length: count }, (_, i) => hullOf([i, count])));
    if (!hulls.every(Boolean)) return batch;
    const [first, ...others] = job.assets;
    return { ...batch, jobs: [{ ...job, assets: [{ ...first, extremes: (hulls as Ring[]).flat() }, ...others] }] };
  }
}
