/** The containers that are a row of named chunks: PNG, WebP and HEIC. */
import { damaged } from '../../datasets/format.ts';
import type { Excerpt } from './excerpt.ts';

const PNG_METADATA = ['eXIf', 'iTXt', 'tEXt', 'zTXt'];
const WEBP_METADATA = ['VP8X', 'EXIF', 'XMP '];
const PNG_TAIL_BYTES = 4096;

/** Metadata after the pixels is read only where there is none before them, since that walk passes the whole file. */
export async function takePng(file: Excerpt, isGlance = false): Promise<void> {
  await file.take(0, 8);
  let hasExif = false;
  for (let at = 8; ;) {
    const header = await file.take(at, 8);
    const [length, name] = [header.readUInt32BE(0), header.toString('latin1', 4)];
    if (name === 'IEND') return;
    if (name === 'IDAT' && (hasExif || isGlance)) break;
    if (name === 'IHDR' || PNG_METADATA.includes(name)) await file.take(at + 8, length);
    hasExif ||= name === 'eXIf';
    at += length + 12;
  }
  const from = Math.max(0, file.size - PNG_TAIL_BYTES);
  if (!isGlance && !(await file.peek(from, file.size - from)).includes('IEND'))
    throw damaged('it ends in the middle of its pixels');
}

export async function takeWebp(file: Excerpt): Promise<void> {
  const end = 8 + (await file.take(0, 12)).readUInt32LE(4);
  file.assertReaches(end);
  for (let at = 12; at + 8 <= end;) {
    const header = await file.take(at, 8);
    const length = header.readUInt32LE(4);
    if (WEBP_METADATA.includes(header.toString('latin1', 0, 4))) await file.take(at + 8, length);
    at += 8 + length + (length % 2);
  }
}

/** Takes the boxes that say where a HEIC's EXIF and XMP lie among its pixels. */
export async function takeHeicIndex(file: Excerpt): Promise<void> {
  const awaited = new Set(['meta', 'mdat']);
  // Some phones append data that is no box.
  for (let at = 0; awaited.size > 0 && at < file.size;) {
    const header = await file.take(at, 8);
    const [stated, name] = [header.readUInt32BE(0), header.toString('latin1', 4)];
    const length = stated === 1 ? Number((await file.take(at + 8, 8)).readBigUInt64BE()) : stated || file.size - at;
    if (length < 8) throw damaged(`it has no box at byte ${at}`);
    file.assertReaches(at + length);
    if (name === 'ftyp' || name === 'meta') await file.take(at, length);
    awaited.delete(name);
    at += length;
  }
}
