import { isMainThread } from 'node:worker_threads';
import { InputError } from '../../../shared/problem.ts';
import { refusalOf } from '../../datasets/refusals.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { bytesAt, type Header } from './header.ts';
import { BATCH, decompress } from './laz.ts';

/** Is shown whole point records, one after another. */
export type See = (points: Buffer) => void;

const SAMPLED_BATCHES = 50;
/** The decoder takes a whole file in memory. */
export const MAX_LAZ_BYTES = 150e6;
const ENTRY_BYTES = 32;

async function decode(
  bytes: Buffer,
  { pointFormat, pointBytes }: Header,
  count: number,
  isChunk: boolean,
  see: See,
): Promise<void> {
  const batchesOf = isMainThread ? (await import('./laz-apart.ts')).decompressApart : decompress;
  try {
    for await (const batch of batchesOf({ bytes, isChunk, count, pointFormat, pointBytes }))
      see(Buffer.from(batch.buffer, batch.byteOffset, batch.length));
  } catch (error) {
    throw error instanceof InputError ? error : refusalOf('its points cannot be decompressed');
  }
}

/** COPC's nodes, the coarsest first. Each is an even sample of its part of the cloud. */
async function eachNode(source: ByteSource, header: Header, deepest: number, see: See): Promise<void> {
  const info = header.records.get('copc 1')!;
  const pages = new Map([[Number(info.readBigUInt64LE(40)), Number(info.readBigUInt64LE(48))]]);
  for (const [offset, length] of pages) {
    const page = await bytesAt(source, offset, length);
    for (let at = 0; at + ENTRY_BYTES <= length; at += ENTRY_BYTES) {
      const [start, bytes, count] = [
        Number(page.readBigUInt64LE(at + 16)),
        page.readInt32LE(at + 24),
        page.readInt32LE(at + 28),
      ];
      if (page.readInt32LE(at) > deepest || count === 0) continue;
      if (count < 0) pages.set(start, bytes);
      else await decode(await bytesAt(source, start, bytes), header, count, true, see);
    }
  }
}

/** The decoder looks for the table's place only before the points. */
async function wholeLaz(source: ByteSource, { pointsAt, tableAt }: Header): Promise<Buffer> {
  const bytes = await bytesAt(source, 0, source.size);
  if (bytes.readBigInt64LE(pointsAt) !== -1n) return bytes;
  const copy = Buffer.from(bytes);
  copy.writeBigInt64LE(BigInt(tableAt!), pointsAt);
  return copy;
}

export const canReadAll = ({ size }: ByteSource, { isCompressed, records }: Header): boolean =>
  !isCompressed || records.has('copc 1') || size <= MAX_LAZ_BYTES;

/** Every point, or with `isSample` enough for a picture. */
export async function eachPoint(source: ByteSource, header: Header, isSample: boolean, see: See): Promise<void> {
  const { count, pointBytes, pointsAt } = header;
  if (header.records.has('copc 1')) return eachNode(source, header, isSample ? 1 : Infinity, see);
  if (header.isCompressed) return decode(await wholeLaz(source, header), header, count, false, see);
  const step = isSample ? Math.max(BATCH, Math.ceil(count / SAMPLED_BATCHES)) : BATCH;
  for (let done = 0; done < count; done += step)
    see(await bytesAt(source, pointsAt + done * pointBytes, Math.min(BATCH, count - done) * pointBytes));
}
