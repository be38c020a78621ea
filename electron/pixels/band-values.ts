import type { Image, Samples } from './image.ts';

/** One band's part of a block. The value at (x, y) within it is `values[first + y * rowStep + x * step]`. */
export interface BandBlock {
  band: number;
  left: number;
  top: number;
  width: number;
  height: number;
  /** Undefined for a block that was never written, which holds nodata, or zeros where there is none. */
  values?: Samples;
  first: number;
  step: number;
  rowStep: number;
}

/** Blocks that are fetched together, which lets a store merge requests. */
const BATCH_BYTES = 8 << 20;

/** Shows every block of the chosen bands, which count from 0. Each is decoded once. */
export async function eachBlock(image: Image, bands: number[], see: (block: BandBlock) => void): Promise<void> {
  const decode = await image.decoder();
  const { columns, rows, blockWidth, blockHeight, stride, byteCounts } = image;
  for (const plane of image.isPlanar ? bands.map((band) => [band]) : [bands]) {
    const base = image.isPlanar ? plane[0] * columns * rows : 0;
    for (let next = 0; next < columns * rows;) {
      const batch: number[] = [];
      for (let bytes = 0; next < columns * rows && bytes < BATCH_BYTES; next++)
        bytes += 64 + byteCounts[base + batch[batch.push(next) - 1]];
      const loaded = await Promise.all(batch.map((index) => image.readBlock(base + index)));
      batch.forEach((index, i) => {
        const [left, top] = [(index % columns) * blockWidth, Math.floor(index / columns) * blockHeight];
        const [width, height] = [Math.min(blockWidth, image.width - left), Math.min(blockHeight, image.height - top)];
        const values = loaded[i].length > 0 ? decode(loaded[i], height) : undefined;
        for (const band of plane)
          see({
            band,
            left,
            top,
            width,
            height,
            values,
            first: image.isPlanar ? 0 : band * (image.isComplex ? 2 : 1),
            step: stride,
            rowStep: blockWidth * stride,
          });
      });
    }
  }
}
