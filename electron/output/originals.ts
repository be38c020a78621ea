import path from 'node:path';
import type { Store } from '../../shared/recipe/source-schema.ts';
import { storedFileOf } from '../../shared/stac/archives.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { DiskTable } from '../spill/disk-table.ts';
import { Journal } from '../spill/journal.ts';
import { lineAt } from '../spill/lines.ts';
import type { FileEntry } from '../storage/common/storage.ts';
import { openStorage, parentOf } from '../storage/open.ts';
import type { Workspace } from '../workspace/local-state.ts';
import { ORIGINALS_FILE } from '../workspace/state-files.ts';

/** The source file that a copy was taken from, or that a task made a file from. */
export interface Original {
  uri: string;
  size: number;
  /**
   * The original's modification time, in milliseconds since 1970. Noted only for a file that a build is known to have
   * created.
   */
  modified?: number;
  /** The modification time that the build gave the copy, where the copy lies in a source. */
  copied?: number;
}

/** Remembers where each file beside an Item came from, to tell whether it could be made again. */
export class Originals {
  private readonly journal: Journal;
  private readonly offsets: DiskTable;
  private readonly noted: DiskTable;

  /** `sources` give the credentials. No other remote place is asked. */
  constructor(
    { state, scratch }: Workspace,
    private readonly sources: Store[],
  ) {
    this.journal = new Journal(path.join(state, ORIGINALS_FILE));
    this.offsets = new DiskTable(scratch);
    this.noted = new DiskTable(scratch);
    for (const [line, offset] of this.journal.lines()) this.offsets.set(line.split('\t')[0], offset);
  }

  note(file: string, original: Original): void {
    this.noted.set(file);
    this.journal.next.add(`${file}\t${JSON.stringify(original)}\n`);
    this.journal.next.flush();
  }

  /** A file's original, as an earlier build noted it. */
  of(file: string): Original | undefined {
    const offset = this.offsets.get(file);
    return offset === undefined
      ? undefined
      : (JSON.parse(lineAt(this.journal.file, offset)!.split('\t')[1]) as Original);
  }

  /** True only if the original is found, at the size that it had. */
  async exists(original: Original): Promise<boolean> {
    return (await this.entryOf(original))?.size === original.size;
  }

  /** The file that is at the original's URI today. */
  async entryOf({ uri }: Original): Promise<FileEntry | undefined> {
    const source = this.sources.find((each) =>
      `${storedFileOf(uri)}/`.startsWith(storedFileOf(each.uri).replace(/\/*$/, '/')),
    );
    if (isUrl(uri) && !source) return undefined;
    const { store, name } = parentOf({ ...source, uri });
    return (await openStorage(store)).stat(name).catch(() => undefined);
  }

  /** Ends the build, and carries over the earlier notes on the files for which `stays` is true. */
  commit(stays: (file: string) => boolean): void {
    for (const [line, offset] of this.journal.lines()) {
      const [file] = line.split('\t');
      if (this.offsets.get(file) === offset && this.noted.get(file) === undefined && stays(file))
        this.journal.next.add(`${line}\n`);
    }
    this.journal.commit();
  }

  close(): void {
    this.journal.next.abandon();
    this.offsets.close();
    this.noted.close();
  }
}
