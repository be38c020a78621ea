import { GeoTIFF } from 'geotiff';
import { InputError, messageOf } from '../../../../shared/problem.ts';
import { Unsupported } from '../../../datasets/format.ts';
import { damaged } from '../../../datasets/refusals.ts';
import { withPages } from '../../../storage/common/pages.ts';
import type { ByteSource } from '../../../storage/common/storage.ts';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  dateTime: 306,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileLength: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiepoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoNumbers: 34736,
  geoTexts: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
  lercParameters: 50674,
  rpc: 50844,
};

/** The tags of one image in a TIFF. */
export interface Directory {
  offset: number;
  numbers(tag: number): ArrayLike<number> | undefined;
  number(tag: number): number | undefined;
  text(tag: number): string | undefined;
}

export interface Tiff {
  source: ByteSource;
  littleEndian: boolean;
  directories: Directory[];
  /** The start of the file, where GDAL notes a cloud-optimised layout. */
  preamble: string;
}

/** Enough for an image, its mask and every overview of both. Later ones are further pages. */
const MAX_DIRECTORIES = 48;
const PAGE_BYTES = 16_384;

function isTiff(head: Uint8Array): boolean {
  return ['II*\0', 'II+\0', 'MM\0*', 'MM\0+'].includes(String.fromCharCode(head[0], head[1], head[2], head[3]));
}

function toDirectory(offset: number, valueOf: (tag: number) => unknown): Directory {
  const numbers = (tag: number): ArrayLike<number> | undefined => {
    const value = valueOf(tag);
    return typeof value === 'number'
      ? [value]
      : typeof value === 'object' && value
        ? (value as ArrayLike<number>)
        : undefined;
  };
  const text = (tag: number): string | undefined => {
    const value = valueOf(tag);
    return typeof value === 'string' ? value.replaceAll('\0', '') : undefined;
  };
  const number = (tag: number): number | undefined => {
    const value = valueOf(tag);
    return typeof value === 'number' ? value : numbers(tag)?.[0];
  };
  return { offset, numbers, text, number };
}

/** A tag of an unknown type stops our parser, and GDAL passes over it. The type 0 is that of a stretch of zeros. */
function refusalOfHeader(complaint: string): InputError {
  const type = /^Invalid field type: ([1-9]\d*)/.exec(complaint)?.[1];
  if (!type) return damaged(`its header cannot be read (${complaint})`);
  return new Unsupported(
    `its header is either damaged, or has a tag of the unknown type ${type}`,
    'If another program reads all of it, convert it with that program. If not, copy or download it again.',
    'damaged-file',
  );
}

/** Undefined when the bytes are not a TIFF at all. */
export async function readTiff(file: ByteSource): Promise<Tiff | undefined> {
  const source = withPages(file, PAGE_BYTES);
  const head = await source.peek(0, 512);
  if (!isTiff(head)) return undefined;
  const fetchSlice = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> => {
    if (offset >= source.size || length > source.size + PAGE_BYTES) throw damaged('its header points past its end');
    return new Uint8Array(await source.peek(offset, length)).buffer;
  };
  const directories: Directory[] = [];
  try {
    const tiff = await GeoTIFF.fromSource({ fetch: (slices: []) => Promise.all(slices.map(fetchSlice)) } as never);
    // The parser's deferred arrays are always read as little-endian.
    tiff.parser.eager = true;
    for (let offset = tiff.firstIFDOffset; offset !== 0 && directories.length < MAX_DIRECTORIES;) {
      const parsed = await tiff.parser.parseFileDirectoryAt(offset);
      directories.push(toDirectory(offset, (tag) => parsed.actualizedFields.get(tag)));
      offset = directories.some((seen) => seen.offset === parsed.nextIFDByteOffset) ? 0 : parsed.nextIFDByteOffset;
    }
    if (directories.length === 0) throw damaged('it holds no image');
    return { source, littleEndian: tiff.littleEndian, directories, preamble: Buffer.from(head).toString('latin1') };
  } catch (error) {
    throw error instanceof InputError ? error : refusalOfHeader(messageOf(error));
  }
}
