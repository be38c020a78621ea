import os from 'node:os';
import { DiskList } from '../spill/disk-list.ts';
import { DiskTable } from '../spill/disk-table.ts';
import type { Api } from './api.ts';
import { digestsOfStored } from './as-sent.ts';

/** The Items that an API holds, and which of them the catalog has too. It is kept on disk, however many they are. */
export class Stored {
  private readonly marks = new DiskTable(os.tmpdir());
  private readonly ids = new DiskList<[collection: string, id: string]>();

  async read(api: Api, collection: string): Promise<void> {
    for await (const item of api.itemsIn(collection)) {
      if (this.mark('held', collection, String(item.id))) this.ids.add([collection, String(item.id)]);
      for (const digest of digestsOfStored({ collection, ...item }, api.base)) this.mark('as', collection, digest);
    }
  }

  stateOf(collection: string, id: string, digest: string): 'created' | 'updated' | 'unchanged' {
    return this.has('as', collection, digest) ? 'unchanged' : this.has('held', collection, id) ? 'updated' : 'created';
  }

  /** Notes that the catalog has this id. False if it had it before. */
  claim(collection: string, id: string): boolean {
    return this.mark('wanted', collection, id);
  }

  *unclaimed(): Generator<[collection: string, id: string]> {
    for (const [, each] of this.ids.entries()) if (!this.has('wanted', ...each)) yield each;
  }

  close(): void {
    this.marks.close();
    this.ids.close();
  }

  private mark(...key: string[]): boolean {
    return this.marks.set(JSON.stringify(key));
  }

  private has(...key: string[]): boolean {
    return this.marks.get(JSON.stringify(key)) !== undefined;
  }
}
