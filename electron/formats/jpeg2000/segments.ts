export const MARKER = {
  size: 0xff51,
  coding: 0xff52,
  bandCoding: 0xff53,
  tileLengths: 0xff55,
  packetLengths: 0xff57,
  tilePacketLengths: 0xff58,
  bandQuantisation: 0xff5d,
  region: 0xff5e,
  progressions: 0xff5f,
  packedHeaders: 0xff60,
  registration: 0xff63,
  comment: 0xff64,
  tilePart: 0xff90,
  data: 0xff93,
};
export const [START, END] = [Buffer.from('ff4f', 'hex'), Buffer.from('ffd9', 'hex')];
export const PART_HEADER_BYTES = 12;

export const markerOf = (segment: Buffer): number => segment.readUInt16BE();

/** The segments from a place up to a marker, and the place of that. */
export function segmentsUpTo(marker: number, bytes: Buffer, from: number): [segments: Buffer[], at: number] {
  const segments: Buffer[] = [];
  let at = from;
  for (; bytes.readUInt16BE(at) !== marker; at += segments.at(-1)!.length)
    segments.push(bytes.subarray(at, at + 2 + bytes.readUInt16BE(at + 2)));
  return [segments, at];
}
