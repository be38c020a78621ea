import fs from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { withStores, type Job } from '../sources/common/job.ts';
import { Appender } from '../spill/lines.ts';

export type Planned = [collection: string, job: Job];
/** A job as it is written down. Its store is given by URI alone, so that no token is. */
type PlanLine = Omit<Job, 'store'> & { collection: string; store: string };

export function plannedOn(line: string): Planned {
  const { collection, store, ...job } = JSON.parse(line) as PlanLine;
  return [collection, { ...job, store: { uri: store } }];
}

const READ_BYTES = 1 << 16;
const JOBS_PER_TURN = 256;

/**
 * A build's jobs, passed through a file. Listing runs ahead at its own pace, which gives the total early, while
 * the work follows behind and memory holds neither.
 */
export class Plan {
  readonly listing: Promise<void>;
  private readonly writer: Appender;
  private readonly stores = new Map<string, Store>();
  private isListed = false;
  private wake = (): void => undefined;

  constructor(
    readonly file: string,
    jobs: AsyncIterable<Planned>,
  ) {
    this.writer = new Appender(file);
    this.listing = this.list(jobs);
    this.listing.catch(() => undefined);
  }

  async *jobs(): AsyncGenerator<Planned> {
    const descriptor = fs.openSync(this.writer.file, 'r');
    const chunk = Buffer.allocUnsafe(READ_BYTES);
    try {
      for (let rest = Buffer.alloc(0); ;) {
        this.writer.flush();
        const count = fs.readSync(descriptor, chunk);
        if (count === 0 && this.isListed) return await this.listing;
        if (count === 0) await new Promise<void>((resolve) => (this.wake = resolve));
        rest = Buffer.concat([rest, chunk.subarray(0, count)]);
        for (let end; (end = rest.indexOf(10)) >= 0; rest = rest.subarray(end + 1)) {
          const [collection, job] = plannedOn(rest.toString('utf8', 0, end));
          yield [
            collection,
            withStores(job, ({ uri }) => this.stores.get(`${uri} ${job.id}`) ?? this.stores.get(uri)!),
          ];
        }
      }
    } finally {
      fs.closeSync(descriptor);
    }
  }

  private setAside(store: Store, id: string): Store {
    const known = this.stores.get(store.uri);
    if (!known) this.stores.set(store.uri, store);
    // Signed URLs in one folder each have a token of their own.
    else if (known !== store && JSON.stringify(known) !== JSON.stringify(store))
      this.stores.set(`${store.uri} ${id}`, store);
    return { uri: store.uri };
  }

  private async list(jobs: AsyncIterable<Planned>): Promise<void> {
    try {
      let count = 0;
      for await (const [collection, job] of jobs) {
        const bare = withStores(job, (store) => this.setAside(store, job.id));
        this.writer.add(`${JSON.stringify({ ...bare, collection, store: job.store.uri })}\n`);
        this.wake();
        // A local listing never waits, and would keep the threads' answers from being heard.
        if (++count % JOBS_PER_TURN === 0) await nextTurn();
      }
      this.writer.close();
    } finally {
      this.writer.abandon();
      this.isListed = true;
      this.wake();
    }
  }
}
