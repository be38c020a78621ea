import type { createLazPerf } from 'laz-perf';

type LazPerf = Awaited<ReturnType<typeof createLazPerf>> & {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(at: number): void;
};

export interface Compressed {
  /** A whole LAZ file, or with `isChunk` one node of a COPC file. */
  bytes: Uint8Array;
  isChunk: boolean;
  count: number;
  pointFormat: number;
  pointBytes: number;
}

/** The points in a batch. */
export const BATCH = 20_000;

let loading: Promise<LazPerf> | undefined;

/**
 * Whole point records, a batch at a time. laz-perf takes over the process's handling of uncaught errors when it loads,
 * so this is never called on the main thread.
 */
export async function* decompress(compressed: Compressed): AsyncGenerator<Uint8Array, void> {
  const { bytes, isChunk, count, pointFormat, pointBytes } = compressed;
  const lazPerf = await (loading ??= import('laz-perf').then((loaded) => loaded.createLazPerf() as Promise<LazPerf>));
  const { _malloc: allocate, _free: free } = lazPerf;
  const [input, output] = [allocate(bytes.length), allocate(BATCH * pointBytes)];
  lazPerf.HEAPU8.set(bytes, input);
  const decoder = isChunk ? new lazPerf.ChunkDecoder() : new lazPerf.LASZip();
  let isAtEnd = false;
  try {
    if ('getCount' in decoder) decoder.open(input, bytes.length);
    else decoder.open(pointFormat, pointBytes, input);
    for (let done = 0; done < count; done += BATCH) {
      const length = Math.min(BATCH, count - done) * pointBytes;
      readPoints(decoder, output, output + length, pointBytes);
      // A view would be lost when another file, decoded meanwhile, makes the memory grow.
      yield lazPerf.HEAPU8.slice(output, output + length);
    }
    isAtEnd = true;
  } finally {
    // A decoder that was left midway may be in any state, and the next file must not inherit that.
    if (!isAtEnd) loading = undefined;
  }
  decoder.delete();
  for (const at of [input, output]) free(at);
}

function readPoints(decoder: { getPoint(at: number): void }, start: number, end: number, pointBytes: number): void {
  for (let at = start; at < end; at += pointBytes) decoder.getPoint(at);
}
