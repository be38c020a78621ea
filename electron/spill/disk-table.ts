import { hash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Ten bytes of a key's hash, then its value plus one in six. Zero marks a free slot. */
const SLOT_BYTES = 16;
const KEY_BYTES = 10;
const VALUE_BYTES = 6;
const FIRST_SLOTS = 1 << 10;
/** Up to this size, 16 MB, the table stays in memory. */
const MEMORY_SLOTS = 1 << 20;

/** Slots in a buffer, or in a file that the system caches as it sees fit. */
class Slots {
  private readonly memory?: Buffer;
  private readonly file?: { name: string; descriptor: number };
  private readonly scratch = Buffer.alloc(SLOT_BYTES);

  constructor(
    readonly count: number,
    folder: string | undefined,
  ) {
    if (folder === undefined) {
      this.memory = Buffer.alloc(count * SLOT_BYTES);
      return;
    }
    const name = path.join(folder, `stacsmith-table-${randomUUID()}`);
    this.file = { name, descriptor: fs.openSync(name, 'wx+') };
    fs.ftruncateSync(this.file.descriptor, count * SLOT_BYTES);
  }

  read(index: number): Buffer {
    if (this.memory) return this.memory.subarray(index * SLOT_BYTES, (index + 1) * SLOT_BYTES);
    fs.readSync(this.file!.descriptor, this.scratch, 0, SLOT_BYTES, index * SLOT_BYTES);
    return this.scratch;
  }

  write(index: number, slot: Buffer): void {
    if (this.memory) this.memory.set(slot, index * SLOT_BYTES);
    else fs.writeSync(this.file!.descriptor, slot, 0, SLOT_BYTES, index * SLOT_BYTES);
  }

  /** Linear probing: the slot that holds the key, or the free one where it would go. */
  find(slot: Buffer): [index: number, stored: number] {
    for (let index = slot.readUIntLE(0, 6) % this.count; ; index = (index + 1) % this.count) {
      const found = this.read(index);
      const stored = found.readUIntLE(KEY_BYTES, VALUE_BYTES);
      if (stored === 0 || found.compare(slot, 0, KEY_BYTES, 0, KEY_BYTES) === 0) return [index, stored];
    }
  }

  close(): void {
    if (!this.file) return;
    fs.closeSync(this.file.descriptor);
    fs.rmSync(this.file.name, { force: true });
  }
}

/** A map from text to whole numbers that moves to a file as it grows, so that memory does not follow its size. */
export class DiskTable {
  size = 0;
  private slots = new Slots(FIRST_SLOTS, undefined);

  constructor(
    private readonly folder: string,
    private readonly memorySlots = MEMORY_SLOTS,
  ) {}

  get(key: string): number | undefined {
    if (this.size === 0) return undefined;
    const [, stored] = this.slots.find(hash('sha1', key, 'buffer'));
    return stored === 0 ? undefined : stored - 1;
  }

  /** True when the key is new. */
  set(key: string, value = 0): boolean {
    const slot = hash('sha1', key, 'buffer').subarray(0, SLOT_BYTES);
    slot.writeUIntLE(value + 1, KEY_BYTES, VALUE_BYTES);
    const [index, stored] = this.slots.find(slot);
    this.slots.write(index, slot);
    if (stored === 0 && ++this.size * 2 > this.slots.count) this.grow();
    return stored === 0;
  }

  close(): void {
    this.slots.close();
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Slots(old.count * 4, old.count * 4 > this.memorySlots ? this.folder : undefined);
    for (let index = 0; index < old.count; index++) {
      const slot = old.read(index);
      if (slot.readUIntLE(KEY_BYTES, VALUE_BYTES) !== 0) this.slots.write(this.slots.find(slot)[0], slot);
    }
    old.close();
  }
}
