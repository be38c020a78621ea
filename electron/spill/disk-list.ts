import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Up to this many bytes, about 4 MB, nothing is written. */
const MEMORY_BYTES = 1 << 22;
const LENGTH_BYTES = 4;

/** A list of JSON values that moves to a file as it grows. Each is found again by the place that `add` gave it. */
export class DiskList<T> {
  private readonly name: string;
  private descriptor?: number;
  private written = 0;
  private readonly pending = new Map<number, string>();
  private end = 0;

  constructor(folder = os.tmpdir()) {
    this.name = path.join(folder, `stacsmith-list-${randomUUID()}`);
  }

  add(value: T): number {
    const [place, json] = [this.end, JSON.stringify(value)];
    this.pending.set(place, json);
    this.end += LENGTH_BYTES + Buffer.byteLength(json);
    if (this.end - this.written > MEMORY_BYTES) this.flush();
    return place;
  }

  at(place: number): T {
    return JSON.parse(this.jsonAt(place)) as T;
  }

  *entries(): Generator<[place: number, value: T]> {
    for (let place = 0; place < this.end;) {
      const json = this.jsonAt(place);
      yield [place, JSON.parse(json) as T];
      place += LENGTH_BYTES + Buffer.byteLength(json);
    }
  }

  close(): void {
    if (this.descriptor === undefined) return;
    fs.closeSync(this.descriptor);
    fs.rmSync(this.name, { force: true });
    this.descriptor = undefined;
  }

  private jsonAt(place: number): string {
    const read = (at: number, length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      fs.readSync(this.descriptor!, bytes, 0, length, at);
      return bytes;
    };
    return this.pending.get(place) ?? read(place + LENGTH_BYTES, read(place, LENGTH_BYTES).readUInt32LE()).toString();
  }

  private flush(): void {
    const bytes = Buffer.allocUnsafe(this.end - this.written);
    for (const [place, json] of this.pending)
      bytes.writeUInt32LE(bytes.write(json, place - this.written + LENGTH_BYTES), place - this.written);
    fs.writeFileSync((this.descriptor ??= fs.openSync(this.name, 'wx+', 0o600)), bytes);
    this.written = this.end;
    this.pending.clear();
  }
}
