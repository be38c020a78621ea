import fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import { openLocalFile } from '../../storage/local/local.ts';
import { blockDecoder, decompressorOf } from './codecs/codecs.ts';
import { readTiff, TAG } from './tiff/directory.ts';
import { storedImageOf, rowBytes, type StoredImage } from './tiff/image.ts';

const LERC = 34887;
const DEFLATE = 8;
/** LERC, LZMA, ZSTD and WebP. */
const RARE_CODECS = new Set([LERC, 34925, 50000, 50001]);
const [SHORT, LONG, LONG8] = [3, 4, 16];

/** A block's bytes as they would be stored with no compression. */
async function unpackerOf(image: StoredImage): Promise<(bytes: Uint8Array) => Uint8Array> {
  if (image.compression !== LERC) {
    const decompress = await decompressorOf(image);
    return (bytes) => decompress(bytes, rowBytes(image) * image.blockHeight);
  }
  const decode = await blockDecoder(image);
  const setter = `set${{ uint: 'Uint', int: 'Int', float: 'Float' }[image.kind]}${image.bits}` as 'setFloat64';
  return (bytes) => {
    const values = decode(bytes, 1);
    const view = new DataView(new ArrayBuffer((values.length * image.bits) / 8));
    for (let i = 0; i < values.length; i++) view[setter]((i * image.bits) / 8, Number(values[i]), image.littleEndian);
    return new Uint8Array(view.buffer);
  };
}

/**
 * Copies a TIFF whose codec the built-in GDAL lacks, with every tag kept and its blocks deflated anew at the end.
 * Returns false, and writes nothing, for any other file.
 */
export async function redeflate(input: string, output: string): Promise<boolean> {
  const source = openLocalFile(input);
  try {
    const tiff = await readTiff(source);
    const rare = tiff?.directories.filter((directory) => RARE_CODECS.has(directory.number(TAG.compression) ?? 0)) ?? [];
    if (!tiff || rare.length === 0) return false;
    fs.copyFileSync(input, output);
    fs.chmodSync(output, 0o600);
    const copy = await fs.promises.open(output, 'r+');
    const word = (await source.read(2, 2)).includes(43) ? 8 : 4;
    const [countBytes, entryBytes] = word === 8 ? [8, 20] : [2, 12];
    const packed = (value: number, size: number): Buffer => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, Math.min(size, 6));
      return tiff.littleEndian ? bytes : bytes.reverse();
    };
    const numberAt = async (at: number, size: number): Promise<number> => {
      const bytes = Buffer.from(await source.read(at, size));
      return (tiff.littleEndian ? bytes : bytes.reverse()).readUIntLE(0, 2);
    };
    let end = source.size;
    const append = async (bytes: Uint8Array): Promise<number> =>
      (end += (await copy.write(bytes, 0, bytes.length, end)).bytesWritten) - bytes.length;
    try {
      for (const directory of rare) {
        const image = storedImageOf(tiff, directory);
        const [unpack, offsets, sizes] = [await unpackerOf(image), [] as number[], [] as number[]];
        for (let i = 0; i < image.offsets.length; i++) {
          const block =
            image.byteCounts[i] > 0
              ? deflateSync(unpack(await source.read(image.offsets[i], image.byteCounts[i])), { level: 1 })
              : undefined;
          offsets.push(block ? await append(block) : 0);
          sizes.push(block?.length ?? 0);
        }
        const lists: Record<number, number[] | undefined> = {
          [TAG.tileOffsets]: offsets,
          [TAG.stripOffsets]: offsets,
          [TAG.tileByteCounts]: sizes,
          [TAG.stripByteCounts]: sizes,
        };
        for (let i = 0, count = await numberAt(directory.offset, countBytes); i < count; i++) {
          const at = directory.offset + countBytes + i * entryBytes;
          const tag = await numberAt(at, 2);
          const list = lists[tag] && Buffer.concat(lists[tag].map((value) => packed(value, word)));
          const value = list && (list.length === word ? list : packed(await append(list), word));
          const entry = value
            ? [packed(word === 8 ? LONG8 : LONG, 2), packed(offsets.length, word), value]
            : tag === TAG.compression
              ? [packed(SHORT, 2), packed(1, word), packed(DEFLATE, 2)]
              : [];
          if (entry.length > 0) await copy.writev(entry, at + 2);
        }
      }
    } finally {
      await copy.close();
    }
    return true;
  } finally {
    source.close();
  }
}
