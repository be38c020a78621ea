// A raster of the built-in GDAL as `Image`s, whose blocks are windows that are read when they are asked for.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Image, SampleKind, Samples } from '../../pixels/image.ts';
import type { Pixels } from '../../pixels/validity.ts';
import { openLocalFile } from '../../storage/local/local.ts';
import { assertRasterSize } from '../geotiff/tiff/image.ts';
import type { BandInfo, Info } from './info.ts';
import type { Stage } from './stage.ts';

interface Values {
  new (buffer: ArrayBufferLike, offset: number, length: number): Samples;
  BYTES_PER_ELEMENT: number;
}

/** By GDAL's names, the data types that a window can have. */
const TYPES: Record<string, [SampleKind, Values]> = {
  Byte: ['uint', Uint8Array],
  UInt16: ['uint', Uint16Array],
  Int16: ['int', Int16Array],
  UInt32: ['uint', Uint32Array],
  Int32: ['int', Int32Array],
  UInt64: ['uint', BigUint64Array],
  Int64: ['int', BigInt64Array],
  Float32: ['float', Float32Array],
  Float64: ['float', Float64Array],
  CFloat32: ['float', Float32Array],
  CFloat64: ['float', Float64Array],
};
const WIDER: Record<string, string | undefined> = { Int8: 'Int16', CInt16: 'CFloat32', CInt32: 'CFloat64' };

const TILE_SIDE = 512;
/** A call to GDAL costs 3 ms, which is the time of 400 kB. */
const STRIP_BYTES = 2 << 20;
/** The most that is read at once of a raster whose many bands are read together. */
const WINDOW_BYTES = 16 << 20;
/** A picture has no more bands than this. Tracing and imagery mostly read only these first ones. */
const FEW_BANDS = 4;
/** These drivers reach a row only by decoding all rows above it. So does GTiff, where the image is one strip. */
const SEQUENTIAL = /^(JPEG|PNG|BIGGIF|AAIGrid|GRASSASCIIGrid|GSAG|XYZ|GTiff)$/;

/** What an image shows of a raster: its values or its masks, in full or in an overview. */
interface View {
  size: [number, number];
  /** Each band as gdal_translate's -b names it. */
  bands: string[];
  type: string;
  overview?: number;
  palette?: number[];
}

/** Windows that would cost much to read again, in a scratch file. */
class Spool {
  private readonly offsets = new Map<string, Promise<number>>();
  private end = 0;

  constructor(private readonly file: string) {}

  /** Where the window lies in the file. It is read only the first time. */
  keep(key: string, read: () => Promise<Uint8Array[]>): Promise<number> {
    if (!this.offsets.has(key)) this.offsets.set(key, this.append(key, read));
    return this.offsets.get(key)!;
  }

  read(offset: number, length: number): Promise<Uint8Array> {
    const source = openLocalFile(this.file);
    return source.read(offset, length).finally(() => source.close());
  }

  private async append(key: string, read: () => Promise<Uint8Array[]>): Promise<number> {
    const blocks = await read().catch((error: unknown) => (this.offsets.delete(key), Promise.reject(error)));
    const [start, bytes] = [this.end, Buffer.concat(blocks)];
    fs.appendFileSync(this.file, bytes);
    this.end += bytes.length;
    return start;
  }
}

/** Parts pixels of `count` bands, each of `size` bytes, into a plane for each band. */
function planesOf(pixels: Uint8Array, count: number, size: number): Uint8Array[] {
  if (count === 1) return [pixels];
  return Array.from({ length: count }, (_, band) => {
    const plane = new Uint8Array(pixels.length / count);
    for (let to = 0, from = band * size; to < plane.length; from += (count - 1) * size)
      for (let byte = 0; byte < size; byte++) plane[to++] = pixels[from++];
    return plane;
  });
}

