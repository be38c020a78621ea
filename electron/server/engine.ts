import type { Traced } from '../../shared/items/item-draft.ts';
import { InputError } from '../../shared/problem.ts';
import { readingKeyOf } from '../../shared/recipe/reading-key.ts';
import type { CollectionRecipe } from '../../shared/recipe/schema.ts';
import type { Job } from '../sources/common/job.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import type { TraceCache } from '../incremental/trace-store.ts';
import { Threads } from '../workers/threads.ts';
import { CallThreads } from './call-threads.ts';
import { Tiles } from './tiles.ts';

/** About 200 MB. An entry counts for its vertices, four for each layer, and thirty more for its other fields. */
const MAX_WEIGHT = 3_000_000;

/** One more than an audit keeps busy. */
const CALL_THREADS = 5;

const weightOf = ({ trace, grib }: Traced): number =>
  trace.rings.reduce((sum, ring) => sum + ring.length, 30 + 4 * (grib?.entries.length ?? 0));
const sourcesOf = ({ asset_storage, item, hrrr }: CollectionRecipe): string =>
  JSON.stringify([asset_storage, readingKeyOf(item), hrrr]);

class RecentTraces implements TraceCache {
  private readonly entries = new Map<string, Traced>();
  private weight = 0;

  get(key: string): Traced | undefined {
    return this.entries.get(key);
  }

  set(key: string, traced: Traced): void {
    if (this.entries.has(key)) return;
    this.entries.set(key, traced);
    this.weight += weightOf(traced);
    for (const [oldest, entry] of this.entries) {
      if (this.weight <= MAX_WEIGHT) break;
      this.entries.delete(oldest);
      this.weight -= weightOf(entry);
    }
  }
}

/** What the server keeps between requests, so that an export reads nothing that the preview has read. */
export class Engine {
  readonly cache = new RecentTraces();
  /** Apart from the executor's threads, so that no short request waits behind a scan or an export. */
  readonly calls = new CallThreads(CALL_THREADS);
  readonly tiles = new Tiles();
  /** Apart from the map's, so that neither waits for the other or closes its files. */
  readonly pictures = new Tiles();
  readonly executor = new Threads(undefined, { tidiesUp: true });
  private scanned?: { sources: string; jobs: Job[] };
  private readonly writing = new Map<Promise<unknown>, AbortSignal>();

  remember(collection: CollectionRecipe, jobs: Job[]): void {
    this.scanned = { sources: sourcesOf(collection), jobs };
  }

  /** The files of one Item, from the last scan where it was of the same sources, and else from a new listing. */
  async jobOf(collection: CollectionRecipe, id: string, signal: AbortSignal): Promise<Job> {
    const known = this.scanned?.sources === sourcesOf(collection) && this.scanned.jobs.find((job) => job.id === id);
    if (known) return known;
    for await (const job of jobsOfCollection(collection, { signal, onProblem: () => undefined }))
      if (job.id === id) return job;
    throw new InputError(`the files of ${id} are no longer there`, 'Open the source again.', 'not-found');
  }

  /** Waits for cancelled work to let go of its destination, so that a resume does not meet its lock. */
  async write<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    await Promise.allSettled([...this.writing].flatMap(([earlier, { aborted }]) => (aborted ? earlier : [])));
    const result = work();
    this.writing.set(result, signal);
    return result.finally(() => this.writing.delete(result));
  }

  /** Stops the threads, and waits for the work that this ends to let go of its destination. */
  async close(): Promise<void> {
    await Promise.all([this.calls, this.tiles, this.pictures, this.executor].map((threads) => threads.close()));
    await Promise.allSettled(this.writing.keys());
  }
}
