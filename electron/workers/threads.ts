import os from 'node:os';
import { Piscina } from 'piscina';
import { failure } from '../../shared/problem.ts';
import { packageFile } from '../runtime/package-root.ts';
import type { SplitLister } from '../sources/common/listing.ts';
import type { Batch, Outcome } from './work.ts';

/** Somewhere that batches are done: threads here, or workers on a queue. */
export interface Executor {
  /** How many batches to keep under way. */
  window: number;
  /** The most jobs in a batch, where the executor wants other than the usual. */
  batchLength?: number;
  /** Where the executor lists splits too. */
  lister?: SplitLister;
  run(batch: Batch): Promise<Outcome[]>;
  close(): Promise<void>;
}

/** Enough waiting batches that one slow file does not leave the other threads idle. */
const BATCHES_PER_THREAD = 8;

export class Threads implements Executor {
  readonly window: number;
  private readonly pool: Piscina<Batch, Outcome[]>;
  private isClosed = false;

  constructor(count = os.availableParallelism()) {
    this.window = count * BATCHES_PER_THREAD;
    this.pool = new Piscina({
      filename: packageFile('dist', 'node', 'load-worker.cjs'),
      minThreads: count,
      maxThreads: count,
      recordTiming: false,
      // Waiting in Atomics would stop a thread's sockets and timers between batches.
      atomics: 'disabled',
      // A small nursery is collected often, and with it the decoded blocks that it points to.
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    });
    // A thread that dies between batches is replaced; one that dies in a batch is reported by `run`.
    this.pool.on('error', () => undefined);
  }

  /** When a thread dies, its jobs are tried again one by one, so that only the file that kills it is lost. */
  async run(batch: Batch): Promise<Outcome[]> {
    try {
      return await this.pool.run(batch);
    } catch (error) {
      if (this.isClosed) throw error;
      const { jobs } = batch;
      if (jobs.length === 1) return [{ fresh: [], problems: [failure(jobs[0].assets[0].uri, error)] }];
      return (await Promise.all(jobs.map((job) => this.run({ ...batch, jobs: [job] })))).flat();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.pool.destroy();
  }
}
