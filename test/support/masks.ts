import path from 'node:path';
import fc from 'fast-check';
import { degreeTile, folderWith } from './files.ts';
import { traceFile } from './rasters.ts';

const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);

/** Masks of overlapping ellipses, some cut out again, and stray pixels. Each has at least one valid pixel. */
export const masks = fc
  .record({
    width: fc.integer({ min: 1, max: 150 }),
    height: fc.integer({ min: 1, max: 150 }),
    tileSize: fc.constantFrom(16, 32, 64),
    ellipses: fc.array(fc.tuple(share, share, share, share, fc.boolean()), { maxLength: 6 }),
    strays: fc.array(fc.tuple(share, share), { minLength: 1, maxLength: 3 }),
  })
  .map((mask) => {
    const { width, height, ellipses, strays } = mask;
    const pixel = (column, row) => {
      if (strays.some(([x, y]) => Math.floor(x * (width - 1)) === column && Math.floor(y * (height - 1)) === row))
        return 1;
      const top = ellipses.findLast(
        ([x, y, a, b]) => Math.hypot((column / width - x) / a, (row / height - y) / b) < 0.6,
      );
      return top && (top[4] || top === ellipses[0]) ? 1 + ((column * 31 + row * 17) % 200) : 0;
    };
    return { ...mask, pixel };
  });

export function validPixelsOf({ width, height, pixel }) {
  return Array.from({ length: width * height }, (_, i) => [i % width, Math.floor(i / width)]).filter(([x, y]) =>
    pixel(x, y),
  );
}

export async function traceMask({ pixel, ...drawing }, options = {}) {
  const folder = folderWith({ 'mask.tif': degreeTile(10, 50, pixel, drawing) });
  return traceFile(path.join(folder, 'mask.tif'), options);
}
