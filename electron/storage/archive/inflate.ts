import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { messageOf } from '../../../shared/problem.ts';
import { damaged } from '../common/damage.ts';
import type { ByteSource } from '../common/storage.ts';
import { codeOf } from '../local/file-errors.ts';
import { assertRatio } from './contents.ts';

/** Reads start small, since often only a header is wanted, and double up to a size that makes requests worth their cost. */
const FIRST_READ = 128 << 10;
const LARGEST_READ = { local: 1 << 20, remote: 8 << 20 };
const CHUNK_BYTES = 256 << 10;
/** Past this many bytes, a stream's ratio so far is taken for that of the whole, so that a bomb is stopped early. */
const TELLING_BYTES = 1e9;

export type Sink = (chunk: Uint8Array) => void;

/** A part of a source. Closing it closes the whole. */
export function rangeOf(source: ByteSource, start: number, size: number): ByteSource {
  return {
    size,
    read: (offset, length) => source.read(start + offset, Math.max(0, Math.min(length, size - offset))),
    expect:
      source.expect &&
      ((ranges) => source.expect!(ranges.map(([offset, length]) => [start + offset, Math.min(length, size - offset)]))),
    close: () => source.close(),
  };
}

async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  const largest = source.expect ? LARGEST_READ.remote : LARGEST_READ.local;
  for (
    let [at, length] = [0, FIRST_READ];
    at < source.size;
    [at, length] = [at + length, Math.min(2 * length, largest)]
  )
    yield await source.read(at, length);
}

/** Runs a source through one of zlib's decoders, in constant memory. */
export async function inflate(
  source: ByteSource,
  create: (options: zlib.ZlibOptions) => Transform,
  sink: Sink,
  expectedBytes = Infinity,
): Promise<void> {
  const chunkSize = Math.max(zlib.constants.Z_MIN_CHUNK, Math.min(CHUNK_BYTES, expectedBytes + 1));
  let fault: unknown;
  const drain = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
    for await (const chunk of chunks)
      try {
        sink(chunk);
      } catch (error) {
        // The pipeline would report that it was aborted, and not why.
        throw (fault = error);
      }
  };
  await pipeline(chunksOf(source), create({ chunkSize }), drain).catch((error: unknown) => {
    throw fault ?? (codeOf(error)?.startsWith('Z_') ? damaged(messageOf(error)) : error);
  });
}

/** A gzip stream does not state how large it is unpacked, so its ratio is watched as it goes. */
export function gunzip(source: ByteSource, sink: Sink): Promise<void> {
  let [decoder, size]: [zlib.Gunzip | undefined, number] = [undefined, 0];
  if (source.size === 0) return Promise.reject(damaged('it is empty'));
  return inflate(
    source,
    (options) => (decoder = zlib.createGunzip(options)),
    (chunk) => {
      size += chunk.length;
      assertRatio(size, size > TELLING_BYTES ? decoder!.bytesWritten : source.size);
      sink(chunk);
    },
  );
}