function imageOf(stage: Stage, info: Info, { size: [width, height], bands, type, overview, palette }: View): Image {
  const [kind, Values] = TYPES[type];
  const isComplex = type.startsWith('C');
  const isPlanar = bands.length > FEW_BANDS;
  const stride = (isPlanar ? 1 : bands.length) * (isComplex ? 2 : 1);
  const pixelBytes = stride * Values.BYTES_PER_ELEMENT;
  // Band by band, a file that stores its bands together would be read hundreds of times over.
  const areBandsTogether = isPlanar && /PIXEL|LINE/.test(info.metadata?.IMAGE_STRUCTURE?.INTERLEAVE ?? '');
  const blockBytes = areBandsTogether ? WINDOW_BYTES / bands.length : STRIP_BYTES;
  const isTiled = info.bands[0].block[0] < info.size[0];
  const isSequential = !isTiled && SEQUENTIAL.test(info.driverShortName);
  const blockWidth = isTiled ? Math.min(TILE_SIDE, width) : width;
  const mostRows = Math.max(1, Math.floor(blockBytes / (blockWidth * pixelBytes)));
  const blockHeight = Math.min(height, mostRows, isTiled ? TILE_SIDE : Infinity);
  const [columns, rows] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const rowBytes = blockWidth * pixelBytes;
  const spool = new Spool(path.join(stage.folder, randomUUID()));

  /** The planes that are read with this one, from the first to before the last. */
  const groupOf = (plane: number): [number, number] =>
    !areBandsTogether ? [plane, plane + 1] : plane < FEW_BANDS ? [0, FEW_BANDS] : [FEW_BANDS, bands.length];

  const readWindow = async (place: number, [first, end]: [number, number]): Promise<Uint8Array[]> => {
    const [left, top] = [(place % columns) * blockWidth, Math.floor(place / columns) * blockHeight];
    const [across, down] = [Math.min(blockWidth, width - left), Math.min(blockHeight, height - top)];
    const chosen = (isPlanar ? bands.slice(first, end) : bands).flatMap((band) => ['-b', band]);
    const flags = ['-srcwin', ...[left, top, across, down].map(String), '-ot', type, ...chosen];
    return planesOf(await stage.values(info.description, flags, overview), end - first, pixelBytes).map((plane) => {
      if (across === blockWidth && down === blockHeight) return plane;
      const block = new Uint8Array(rowBytes * blockHeight);
      for (let row = 0; row < down; row++)
        block.set(plane.subarray(row * across * pixelBytes, (row + 1) * across * pixelBytes), row * rowBytes);
      return block;
    });
  };

  return {
    key: `${info.description} ${bands[0]} ${overview}`,
    width,
    height,
    bands: bands.length,
    kind,
    bits: 8 * Values.BYTES_PER_ELEMENT,
    isComplex,
    isPlanar,
    stride,
    isTiled,
    blockWidth,
    blockHeight,
    columns,
    rows,
    byteCounts: new Uint32Array(columns * rows * (isPlanar ? bands.length : 1)).fill(rowBytes * blockHeight),
    palette,
    async readBlock(index) {
      const [place, plane] = [index % (columns * rows), Math.floor(index / (columns * rows))];
      const group = groupOf(plane);
      if (!isSequential && !areBandsTogether) return (await readWindow(place, group))[0];
      let offset = 0;
      for (let each = isSequential ? 0 : place; each <= place; each++)
        offset = await spool.keep(`${each} ${group[0]}`, readWindow.bind(undefined, each, group));
      return spool.read(offset + (plane - group[0]) * rowBytes * blockHeight, rowBytes * blockHeight);
    },
    decoder: async () => (bytes) => {
      const { buffer, byteOffset } = bytes.byteOffset % Values.BYTES_PER_ELEMENT ? Uint8Array.from(bytes) : bytes;
      return new Values(buffer, byteOffset, bytes.length / Values.BYTES_PER_ELEMENT);
    },
  };
}

function paletteOf({ colorTable, type }: BandInfo): number[] | undefined {
  if (!colorTable) return undefined;
  const length = type === 'Byte' ? 1 << 8 : 1 << 16;
  return [0, 1, 2].flatMap((channel) =>
    Array.from({ length }, (_, value) => 257 * (colorTable.entries[value]?.[channel] ?? 0)),
  );
}

/** Reads nothing until a block is asked for. `nodata` has each band's value. */
export function pixelsOnStage(stage: Stage, info: Info, nodata: Pixels['nodata']): Pixels {
  const { bands, size } = info;
  assertRasterSize(...size, bands.length);
  const [first] = bands;
  const type = bands.every((band) => band.type === first.type) ? (WIDER[first.type] ?? first.type) : 'Float64';
  const levelsOf = (view: Omit<View, 'size'>): Image[] => [
    imageOf(stage, info, { ...view, size }),
    ...(first.overviews ?? [])
      .map((level, overview) => imageOf(stage, info, { ...view, size: level.size, overview }))
      .sort((a, b) => b.width - a.width),
  ];
  const numbers = bands.map((_, at) => String(at + 1));
  const [image, ...overviews] = levelsOf({ bands: numbers, type, palette: paletteOf(first) });
  // gdalinfo gives a mask's flags only where it is neither all valid nor made of nodata.
  const flags = bands.find(({ mask }) => mask && !mask.flags.includes('ALPHA'))?.mask?.flags;
  const masked = flags?.includes('PER_DATASET') ? ['1'] : numbers;
  const [mask, ...maskOverviews] = flags ? levelsOf({ bands: masked.map((band) => `mask,${band}`), type: 'Byte' }) : [];
  const hasAlpha =
    [2, 4].includes(bands.length) && bands.at(-1)!.colorInterpretation === 'Alpha' && /^(Byte|UInt16)$/.test(type);
  const joint = info.metadata?.['']?.NODATA_VALUES?.trim().split(/\s+/);
  return {
    image,
    overviews,
    mask,
    maskOverviews,
    nodata,
    jointNodata: joint?.length === bands.length ? joint : undefined,
    alphaBand: hasAlpha ? bands.length - 1 : undefined,
  };
}
