import { toNative, type Grid } from '../../../shared/footprint/trace.ts';
import type { Point } from '../../../shared/geometry/ring.ts';
import { assertSize, LIMITS } from '../../../shared/limits.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Sketch } from '../../datasets/dataset.ts';
import { madeImage } from '../../pixels/made-image.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { jpegClaim, webpClaim } from '../geotiff/codecs/claims.ts';
import { decodePicture, type Picture } from '../geotiff/codecs/pictures.ts';
import { pixelsOf } from '../geotiff/open.ts';
import { readTiff } from '../geotiff/tiff/directory.ts';
import type { Container } from './container.ts';
import type { PhotoTags } from './tags.ts';

const BANDS = 4;

/** For each EXIF orientation from 1, where a point of the upright picture is stored. Both are shares of the sides. */
const STORED_AT: ((point: Point) => Point)[] = [
  ([x, y]) => [x, y],
  ([x, y]) => [1 - x, y],
  ([x, y]) => [1 - x, 1 - y],
  ([x, y]) => [x, 1 - y],
  ([x, y]) => [y, x],
  ([x, y]) => [y, 1 - x],
  ([x, y]) => [1 - y, 1 - x],
  ([x, y]) => [1 - y, x],
];

async function decoded(bytes: Uint8Array, container: 'jpeg' | 'webp'): Promise<Picture | null> {
  assertSize('its picture', BANDS * (container === 'jpeg' ? jpegClaim : webpClaim)(bytes), LIMITS.blockBytes);
  return decodePicture(container, bytes).catch(() => null);
}

/** A TIFF's first image as it is stored, which in a DNG is the preview. Its bands may have any depth, and are stretched. */
export async function pictureOfTiff(source: ByteSource, nominal: Grid): Promise<Sketch | undefined> {
  try {
    const pixels = pixelsOf((await readTiff(source))!, { dataset: {}, bands: [] });
    await pixels.image.decoder();
    return { grid: { ...nominal, width: pixels.image.width, height: pixels.image.height }, pixels };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A photo's pixels, turned as its EXIF orientation says. */
export class UprightPicture {
  private constructor(
    private readonly stored: Picture,
    private readonly orientation: number,
  ) {}

  /** Takes the embedded preview where that has `side` pixels, or the photo itself cannot be decoded. */
  static async read(
    source: ByteSource,
    container: Container,
    tags: PhotoTags,
    side: number,
  ): Promise<UprightPicture | undefined> {
    let stored = tags.preview && (await decoded(tags.preview, 'jpeg'));
    if ((container === 'jpeg' || container === 'webp') && !(stored && Math.max(stored.width, stored.height) >= side))
      stored = (await decoded(await source.read(0, source.size), container)) ?? stored;
    return stored ? new UprightPicture(stored, tags.number('EXIF_Orientation') ?? 1) : undefined;
  }

  /** The picture itself, on a grid that places nothing. */
  whole(nominal: Grid, side: number): Sketch {
    const { width: columns, height: rows } = this.stored;
    const [width, height] = this.orientation >= 5 ? [rows, columns] : [columns, rows];
    const grid: Grid = { width, height, transform: [1 / width, 0, 0, 0, 1 / height, 0], crs: nominal.crs };
    return this.drawnOn(grid, Math.min(side, Math.max(width, height)), (place) => place);
  }

  /** The picture over the ground of `over`, with a longer side of `side` pixels. `shareAt` finds a place in the picture. */
  drawnOn(over: Grid, side: number, shareAt: (place: Point) => Point): Sketch {
    const { data, width: columns, height: rows } = this.stored;
    const storedAt = STORED_AT[this.orientation - 1] ?? STORED_AT[0];
    const scale = side / Math.max(over.width, over.height);
    const [width, height] = [over.width, over.height].map((length) => Math.max(1, Math.round(length * scale)));
    const [across, , west, , down, north] = over.transform;
    const grid: Grid = {
      width,
      height,
      transform: [(across * over.width) / width, 0, west, 0, (down * over.height) / height, north],
      crs: over.crs,
    };
    const planes = Array.from({ length: BANDS }, () => new Uint8Array(width * height));
    for (let at = 0; at < width * height; at++) {
      const [x, y] = storedAt(shareAt(toNative(grid, [(at % width) + 0.5, Math.floor(at / width) + 0.5])));
      if (!(x >= 0 && x < 1 && y >= 0 && y < 1)) continue;
      const from = BANDS * (Math.floor(y * rows) * columns + Math.floor(x * columns));
      for (let band = 0; band < BANDS; band++) planes[band][at] = data[from + band];
    }
    const layout = { key: 'photo', width, height, blockWidth: width, blockHeight: height, bands: BANDS };
    const image = madeImage(Uint8Array, layout, async (_window, band) => planes[band]);
    return { grid, pixels: { image, nodata: planes.map(() => undefined), alphaBand: BANDS - 1 } };
  }
}
