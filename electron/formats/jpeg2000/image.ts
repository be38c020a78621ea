import load from '@cornerstonejs/codec-openjpeg/decodewasmjs';
import type { Box } from '../../../shared/geometry/ring.ts';
import type { BlockDecoder, Image } from '../../pixels/image.ts';
import { refusalOf } from '../../datasets/refusals.ts';
import { byBands } from './by-bands.ts';
import type { Codestream } from './codestream.ts';

let library: ReturnType<typeof load> | undefined;
let complaint = '';

async function decoderFor(
  stream: Codestream,
  level: number,
  { blockWidth, blockHeight }: Pick<Image, 'blockWidth' | 'blockHeight'>,
): Promise<BlockDecoder> {
  stream.assertDecodable();
  const note = (line: string): void => void (complaint ||= /\[ERROR\]\s*(.*)/.exec(line)?.[1] ?? '');
  const { J2KDecoder } = await (library ??= load({ print: note, printErr: note }));
  const Values =
    stream.bits > 8 ? (stream.isSigned ? Int16Array : Uint16Array) : stream.isSigned ? Int8Array : Uint8Array;
  const decoded = (bytes: Buffer, length: number): ArrayLike<number> => {
    const decoder = new J2KDecoder();
    complaint = '';
    try {
      decoder.getEncodedBuffer(bytes.length).set(bytes);
      decoder.decodeSubResolution(level, 0);
      const values = new Values(decoder.getDecodedBuffer().slice().buffer);
      if (complaint || values.length !== length) throw new Error('a tile has the wrong size');
      return values;
    } catch (error) {
      // The decoder's memory cannot be trusted after a fault.
      library = undefined;
      throw refusalOf(complaint || (error instanceof Error ? error.message : 'a tile cannot be decoded'));
    } finally {
      decoder.delete();
    }
  };
  return (stored) => {
    const [tile, { bands }] = [Buffer.from(stored.buffer, stored.byteOffset, stored.length), stream];
    const box = [16, 20, 8, 12].map((at) => tile.readUInt32BE(at)) as Box;
    const [left, top, right, bottom] = box.map((edge) => Math.ceil(edge / 2 ** level));
    const [width, height, block] = [right - left, bottom - top, new Values(blockWidth * blockHeight * bands)];
    for (const { first, count, bytes } of byBands(tile, box, bands)) {
      const values = decoded(bytes, width * height * count);
      for (let [y, from] = [0, 0]; y < height; y++)
        for (let x = 0; x < width; x++)
          for (let band = 0; band < count; band++) block[(y * blockWidth + x) * bands + first + band] = values[from++];
    }
    return block;
  };
}

/** The levels whose tiles lie on an even grid, from the full size down. */
export function levelsOf({ levels, columns, rows, tileWidth, tileHeight }: Codestream): number[] {
  const halves = (side: number, tiles: number, level: number): boolean => tiles === 1 || side % 2 ** level === 0;
  return Array.from({ length: levels + 1 }, (_, level) => level).filter(
    (level) => halves(tileWidth, columns, level) && halves(tileHeight, rows, level),
  );
}

/** The pixels at a level, each of which halves the size. */
export function imageOf(stream: Codestream, level: number): Image {
  const [width, height, blockWidth, blockHeight] = [
    stream.width,
    stream.height,
    stream.tileWidth,
    stream.tileHeight,
  ].map((side) => Math.ceil(side / 2 ** level));
  const { bands, columns, rows } = stream;
  const bits = stream.bits > 8 ? 16 : 8;
  return {
    key: `level ${level}`,
    width,
    height,
    bands,
    kind: stream.isSigned ? 'int' : 'uint',
    bits,
    isComplex: false,
    isPlanar: false,
    stride: bands,
    isTiled: true,
    blockWidth,
    blockHeight,
    columns,
    rows,
    // No tile is left unwritten, and finding each one's size would take a read for each.
    byteCounts: new Float64Array(columns * rows).fill((blockWidth * blockHeight * bands * bits) / 16),
    readBlock: (index) => stream.tile(index),
    decoder: () => decoderFor(stream, level, { blockWidth, blockHeight }),
  };
}
