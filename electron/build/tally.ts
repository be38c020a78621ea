import type { ChunkProgress, Progress } from '../../shared/api/messages.ts';
import type { Problem } from '../../shared/problem.ts';
import type { Job } from '../sources/common/job.ts';

const REPORT_EVERY_MS = 100;
const CHUNKS_SHOWN = 40;

/** Counts a run's Items, in all and by chunk, and reports at most ten times a second. */
export class Tally {
  readonly totals = { listed: 0, isListed: false, done: 0, cached: 0, failed: 0, chunksDone: 0 };
  private readonly chunks: ChunkProgress[] = [];
  private lastReport = 0;

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  listed(): void {
    this.totals.listed++;
    this.report();
  }

  started({ chunk }: Job): void {
    if (this.chunks.at(-1)?.id !== chunk) this.chunks.push({ id: chunk, listed: 0, done: 0, failed: 0 });
    this.chunks[this.chunks.length - 1].listed++;
  }

  finished(job: Job, problems: Problem[], wasCached: boolean): void {
    const hasFailed = problems.some(({ severity }) => severity === 'error');
    const chunk = this.chunks.find(({ id, listed, done: count }) => id === job.chunk && count < listed)!;
    for (const counts of [this.totals, chunk]) {
      counts.done++;
      if (hasFailed) counts.failed++;
    }
    if (wasCached) this.totals.cached++;
    while (this.chunks.indexOf(chunk) > CHUNKS_SHOWN / 4) {
      this.chunks.shift();
      this.totals.chunksDone++;
    }
    this.report();
  }

  report(isForced = false): void {
    if (!this.onProgress || (!isForced && Date.now() - this.lastReport < REPORT_EVERY_MS)) return;
    this.lastReport = Date.now();
    this.onProgress({ ...this.totals, chunks: this.chunks.slice(0, CHUNKS_SHOWN).map((chunk) => ({ ...chunk })) });
  }
}
