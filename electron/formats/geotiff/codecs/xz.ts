import { crc32 } from 'node:zlib';
import { decompressSync } from '@napi-rs/lzma/xz';
import { assertClaim, xzClaim } from './claims.ts';

const STREAM_HEADER_BYTES = 12;
const DELTA_FILTER = 3;
const DELTA_ENTRY_BYTES = 3;

/**
 * libtiff puts a delta filter before LZMA2, and the decoder knows only the latter. So the filter is taken out of the
 * block's header, which is padded back to its length, and undone here.
 */
export function decodeXz(input: Uint8Array, size: number): Uint8Array {
  const stream = Buffer.from(input);
  const header = stream.subarray(STREAM_HEADER_BYTES, STREAM_HEADER_BYTES + (stream[STREAM_HEADER_BYTES] + 1) * 4);
  assertClaim(xzClaim(stream, STREAM_HEADER_BYTES + header.length), size);
  let at = 2;
  // Two flags each announce a size, written seven bits to the byte.
  for (const flag of [0x40, 0x80]) if (header[1] & flag) while (header[at++] & 0x80);
  if (header[at] !== DELTA_FILTER) return decompressSync(stream);
  const distance = header[at + 2] + 1;
  const fields = header.subarray(0, -4);
  fields.copyWithin(at, at + DELTA_ENTRY_BYTES).fill(0, fields.length - DELTA_ENTRY_BYTES);
  header[1]--;
  header.writeUInt32LE(crc32(fields), fields.length);
  const output = decompressSync(stream);
  for (let i = distance; i < output.length; i++) output[i] += output[i - distance];
  return output;
}
