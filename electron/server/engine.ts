import type { Traced } from '../../shared/stac/scene.ts';
import type { TraceCache } from '../pipeline/run-jobs.ts';
import { Threads } from '../pipeline/threads.ts';

/** About 200 MB. An entry counts for its vertices, and thirty more for its other fields. */
const MAX_WEIGHT = 3_000_000;

const weightOf = ({ trace }: Traced): number => trace.rings.reduce((sum, ring) => sum + ring.length, 30);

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
  private threads?: Threads;
  private readonly writing = new Map<Promise<unknown>, AbortSignal>();

  get executor(): Threads {
    return (this.threads ??= new Threads());
  }

  /** Waits for cancelled work to let go of its destination, so that a resume does not meet its lock. */
  async write<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    await Promise.allSettled([...this.writing].flatMap(([earlier, { aborted }]) => (aborted ? earlier : [])));
    const result = work();
    this.writing.set(result, signal);
    return result.finally(() => this.writing.delete(result));
  }

  async close(): Promise<void> {
    await this.threads?.close();
  }
}
