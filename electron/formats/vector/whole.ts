/** Finds a file that is cut short, or whose end is zeros, as a download that set its room aside and stopped leaves it. */
import { InputError, type Advice } from '../../../shared/problem.ts';
import type { Located } from '../../datasets/dataset.ts';
import { damaged } from '../../datasets/format.ts';
import { sidecarOf } from '../../datasets/sidecars.ts';
import { isZeros } from '../../storage/common/damage.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { WHOLE_READ_BYTES } from '../shapes/shapes.ts';

const HEADER_BYTES = 100;
/** Of a large Shapefile, only this many of the index's last entries are looked at. */
const LAST_ENTRIES = 8192;

const bytesAt = async (source: ByteSource, offset: number, length: number): Promise<Buffer> =>
  Buffer.from(await source.read(offset, length));
const pageBytesOf = (head: Buffer): number => (head.readUInt16BE(16) === 1 ? 65_536 : head.readUInt16BE(16));

export const endsInZeros = (subject: string, stated = 'data'): InputError =>
  damaged(`${subject} has zeros where its header says there is ${stated}, as after a stopped download`);

/** Headers that state a file's length, which finds a cut one without reading to its end. */
const STATED_LENGTH: Record<string, ((head: Buffer) => number) | undefined> = {
  shp: (head) => 2 * head.readUInt32BE(24),
  shx: (head) => 2 * head.readUInt32BE(24),
  dbf: (head) => head.readUInt16LE(8) + head.readUInt32LE(4) * head.readUInt16LE(10),
  gpkg: (head) => pageBytesOf(head) * head.readUInt32BE(28),
};

/** `end` is the length that the header states. */
const HAS_ZERO_TAIL: Record<string, ((source: ByteSource, head: Buffer, end: number) => Promise<boolean>) | undefined> =
  {
    // No record has the length 0.
    shx: async (source, _head, end) =>
      end < HEADER_BYTES || (end > HEADER_BYTES && isZeros(await bytesAt(source, end - 4, 4))),
    // Values are padded with spaces. The few writers that pad with zeros do so in the first record too.
    async dbf(source, head, end) {
      const [start, length] = [head.readUInt16LE(8), head.readUInt16LE(10)];
      if (start === 0 || end === start) return start === 0;
      if (!isZeros(await bytesAt(source, end - 1, 2))) return false;
      return (
        isZeros(await bytesAt(source, end - length, length)) || !(await bytesAt(source, start, length)).includes(0)
      );
    },
    // Only a free page may be all zeros, and the header counts those.
    gpkg: async (source, head, end) =>
      end > 0 &&
      head.readUInt32BE(36) === 0 &&
      isZeros(await bytesAt(source, end - pageBytesOf(head), pageBytesOf(head))),
  };

async function assertSound(source: ByteSource, encoding: string, subject: string): Promise<void> {
  const stated = STATED_LENGTH[encoding];
  if (!stated) return;
  const head = await bytesAt(source, 0, HEADER_BYTES);
  if (source.size < (encoding === 'dbf' ? 32 : HEADER_BYTES) || stated(head) > source.size)
    throw damaged(`${subject} is shorter than its header says`);
  if (await HAS_ZERO_TAIL[encoding]?.(source, head, stated(head))) throw endsInZeros(subject);
}

/** True when a record's last y is zero, or a number cut to next to nothing, and its stated box does not reach so far. */
async function endsOutsideBox(shp: ByteSource, offset: number, length: number): Promise<boolean> {
  const record = await bytesAt(shp, offset + 8, Math.min(44, length));
  const family = record.length < 20 ? 0 : record.readUInt32LE(0) % 10;
  const isMultipoint = family === 8 && record.length >= 40;
  if (family !== 1 && !isMultipoint && !((family === 3 || family === 5) && record.length === 44)) return false;
  // A point has no box of its own, and MultiPatch, which is type 31, is laid out otherwise.
  if (record.readUInt32LE(0) === 31) return false;
  const points = family === 1 ? 1 : record.readUInt32LE(isMultipoint ? 36 : 40);
  const start = family === 1 ? 4 : isMultipoint ? 40 : 44 + 4 * record.readUInt32LE(36);
  if (points === 0) return length > start + 32 && isZeros(await bytesAt(shp, offset + 8 + start, 32));
  const box = family === 1 ? await bytesAt(shp, 36, 32) : record.subarray(4);
  const y = await bytesAt(shp, offset + start + 16 * points, 8);
  return y.length === 8 && Math.abs(y.readDoubleLE()) < 1e-200 && box.readDoubleLE(8) * box.readDoubleLE(24) > 0;
}

/** OGR takes a record of zeros for a feature with no geometry, and a vertex of zeros for the origin. */
async function assertRecords(shp: ByteSource, shx: ByteSource): Promise<void> {
  const count = Math.floor((STATED_LENGTH.shx!(await bytesAt(shx, 0, HEADER_BYTES)) - HEADER_BYTES) / 8);
  const whole = shp.size <= WHOLE_READ_BYTES ? await bytesAt(shp, 0, shp.size) : undefined;
  const first = whole ? 0 : Math.max(0, count - LAST_ENTRIES);
  const index = await bytesAt(shx, HEADER_BYTES + 8 * first, 8 * (count - first));
  const fault = (at: number): InputError => endsInZeros('it', `feature ${first + at / 8 + 1} of ${count}`);
  // An edited feature moves to the end of the file, so the last record need not be the last feature's.
  let last = 0;
  for (let at = 0; at < index.length; at += 8) {
    const offset = 2 * index.readUInt32BE(at);
    if (whole && offset + 8 <= whole.length && isZeros(whole.subarray(offset, offset + 8))) throw fault(at);
    if (index.readUInt32BE(at) > index.readUInt32BE(last)) last = at;
  }
  if (count === 0) return;
  const [offset, length] = [2 * index.readUInt32BE(last), 2 * index.readUInt32BE(last + 4)];
  if (offset + 8 > shp.size) throw damaged('it is shorter than its .shx file says');
  if (isZeros(await bytesAt(shp, offset + 4, 4)) || (await endsOutsideBox(shp, offset, length))) throw fault(last);
}

export async function assertWhole(
  located: Located,
  source: ByteSource,
  encoding: string,
  notes: Advice[],
): Promise<void> {
  await assertSound(source, encoding, 'it');
  if (encoding === 'geojson' && isZeros(await source.read(Math.max(0, source.size - 2), 2)))
    throw damaged('it ends in zeros, as after a stopped download');
  for (const ending of encoding === 'shp' ? ['shx', 'dbf'] : []) {
    const entry = sidecarOf(located, new RegExp(`\\.${ending}$`, 'i'));
    const advice: Advice = {
      code: 'missing-sidecar',
      cause: `its .${ending} file is missing`,
      fix: 'Put it beside the .shp file, with the same name.',
    };
    if (entry) {
      const companion = await located.storage.open(entry);
      try {
        await assertSound(companion, ending, `its .${ending} file`);
        if (ending === 'shx') await assertRecords(source, companion);
      } finally {
        companion.close();
      }
    } else if (ending === 'shx') throw new InputError(advice.cause, advice.fix, advice);
    else notes.push(advice);
  }
}
