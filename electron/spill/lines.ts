import fs from 'node:fs';
import { explained } from '../storage/local/file-errors.ts';

const READ_BYTES = 1 << 18;
const FLUSH_CHARACTERS = 1 << 16;

/** Each whole line of a file with its byte offset. A last line that a kill cut short is left out. */
export function* linesOf(file: string, from = 0, readBytes = READ_BYTES): Generator<[line: string, offset: number]> {
  if (!fs.existsSync(file)) return;
  const descriptor = fs.openSync(file, 'r');
  try {
    const chunk = Buffer.allocUnsafe(readBytes);
    let [rest, offset] = [Buffer.alloc(0), from];
    for (let count; (count = fs.readSync(descriptor, chunk, 0, readBytes, offset + rest.length)) > 0;) {
      const bytes = Buffer.concat([rest, chunk.subarray(0, count)]);
      let start = 0;
      for (let end; (end = bytes.indexOf(10, start)) >= 0; start = end + 1)
        yield [bytes.toString('utf8', start, end), offset + start];
      [rest, offset] = [bytes.subarray(start), offset + start];
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

export function* textsOf(file: string): Generator<string> {
  for (const [line] of linesOf(file)) yield line;
}

export function lineAt(file: string, offset: number): string | undefined {
  for (const [line] of linesOf(file, offset, 4096)) return line;
  return undefined;
}

/** Appends text to a file, in large writes unless it is flushed. */
export class Appender {
  private readonly descriptor: number;
  private pending = '';
  private isClosed = false;

  constructor(
    readonly file: string,
    flags: 'a' | 'w' = 'w',
  ) {
    try {
      this.descriptor = fs.openSync(file, flags);
    } catch (error) {
      throw explained(error, file);
    }
  }

  add(text: string): void {
    this.pending += text;
    if (this.pending.length > FLUSH_CHARACTERS) this.flush();
  }

  flush(): void {
    const { pending } = this;
    this.pending = '';
    try {
      if (pending && !this.isClosed) fs.writeFileSync(this.descriptor, pending);
    } catch (error) {
      // Anything added after a partial write would join a broken line.
      this.abandon();
      throw explained(error, this.file);
    }
  }

  close(): void {
    this.flush();
    this.abandon();
  }

  abandon(): void {
    if (!this.isClosed) fs.closeSync(this.descriptor);
    this.isClosed = true;
  }
}
