import { crc32, deflateSync } from 'node:zlib';
import type { Pixels } from '../validity.ts';
import { lattice, Painter } from './painter.ts';
import type { Picture } from './picture.ts';
import { Sampler } from './sampler.ts';

/** Each thread may be making one. */
const KEPT_BYTES = 32 << 20;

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

async function pngOf(
  whole: { width: number; height: number },
  longestSide: number,
  colour: (places: Float64Array, width: number) => Promise<Uint8ClampedArray>,
): Promise<Buffer> {
  const scale = Math.min(1, longestSide / Math.max(whole.width, whole.height));
  const [width, height] = [whole.width, whole.height].map((side) => Math.max(1, Math.round(side * scale)));
  const rgba = await colour(lattice(width, height), width);
  // Each row starts with the byte that names its filter, here none.
  const rows = Buffer.alloc(height * (1 + 4 * width));
  for (let y = 0; y < height; y++) rows.set(rgba.subarray(4 * y * width, 4 * (y + 1) * width), y * (1 + 4 * width) + 1);
  return png(width, height, rows);
}

/** A PNG in which nodata is clear. */
export function thumbnailOf(pixels: Pixels, longestSide: number): Promise<Buffer> {
  const painter = new Painter(pixels, { bands: pixels.image.bands > 3 ? [1, 2, 3] : 'all' }, new Sampler(KEPT_BYTES));
  return pngOf(pixels.image, longestSide, (places, width) => painter.colours(places, width));
}

/** Its rasters are taken to cover the same ground. */
export const smallPictureOf = (picture: Picture, longestSide: number): Promise<Buffer> =>
  pngOf(picture.shown[0].grid, longestSide, (places, width) => picture.colours(() => ({ places, width })));
