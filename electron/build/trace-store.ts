import fs from 'node:fs';
import path from 'node:path';
import type { Traced } from '../../shared/items/scene.ts';
import { DiskTable } from '../spill/disk-table.ts';
import type { TraceCache } from '../workers/run-jobs.ts';
import { Journal } from '../workspace/journal.ts';
import { TRACES_FILE } from '../workspace/state-files.ts';

/** Each line is a key, the JSON's length in bytes in this many digits, and the JSON. */
const LENGTH_DIGITS = 9;

/** What earlier builds read from each file, so that this one need not. */
export class TraceStore implements TraceCache {
  private readonly journal: Journal;
  private readonly offsets: DiskTable;
  private descriptor?: number;

  /** `fallback` holds traces from elsewhere, such as those that the app has on screen. */
  constructor(
    folder: string,
    scratch: string,
    private readonly fallback?: TraceCache,
  ) {
    this.journal = new Journal(path.join(folder, TRACES_FILE));
    this.offsets = new DiskTable(scratch);
    for (const [line, offset] of this.journal.lines()) {
      const keyEnd = line.indexOf('\t');
      this.offsets.set(line.slice(0, keyEnd), offset + keyEnd + 1);
    }
    if (this.offsets.size > 0) this.descriptor = fs.openSync(this.journal.file, 'r');
  }

  get(key: string): Traced | undefined {
    const traced = this.stored(key) ?? this.fallback?.get(key);
    if (traced) this.record(key, traced);
    return traced;
  }

  set(key: string, traced: Traced): void {
    this.record(key, traced);
  }

  flush(): void {
    this.journal.next.flush();
  }

  commit(): void {
    // Windows replaces no file that is open.
    this.closeEarlier();
    this.journal.commit();
  }

  close(): void {
    this.journal.next.abandon();
    this.offsets.close();
    this.closeEarlier();
  }

  private closeEarlier(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private record(key: string, traced: Traced): void {
    const json = JSON.stringify(traced);
    this.journal.next.add(`${key}\t${String(Buffer.byteLength(json)).padStart(LENGTH_DIGITS, '0')}\t${json}\n`);
  }

  private stored(key: string): Traced | undefined {
    const offset = this.offsets.get(key);
    if (offset === undefined) return undefined;
    const read = (at: number, length: number): string => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.toString('utf8', 0, fs.readSync(this.descriptor!, bytes, 0, length, at));
    };
    try {
      return JSON.parse(read(offset + LENGTH_DIGITS + 1, Number(read(offset, LENGTH_DIGITS)))) as Traced;
    } catch {
      // A damaged entry only means that the file is read again.
      return undefined;
    }
  }
}
