import { createHash } from 'node:crypto';
import { InputError } from '../../shared/problem.ts';
import { openLocalFile } from '../storage/local.ts';
import { readWhole, type ByteSource, type Storage } from '../storage/storage.ts';
import { DiskTable } from '../util/disk-table.ts';
import { fingerprint } from '../util/hash.ts';
import { Journal } from './journal.ts';
import { linesOf } from './lines.ts';

const HASH_BYTES = 4 << 20;

export class ForeignFile extends InputError {
  constructor(
    uri: string,
    readonly wasOurs: boolean,
  ) {
    super(
      `${uri} ${wasOurs ? 'has been edited since Stacsmith wrote it' : 'was not written by Stacsmith'}, so it is left as it is`,
      'Move or delete it, or export to another folder.',
    );
  }
}

async function hashOf(source: ByteSource): Promise<string> {
  const hash = createHash('sha1');
  try {
    for (let at = 0; at < source.size; at += HASH_BYTES) hash.update(await source.read(at, HASH_BYTES));
  } finally {
    source.close();
  }
  return hash.digest('base64url');
}

/**
 * The files of an export. A ledger holds the path and hash of each before it is written, and only a file that still
 * matches its entry is ever replaced or deleted.
 */
export class Output {
  private readonly journal: Journal;
  /** The entries and paths of earlier builds, and the paths of this one. */
  private readonly earlier: DiskTable;
  private readonly current: DiskTable;
  private byName?: DiskTable;
  private isClosed = false;

  constructor(
    private readonly storage: Storage,
    ledgerFile: string,
    private readonly scratch: string,
  ) {
    this.journal = new Journal(ledgerFile);
    [this.earlier, this.current] = [new DiskTable(scratch), new DiskTable(scratch)];
    for (const [entry] of this.journal.lines()) {
      this.earlier.set(entry);
      this.earlier.set(entry.slice(entry.indexOf('\t')));
    }
  }

  async assertWritable(file: string): Promise<void> {
    const hash = await this.hashAt(file);
    if (hash && !this.isOurs(file, hash)) throw this.refusal(file);
  }

  /** Returns false when the file already held exactly this. */
  async write(file: string, source: string | { file: string }): Promise<boolean> {
    const hash = typeof source === 'string' ? fingerprint(source) : await hashOf(openLocalFile(source.file));
    const existing = await this.hashAt(file);
    // A write still under way when the build stopped could no longer be recorded.
    if (this.isClosed) return false;
    if (existing && existing !== hash && !this.isOurs(file, existing)) throw this.refusal(file);
    this.record(file, hash);
    if (existing === hash) return false;
    this.journal.next.flush();
    await this.storage.write(file, source);
    return true;
  }

  /** True the first time that this build gives the name. */
  claim(name: string): boolean {
    return !this.isClosed && this.current.set(`\t${name}`);
  }

  /** Keeps a file of an earlier build in this one, and returns its text. Undefined when there is none. */
  async keep(file: string): Promise<string | undefined> {
    const entry = await this.storage.stat(file);
    const bytes = entry && (await readWhole(this.storage, entry));
    if (this.isClosed) return undefined;
    const hash = bytes && fingerprint(bytes);
    if (hash && this.isOurs(file, hash)) this.record(file, hash);
    return hash && this.isOurs(file, hash) ? Buffer.from(bytes).toString() : undefined;
  }

  /** Keeps a file of an earlier build without reading more of it than its hash needs. */
  async spare(file: string): Promise<void> {
    const hash = this.earlier.get(`\t${file}`) === undefined ? undefined : await this.hashAt(file);
    if (hash && !this.isClosed && this.isOurs(file, hash)) this.record(file, hash);
  }

  /** Where an earlier build put a file of this name within a top folder. */
  earlierPath(folder: string, name: string): string | undefined {
    if (!this.byName) {
      this.byName = new DiskTable(this.scratch);
      for (const [entry, offset] of this.journal.lines())
        this.byName.set(entry.replace(/^.*\t([^/]*)\/(.*\/)?/, '$1/'), offset);
    }
    const offset = this.byName.get(`${folder}/${name}`);
    for (const [entry] of offset === undefined ? [] : linesOf(this.journal.file, offset)) return entry.split('\t')[1];
    return undefined;
  }

  /** Deletes what earlier builds wrote and this one did not, unless `spare` is set. Returns how many went. */
  async finish(spare: boolean): Promise<number> {
    let removed = 0;
    for (const [entry] of this.journal.lines()) {
      const [hash, file] = entry.split('\t');
      if (!file || file.split(/[\\/]/).includes('..') || this.current.get(file) !== undefined) continue;
      if (spare) {
        this.journal.next.add(`${entry}\n`);
      } else if ((await this.hashAt(file)) === hash) {
        await this.storage.remove(file);
        removed++;
      }
    }
    this.journal.commit();
    return removed;
  }

  close(): void {
    this.isClosed = true;
    this.journal.next.abandon();
    this.earlier.close();
    this.current.close();
    this.byName?.close();
  }

  private record(file: string, hash: string): void {
    this.current.set(file);
    this.journal.next.add(`${hash}\t${file}\n`);
  }

  private refusal(file: string): ForeignFile {
    const wasOurs = this.earlier.get(`\t${file}`) !== undefined;
    if (wasOurs) this.record(file, 'edited');
    return new ForeignFile(this.storage.uriOf(file), wasOurs);
  }

  private isOurs(file: string, hash: string): boolean {
    return this.earlier.get(`${hash}\t${file}`) !== undefined;
  }

  private async hashAt(file: string): Promise<string | undefined> {
    const entry = await this.storage.stat(file);
    return entry && hashOf(await this.storage.open(entry));
  }
}
