import type { Crs } from '../../../shared/crs/crs.ts';
import { crsFromGeoKeys, type GeoKeys } from '../../../shared/crs/from-geokeys.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { Box } from '../../../shared/geometry/ring.ts';
import { damaged } from '../../datasets/format.ts';
import { isZeros } from '../../storage/common/damage.ts';
import type { ByteSource } from '../../storage/common/storage.ts';

/** The public header block of ASPRS LAS 1.0 to 1.4, and the records that say what its points are. */
export interface Header {
  pointFormat: number;
  pointBytes: number;
  pointsAt: number;
  count: number;
  isCompressed: boolean;
  /** Where the table of a LAZ file's chunks is, which follows its points. */
  tableAt?: number;
  /** What of its compression the decoder lacks. */
  obstacle?: string;
  /** False where GPS times count from the start of an unknown week. */
  hasAbsoluteTimes: boolean;
  created?: string;
  scale: number[];
  offset: number[];
  box: Box;
  heights: [number, number];
  /** The variable-length records, by user id and record id, like `LASF_Projection 2112`. */
  records: Map<string, Buffer>;
}

const WANTED_RECORD = /^(LASF_Projection \d+|LASF_Spec 4|copc 1|liblas 2112|laszip encoded 22204)$/;
const MAX_RECORDS = 1000;
const MAX_RECORD_BYTES = 1 << 20;
const WAVEFORM_FORMATS = new Set([4, 5, 9, 10]);
/** In LASzip's record: the compressor that writes no chunks, and where the version of the first item is. */
const [UNCHUNKED, FIRST_VERSION_AT] = [1, 38];

export async function bytesAt(source: ByteSource, offset: number, length: number): Promise<Buffer> {
  if (offset + length > source.size) throw damaged('it ends too soon');
  const bytes = await source.read(offset, length);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export const textIn = (bytes: Buffer): string => bytes.toString('utf8').split('\0')[0];

async function readRecords(
  source: ByteSource,
  start: number,
  count: number,
  isExtended: boolean,
): Promise<[string, Buffer][]> {
  const [records, headBytes]: [[string, Buffer][], number] = [[], isExtended ? 60 : 54];
  for (let [i, at] = [0, start]; i < Math.min(count, MAX_RECORDS); i++) {
    const head = await bytesAt(source, at, headBytes);
    if (isExtended && isZeros(head)) throw damaged('the records after its points are all zeros');
    const name = `${textIn(head.subarray(2, 18))} ${head.readUInt16LE(18)}`;
    const length = isExtended ? Number(head.readBigUInt64LE(20)) : head.readUInt16LE(20);
    if (WANTED_RECORD.test(name) && length < MAX_RECORD_BYTES)
      records.push([name, await bytesAt(source, at + headBytes, length)]);
    at += headBytes + length;
    if (at > source.size) throw damaged('it ends too soon');
  }
  return records;
}

/** A writer that could not go back to note the table's place before the points puts it at the end of the file. */
async function findTable(source: ByteSource, pointsAt: number): Promise<number> {
  const placeAt = async (at: number): Promise<number> => Number((await bytesAt(source, at, 8)).readBigInt64LE());
  const stated = await placeAt(pointsAt);
  return stated === -1 ? placeAt(source.size - 8) : stated;
}

function obstacleIn(pointFormat: number, laszip: Buffer | undefined): string | undefined {
  if (WAVEFORM_FORMATS.has(pointFormat)) return `point format ${pointFormat}, which has waveforms`;
  return laszip?.[0] === UNCHUNKED || laszip?.[FIRST_VERSION_AT] === 1 ? 'the compression of LASzip 1' : undefined;
}

export async function readHeader(source: ByteSource): Promise<Header> {
  const head = await bytesAt(source, 0, Math.max(227, Math.min(source.size, 375)));
  const isLong = head[25] >= 4 && head.length === 375;
  const doubles = (at: number, count: number): number[] =>
    Array.from({ length: count }, (_, i) => head.readDoubleLE(at + 8 * i));
  const [[east, west, north, south, top, bottom], day, year] = [
    doubles(179, 6),
    head.readUInt16LE(90),
    head.readUInt16LE(92),
  ];
  const header: Header = {
    pointFormat: head[104] & 0x3f,
    pointBytes: head.readUInt16LE(105),
    pointsAt: head.readUInt32LE(96),
    count: (isLong && Number(head.readBigUInt64LE(247))) || head.readUInt32LE(107),
    isCompressed: head[104] >= 0x40,
    hasAbsoluteTimes: head[25] >= 2 && (head[6] & 1) === 1,
    created: year > 1980 && year < 2200 && day <= 366 ? new Date(Date.UTC(year, 0, day || 1)).toISOString() : undefined,
    scale: doubles(131, 3),
    offset: doubles(155, 3),
    box: [west, south, east, north],
    heights: [bottom, top],
    records: new Map([
      ...(await readRecords(source, head.readUInt16LE(94), head.readUInt32LE(100), false)),
      ...(isLong ? await readRecords(source, Number(head.readBigUInt64LE(235)), head.readUInt32LE(243), true) : []),
    ]),
  };
  if (header.pointFormat > 10 || header.pointBytes < 20) throw damaged('its header names no known kind of point');
  if (header.isCompressed) {
    const laszip = header.records.get('laszip encoded 22204');
    header.obstacle = obstacleIn(header.pointFormat, laszip);
    if (laszip?.[0] !== UNCHUNKED) header.tableAt = await findTable(source, header.pointsAt);
  }
  return header;
}

export function crsIn({ records }: Header): Crs | undefined {
  const wkt = textIn(records.get('LASF_Projection 2112') ?? records.get('liblas 2112') ?? Buffer.alloc(0));
  const [table, doubles, texts] = [34735, 34736, 34737].map((tag) => records.get(`LASF_Projection ${tag}`));
  if (wkt.includes('[')) return parseCrs(wkt);
  const keys: GeoKeys = new Map();
  for (let at = 8; table && at + 8 <= table.length; at += 8) {
    const [key, location, count, value] = [0, 2, 4, 6].map((step) => table.readUInt16LE(at + step));
    if (location === 0) keys.set(key, [value]);
    else if (location === 34737 && texts)
      keys.set(key, texts.toString('latin1', value, value + count).replace(/\|$/, ''));
    else if (doubles && 8 * (value + count) <= doubles.length)
      keys.set(
        key,
        Array.from({ length: count }, (_, i) => doubles.readDoubleLE(8 * (value + i))),
      );
  }
  return crsFromGeoKeys(keys);
}
