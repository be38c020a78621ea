import type { Image } from './image.ts';

/** Pixels along each edge of a corner that must agree. */
const CORNER_PIXELS = 4;
/** One corner of these is enough; any other value must fill two. */
const USUAL_FILLS = new Set([0, 255, 65535, 32767, -32768, -32767, -9999, -999, -99999, -3.4028234663852886e38]);

/** The value of a constant collar in the first band, if the image has one around pixels of other values. */
export async function findCollar(image: Image): Promise<number | undefined> {
  const decode = await image.decoder();
  const { width, height, blockWidth, blockHeight } = image;
  const blocks = new Map<number, ArrayLike<number | bigint> | undefined>();
  const valueAt = async (x: number, y: number): Promise<number> => {
    const index = Math.floor(y / blockHeight) * image.columns + Math.floor(x / blockWidth);
    if (!blocks.has(index)) {
      if (blocks.size > CORNER_PIXELS) blocks.clear();
      const size = image.byteCounts[index];
      const rows = Math.min(blockHeight, height - y + (y % blockHeight));
      blocks.set(index, size > 0 ? decode(await image.readBlock(index), rows) : undefined);
    }
    return Number(blocks.get(index)?.[((y % blockHeight) * blockWidth + (x % blockWidth)) * image.stride] ?? 0);
  };
  if (Math.min(width, height) < 4 * CORNER_PIXELS) return undefined;
  const fills: number[] = [];
  for (const top of [0, height - CORNER_PIXELS]) {
    for (const left of [0, width - CORNER_PIXELS]) {
      const values = new Set<number>();
      for (let i = 0; i < CORNER_PIXELS ** 2; i++)
        values.add(await valueAt(left + (i % CORNER_PIXELS), top + Math.floor(i / CORNER_PIXELS)));
      if (values.size === 1) fills.push(...values);
    }
  }
  const fill = fills.find((value, i) => USUAL_FILLS.has(value) || fills.indexOf(value, i + 1) > 0);
  if (fill === undefined) return undefined;
  for (const share of [0.5, 0.25, 0.75]) {
    if ((await valueAt(Math.floor(width * share), Math.floor(height * share))) !== fill) return fill;
  }
  return fills.filter((value) => value === fill).length < 4 ? fill : undefined;
}
