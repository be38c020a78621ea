import fs from 'node:fs';
import { Appender, linesOf } from './lines.ts';

/**
 * A record kept from build to build. Each build writes all that it still needs to a new file, which replaces the old
 * one when the build ends. Until then the old one stands, and what an interrupted build wrote is added to it.
 */
export class Journal {
  readonly next: Appender;
  /** True when the last build did not reach its end. */
  readonly wasInterrupted: boolean;

  constructor(readonly file: string) {
    const nextFile = `${file}.next`;
    this.wasInterrupted = fs.existsSync(nextFile);
    if (this.wasInterrupted) this.absorb(nextFile);
    this.next = new Appender(nextFile);
  }

  lines(): Generator<[line: string, offset: number]> {
    return linesOf(this.file);
  }

  commit(): void {
    this.next.close();
    fs.renameSync(this.next.file, this.file);
  }

  private absorb(nextFile: string): void {
    let wholeBytes = 0;
    for (const [line, offset] of this.lines()) wholeBytes = offset + Buffer.byteLength(line) + 1;
    const old = new Appender(this.file, 'a');
    fs.truncateSync(this.file, wholeBytes);
    for (const [line] of linesOf(nextFile)) old.add(`${line}\n`);
    old.close();
  }
}
