import { constants, inflateSync } from 'node:zlib';
import { messageOf } from '../../../../shared/problem.ts';
import { damaged, refusalOf } from '../../../datasets/refusals.ts';
import type { BlockDecoder, Samples } from '../../../pixels/image.ts';
import { kernels, kernelsHolding } from '../../../pixels/kernels/kernels.ts';
import { TAG } from '../tiff/directory.ts';
import { rowBytes, UnsupportedTiff, type StoredImage } from '../tiff/image.ts';
import { sampleReader } from '../tiff/samples.ts';
import { decodeLzw } from './lzw.ts';
import { decodePackBits } from './packbits.ts';

/** `size` is that of a whole block. The result must be free to overwrite. */
export type Decompress = (bytes: Uint8Array, size: number) => Uint8Array;

const LERC = 34887;
const JPEG = 7;
const YCBCR = 6;
const KERNELS: Record<number, 'inflate' | 'lzw' | undefined> = { 5: 'lzw', 8: 'inflate', 32946: 'inflate' };

/** One chunk a little larger than the block lets zlib finish in a single call, with nothing to join. */
const inflate: Decompress = (bytes, size) =>
  inflateSync(bytes, { chunkSize: Math.max(constants.Z_MIN_CHUNK, size + 1), maxOutputLength: 2 * size });

/** The decoders, by TIFF compression number. A decoder that is not part of Node loads on first use. */
const CODECS: Record<number, ((image: StoredImage) => Decompress | Promise<Decompress>) | undefined> = {
  1: () => (bytes) => new Uint8Array(bytes),
  5: () => decodeLzw,
  [JPEG]: async (image) => (await import('./pictures.ts')).jpegCodec(image),
  8: () => inflate,
  32773: () => decodePackBits,
  32946: () => inflate,
  34925: async () => (await import('./xz.ts')).decodeXz,
  50000: async () => (await import('./zstd.ts')).zstdCodec(),
  50001: async (image) => (await import('./pictures.ts')).webpCodec(image),
};

const OTHER_CODECS: Record<number, string | undefined> = {
  6: 'old-style JPEG',
  34661: 'JBIG',
  34712: 'JPEG 2000',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};

export async function decompressorOf(image: StoredImage): Promise<Decompress> {
  const codec = CODECS[image.compression];
  if (!codec)
    throw new UnsupportedTiff(`${OTHER_CODECS[image.compression] ?? 'TIFF'} compression (number ${image.compression})`);
  return codec(image);
}

async function uncheckedDecoder(image: StoredImage, isPassing: boolean): Promise<(bytes: Uint8Array) => Samples> {
  if (image.compression === LERC) return (await import('./lerc.ts')).lercDecoder(image);
  if (image.directory.number(TAG.photometric) === YCBCR && image.compression !== JPEG)
    throw new UnsupportedTiff('YCbCr without JPEG');
  if (image.directory.number(TAG.fillOrder) === 2) throw new UnsupportedTiff('reversed bit order');
  const [decompress, toSamples, bytesPerRow] = [await decompressorOf(image), sampleReader(image), rowBytes(image)];
  const [kernel, size] = [KERNELS[image.compression], bytesPerRow * image.blockHeight];
  return (bytes) => {
    // What a kernel turns down goes the slower way, which takes any size and says what is wrong.
    const raw = (kernel && kernels()?.unpack(kernel, bytes, size)) ?? decompress(bytes, size);
    const samples = toSamples(raw.subarray(0, raw.length - (raw.length % bytesPerRow)));
    return !isPassing && kernelsHolding(samples) ? (samples as Uint8Array).slice() : samples;
  };
}

export async function blockDecoder(image: StoredImage, isPassing = false): Promise<BlockDecoder> {
  const decode = await uncheckedDecoder(image, isPassing);
  return (bytes, rows) => {
    let samples: Samples;
    try {
      samples = decode(bytes);
    } catch (error) {
      // A WebAssembly decoder that exits throws what is no Error, but has a message.
      const complaint = (error as Partial<Error>).message ?? messageOf(error);
      // JPEG has sound forms that the decoder lacks, such as arithmetic coding.
      throw image.compression === JPEG
        ? refusalOf(complaint)
        : damaged(`a block cannot be decompressed (${complaint})`);
    }
    if (samples.length < rows * image.blockWidth * image.stride) throw damaged('a block holds too few pixels');
    return samples;
  };
}
