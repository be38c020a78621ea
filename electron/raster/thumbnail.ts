import { crc32, deflateSync } from 'node:zlib';
import { eachBlock } from './band-values.ts';
import { TAG } from './tiff/directory.ts';
import type { Image } from './tiff/image.ts';
import { nodataRange, type Pixels } from './validity.ts';

/** The share of values that a stretch gives up at each end. */
const CLIPPED = 0.02;

function png(width: number, height: number, rows: Buffer): Buffer {
  const chunk = (type: string, data: Buffer): Buffer => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  };
  const header = Buffer.from([0, 0, width >> 8, width, 0, 0, height >> 8, height, 8, 6, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** The nearest value of each band for each pixel of a smaller picture. NaN where there is no data. */
async function sampled(
  image: Image,
  bands: number[],
  nodata: Pixels['nodata'],
  width: number,
  height: number,
): Promise<Float64Array[]> {
  const planes = bands.map(() => new Float64Array(width * height));
  const nearest = (length: number, whole: number): number[] =>
    Array.from({ length }, (_, i) => Math.floor(((i + 0.5) * whole) / length));
  const [xs, ys] = [nearest(width, image.width), nearest(height, image.height)];
  await eachBlock(image, bands, ({ band, left, top, values, first, step, rowStep, ...block }) => {
    const [plane, { low, high }] = [planes[bands.indexOf(band)], nodataRange(image, nodata[band])];
    ys.forEach((y, row) => {
      if (y < top || y >= top + block.height) return;
      xs.forEach((x, column) => {
        if (x < left || x >= left + block.width) return;
        const value =
          values?.[first + (y - top) * rowStep + (x - left) * step] ?? (nodata[band] === undefined ? 0 : NaN);
        plane[row * width + column] = value < low || value > high ? Number(value) : NaN;
      });
    });
  });
  return planes;
}

/** A PNG of the first three bands, or of the first, from the smallest overview that is large enough. Nodata is clear. */
export async function thumbnailOf(
  { image, overviews = [], mask, nodata, alphaBand }: Pixels,
  longestSide: number,
): Promise<Buffer> {
  const scale = Math.min(1, longestSide / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.max(1, Math.round(side * scale)));
  const source = [image, ...overviews].findLast((level) => level.width >= width)!;
  const colours = image.bands - Number(alphaBand !== undefined) >= 3 ? [0, 1, 2] : [0];
  const planes = await sampled(source, colours, nodata, width, height);
  const [alpha] = mask
    ? await sampled(mask, [0], [], width, height)
    : alphaBand === undefined
      ? []
      : await sampled(source, [alphaBand], [], width, height);
  const palette = image.directory.numbers(TAG.colourMap);
  const levels = planes.map((plane) => {
    const sorted = plane.filter((value, i) => Number.isFinite(value) && alpha?.[i] !== 0).sort();
    const [low, high] =
      image.bits === 8 && colours.length === 3
        ? [0, 255]
        : [CLIPPED, 1 - CLIPPED].map((share) => sorted[Math.floor(share * sorted.length)]);
    return (value: number): number => (high > low ? (255 * (value - low)) / (high - low) : 128);
  });
  // Each row starts with the byte that names its filter, here none.
  const rows = new Uint8ClampedArray(height * (1 + 4 * width));
  for (let i = 0; i < width * height; i++) {
    if (alpha?.[i] === 0 || planes.every((plane) => Number.isNaN(plane[i]))) continue;
    const colour = [0, 1, 2].map((channel) =>
      palette
        ? palette[(channel * palette.length) / 3 + planes[0][i]] / 257
        : levels[channel % planes.length](planes[channel % planes.length][i]),
    );
    rows.set([...colour, 255], 4 * i + Math.floor(i / width) + 1);
  }
  return png(width, height, Buffer.from(rows.buffer));
}
