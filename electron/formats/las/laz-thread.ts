// Decompresses LAZ for the main thread, which asks for one batch of points after another.
import { answerRequests } from '../../runtime/pool-thread.ts';
import { decompress, type Compressed } from './laz.ts';

/** The first request of a stream brings its bytes. One that `ends` it drops what is left. */
export interface LazRequest {
  stream: number;
  compressed?: Compressed;
  ends?: boolean;
}

const streams = new Map<number, ReturnType<typeof decompress>>();

answerRequests(async ({ stream, compressed, ends }: LazRequest): Promise<Uint8Array | undefined> => {
  if (compressed) streams.set(stream, decompress(compressed));
  const batches = streams.get(stream)!;
  if (ends) streams.delete(stream);
  const { value } = await (ends ? batches.return() : batches.next());
  return value ?? undefined;
});
