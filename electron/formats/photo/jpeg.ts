import { damaged } from '../../datasets/format.ts';
import type { Excerpt } from './excerpt.ts';

const MARKER = { fill: 0xff, exifOrXmp: 0xe1, startOfScan: 0xda };
const TAIL_BYTES = 16_384;
/** A tail with fewer different bytes is text or padding, and no compressed pixels. */
const LEAST_DIFFERENT_BYTES = 128;

const isFrameHeader = (marker: number): boolean => marker >= 0xc0 && marker <= 0xc3;

/** The segments before the pixels. The last is the start of the scan. */
async function* segmentsOf(file: Excerpt): AsyncGenerator<{ marker: number; body: number; end: number }> {
  await file.take(0, 2);
  for (let at = 2; ;) {
    const header = await file.take(at, 4);
    if (header[0] !== MARKER.fill) throw damaged(`it has no JPEG marker at byte ${at}`);
    const marker = header[1];
    const end = at + (marker === MARKER.fill ? 1 : 2 + Math.max(2, header.readUInt16BE(2)));
    yield { marker, body: at + 4, end };
    if (marker === MARKER.startOfScan) return;
    at = end;
  }
}

export async function hasJpegMetadata(file: Excerpt): Promise<boolean> {
  for await (const { marker } of segmentsOf(file)) if (marker === MARKER.exifOrXmp) return true;
  return false;
}

/**
 * Phones append videos and depth maps to a JPEG, so a whole one need not end with its end marker. A cut one ends within
 * compressed pixels, where each 0xFF is followed by a stuffed zero or a restart marker.
 */
async function endsWithinScan(file: Excerpt, scan: number): Promise<boolean> {
  const from = Math.max(scan, file.size - TAIL_BYTES);
  const tail = await file.peek(from, Math.max(0, file.size - from));
  for (let at = tail.indexOf(0xff); at >= 0 && at + 1 < tail.length; at = tail.indexOf(0xff, at + 1))
    if (tail[at + 1] !== 0 && (tail[at + 1] & 0xf8) !== 0xd0) return false;
  return from === scan || new Set(tail).size >= LEAST_DIFFERENT_BYTES;
}

export async function takeJpeg(file: Excerpt): Promise<void> {
  for await (const { marker, body, end } of segmentsOf(file)) {
    if (marker === MARKER.exifOrXmp || isFrameHeader(marker)) await file.take(body, end - body);
    if (marker === MARKER.startOfScan && (await endsWithinScan(file, end)))
      throw damaged('it ends in the middle of its pixels');
  }
}
