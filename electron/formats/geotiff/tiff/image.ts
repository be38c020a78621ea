import { LIMITS } from '../../../../shared/limits.ts';
import { InputError } from '../../../../shared/problem.ts';
import { Unsupported } from '../../../datasets/format.ts';
import { damaged } from '../../../datasets/refusals.ts';
import type { Image, SampleKind } from '../../../pixels/image.ts';
import type { ByteSource } from '../../../storage/common/storage.ts';
import { TAG, type Directory, type Tiff } from './directory.ts';

/** How one image of a TIFF is stored. */
export interface StoredImage extends Omit<
  Image,
  'key' | 'palette' | 'readBlock' | 'readBlocks' | 'decoder' | 'expect'
> {
  source: ByteSource;
  directory: Directory;
  littleEndian: boolean;
  offsets: ArrayLike<number>;
  compression: number;
}

export const INSTALL_GDAL =
  'Install GDAL’s programs (gdal-bin on Debian and Ubuntu, gdal in Homebrew and conda), or convert it to GeoTIFF with DEFLATE.';

/** A valid TIFF that is left to GDAL. The user hears of it only when the built-in GDAL cannot read it either. */
export class UnsupportedTiff extends Unsupported {
  constructor(what: string) {
    super(`it uses ${what}, which the built-in GDAL lacks`, INSTALL_GDAL, 'gdal-missing');
  }
}

const UNCOMPRESSED = 1;
const KINDS: Record<number, SampleKind> = { 1: 'uint', 2: 'int', 3: 'float', 4: 'uint', 5: 'int', 6: 'float' };

/** An uncompressed strip larger than this is read row by row. */
const LARGE_STRIP_BYTES = 1 << 22;

export function rowBytes(image: StoredImage): number {
  return Math.ceil((image.blockWidth * image.stride * image.bits) / 8);
}

function withOneRowStrips(image: StoredImage): StoredImage {
  const [offsets, byteCounts] = [0, 0].map(() => new Float64Array(image.height * (image.isPlanar ? image.bands : 1)));
  for (let i = 0; i < offsets.length; i++) {
    const row = i % image.height;
    const strip = Math.floor(i / image.height) * image.rows + Math.floor(row / image.blockHeight);
    offsets[i] = image.offsets[strip] + (row % image.blockHeight) * rowBytes(image);
    byteCounts[i] = image.byteCounts[strip] && rowBytes(image);
  }
  return { ...image, offsets, byteCounts, blockHeight: 1, rows: image.height };
}

export function assertRasterSize(width: number, height: number, bands: number): void {
  if (Math.max(width, height) > LIMITS.rasterSide || width * height > LIMITS.rasterPixels || bands > LIMITS.bands)
    throw new InputError(
      `it claims ${width} × ${height} pixels in ${bands} bands, which is over the limit`,
      'If that is true, split it.',
      'over-limit',
    );
}

function checked(image: StoredImage): StoredImage {
  const { width, height, bands } = image;
  assertRasterSize(width, height, bands);
  const blocks = image.columns * image.rows * (image.isPlanar ? image.bands : 1);
  if (!(blocks > 0 && image.bands > 0 && image.bits > 0 && image.bits <= 64))
    throw damaged('its size or sample type is missing');
  if (image.offsets.length < blocks || image.byteCounts.length < blocks)
    throw damaged('its table of blocks is incomplete');
  for (let i = 0; i < blocks; i++) {
    const end = image.offsets[i] + image.byteCounts[i];
    if (end > image.source.size)
      throw damaged(`it ends at byte ${image.source.size}, but its pixels run on to byte ${end} or beyond`);
  }
  const blockBytes = rowBytes(image) * image.blockHeight;
  if (image.compression === UNCOMPRESSED && !image.isTiled && blockBytes > LARGE_STRIP_BYTES) {
    if (rowBytes(image) <= LIMITS.blockBytes && height * (image.isPlanar ? bands : 1) <= LIMITS.rasterSide)
      return withOneRowStrips(image);
  }
  // A pixel of fewer bits takes a byte once it is read.
  if (blockBytes * Math.max(1, 8 / image.bits) > LIMITS.blockBytes) {
    throw new InputError(
      `one of its blocks unpacks to ${blockBytes} bytes, and the limit is ${LIMITS.blockBytes / 1e9} GB`,
      'Convert it to a tiled GeoTIFF.',
      'over-limit',
    );
  }
  return image;
}

export function storedImageOf({ source, littleEndian }: Tiff, directory: Directory): StoredImage {
  const [width, height] = [directory.number(TAG.width) ?? 0, directory.number(TAG.height) ?? 0];
  const bands = directory.number(TAG.samplesPerPixel) ?? 1;
  const format = directory.number(TAG.sampleFormat) ?? 1;
  const isComplex = format >= 5;
  const isPlanar = directory.number(TAG.planarConfiguration) === 2;
  const isTiled = directory.number(TAG.tileWidth) !== undefined;
  const blockWidth = directory.number(TAG.tileWidth) ?? width;
  const blockHeight =
    directory.number(TAG.tileLength) ?? Math.min(height, directory.number(TAG.rowsPerStrip) || height);
  return checked({
    source,
    directory,
    littleEndian,
    width,
    height,
    bands,
    kind: KINDS[format] ?? 'uint',
    bits: (directory.number(TAG.bitsPerSample) ?? 1) / (isComplex ? 2 : 1),
    isComplex,
    isPlanar,
    stride: (isPlanar ? 1 : bands) * (isComplex ? 2 : 1),
    isTiled,
    blockWidth,
    blockHeight,
    columns: Math.ceil(width / blockWidth),
    rows: Math.ceil(height / blockHeight),
    offsets: directory.numbers(TAG.tileOffsets) ?? directory.numbers(TAG.stripOffsets) ?? [],
    byteCounts: directory.numbers(TAG.tileByteCounts) ?? directory.numbers(TAG.stripByteCounts) ?? [],
    compression: directory.number(TAG.compression) ?? UNCOMPRESSED,
  });
}
