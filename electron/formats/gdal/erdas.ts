// An ERDAS Imagine file is a tree of entries. Those beneath each band say where its blocks of pixels lie.
import { damaged } from '../../datasets/refusals.ts';
import { withPages } from '../../storage/common/pages.ts';
import type { ByteSource } from '../../storage/common/storage.ts';

interface Entry {
  type: string;
  child: number;
  data: number;
}

/** Where the pixels of all bands start in an `.ige` file, and how many bands it holds. */
export interface Spill {
  offset: number;
  bands: number;
}

const PAGE_BYTES = 16_384;
const ENTRY_BYTES = 120;
/** Edms_State has this much before its table of blocks, each an Edms_VirtualBlockInfo. */
const [STATE_BYTES, BLOCK_INFO_BYTES] = [22, 14];

/** Refuses a file that ends before its last block. Returns where its pixels are, if they are in an `.ige` file. */
export async function checkErdas(whole: ByteSource): Promise<Spill | undefined> {
  const source = withPages(whole, PAGE_BYTES);
  const assertHas = (end: number): void => {
    if (end > source.size) throw damaged(`it ends at byte ${source.size}, but runs on to byte ${end} or beyond`);
  };
  const bytesAt = async (offset: number, length: number): Promise<Buffer> => {
    assertHas(offset + length);
    return Buffer.from(await source.peek(offset, length));
  };
  const numberAt = async (offset: number): Promise<number> => (await bytesAt(offset, 4)).readUInt32LE();
  const entriesFrom = async (first: number): Promise<Entry[]> => {
    const entries = new Map<number, Entry>();
    for (let at = first; at !== 0 && !entries.has(at);) {
      const bytes = await bytesAt(at, ENTRY_BYTES);
      const [type] = bytes.toString('latin1', 88).split('\0');
      entries.set(at, { type, child: bytes.readUInt32LE(12), data: bytes.readUInt32LE(16) });
      at = bytes.readUInt32LE(0);
    }
    return [...entries.values()];
  };
  const [root] = await entriesFrom(await numberAt((await numberAt(16)) + 8));
  let spill: Spill | undefined;
  for (const band of (await entriesFrom(root.child)).filter(({ type }) => type === 'Eimg_Layer'))
    for (const { type, data } of await entriesFrom(band.child)) {
      if (type === 'Edms_State') {
        const table = await bytesAt(data + STATE_BYTES, BLOCK_INFO_BYTES * (await numberAt(data + 14)));
        for (let at = 0; at < table.length; at += BLOCK_INFO_BYTES)
          if (table.readUInt16LE(at + 10)) assertHas(table.readUInt32LE(at + 2) + table.readUInt32LE(at + 6));
      }
      if (type === 'ImgExternalRaster') {
        // The file's name comes first, after its length and a pointer.
        const stack = await bytesAt(data + 8 + (await numberAt(data)), 20);
        spill = { offset: Number(stack.readBigUInt64LE(8)), bands: stack.readUInt32LE(16) };
      }
    }
  return spill;
}
