import { TAG } from '../geotiff/tiff/directory.ts';
import type { Excerpt } from './excerpt.ts';

const [XMP, EXIF_DIRECTORY, GPS_DIRECTORY] = [700, 34_665, 34_853];
const PLACING_TAGS = [TAG.tiepoints, TAG.transformation, TAG.rpc];
const ENTRY_BYTES = 12;
/** By a tag's type, from 0. */
const BYTES_OF_TYPE = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
/** A longer value is a table of strips, a colour profile or a maker's note, none of which says where a photo was taken. */
const LONGEST_VALUE_BYTES = 2048;

/** Where a tag's value lies, and a reader of the last of its whole numbers. */
type Entries = Map<number, { offset: number; length: number; last(): Promise<number> }>;

/** The entries of the directory at `offset`, or else of the first. */
async function entriesOf(file: Excerpt, offset?: number): Promise<Entries> {
  const header = await file.take(0, 8);
  const numberIn = (bytes: Buffer, at: number, length: number): number =>
    header[0] === 0x49 ? bytes.readUIntLE(at, length) : bytes.readUIntBE(at, length);
  const start = offset ?? numberIn(header, 4, 4);
  const count = numberIn(await file.take(start, 2), 0, 2);
  const table = await file.take(start + 2, count * ENTRY_BYTES);
  const entries: Entries = new Map();
  for (let at = 0; at < table.length; at += ENTRY_BYTES) {
    const unit = BYTES_OF_TYPE[numberIn(table, at + 2, 2)] ?? 0;
    const length = unit * numberIn(table, at + 4, 4);
    const place = length > 4 ? numberIn(table, at + 8, 4) : start + 2 + at + 8;
    const last = async (): Promise<number> => numberIn(await file.peek(place + length - unit, unit), 0, unit);
    entries.set(numberIn(table, at, 2), { offset: place, length, last });
  }
  return entries;
}

/** False for a GeoTIFF, which may have kept the GPS tags of a photo that it was made from. */
export async function mayBeTiffPhoto(file: Excerpt): Promise<boolean> {
  const entries = await entriesOf(file);
  return !PLACING_TAGS.some((tag) => entries.has(tag)) && (entries.has(GPS_DIRECTORY) || entries.has(XMP));
}

/** A glance does not see whether the pixels are whole. */
export async function takeTiff(file: Excerpt, isGlance = false): Promise<void> {
  const first = await entriesOf(file);
  const directories = [first];
  for (const tag of [EXIF_DIRECTORY, GPS_DIRECTORY])
    if (first.has(tag)) directories.push(await entriesOf(file, await first.get(tag)!.last()));
  for (const [tag, { offset, length }] of directories.flatMap((entries) => [...entries]))
    if (length > 4 && (length <= LONGEST_VALUE_BYTES || tag === XMP)) await file.take(offset, length);
  const offsets = first.get(TAG.stripOffsets) ?? first.get(TAG.tileOffsets);
  const lengths = first.get(TAG.stripByteCounts) ?? first.get(TAG.tileByteCounts);
  if (offsets && lengths && !isGlance) file.assertReaches((await offsets.last()) + (await lengths.last()));
}
