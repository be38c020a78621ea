/** What a compressed block says of its own size. These decoders allocate that much before they find out it is false. */

const MAX_XZ_TRAILER_BYTES = 128;

export function assertClaim(claimed: number, size: number): void {
  if (claimed > 2 * size) throw new Error('it unpacks past the limit of twice its size');
}

/** The bytes in the LZMA2 chunks that start at `from`. A TIFF's stream has no second run of them. */
export function xzClaim(stream: Buffer, from: number): number {
  let [total, at] = [0, from];
  for (let control; (control = stream.readUInt8(at)) !== 0;) {
    const size = stream.readUInt16BE(at + 1) + 1;
    total += control < 0x80 ? size : size + ((control & 31) << 16);
    at += control < 0x80 ? 3 + size : (control < 0xc0 ? 6 : 7) + stream.readUInt16BE(at + 3);
  }
  return stream.length - at > MAX_XZ_TRAILER_BYTES ? Infinity : total;
}

/** Pixels, by the first frame header. */
export function jpegClaim(bytes: Uint8Array): number {
  const view = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 2; at + 9 <= view.length; at += 2 + view.readUInt16BE(at + 2))
    if (view[at + 1] >= 0xc0 && view[at + 1] <= 0xc3) return view.readUInt16BE(at + 5) * view.readUInt16BE(at + 7);
  return 0;
}

/** Pixels, for the extended, lossless and lossy forms. */
export function webpClaim(bytes: Uint8Array): number {
  const view = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const form = view.toString('latin1', 15, 16);
  if (form === 'X') return (view.readUIntLE(24, 3) + 1) * (view.readUIntLE(27, 3) + 1);
  const sides = view.readUInt32LE(form === 'L' ? 21 : 26);
  return (sides & 0x3fff) * ((sides >> (form === 'L' ? 14 : 16)) & 0x3fff);
}

/** Values, by the first band's header, which gained a checksum in version 3 and a depth in version 4. */
export function lercClaim(blob: Uint8Array): number {
  const view = Buffer.from(blob.buffer, blob.byteOffset, blob.length);
  const version = view.readInt32LE(6);
  const at = version >= 3 ? 14 : 10;
  return view.readUInt32LE(at) * view.readUInt32LE(at + 4) * (version >= 4 ? view.readUInt32LE(at + 8) : 1);
}
