import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { degreeTile, RASTERS, readJson, ROOT } from '../../../test/support/files.ts';
import { shoelace } from '../../../test/support/geometry.ts';
import { masks, traceMask, validPixelsOf } from '../../../test/support/masks.ts';
import { pixelArea, traceFile } from '../../../test/support/rasters.ts';
import { readRaster } from '../../items/read-raster.ts';
import { MAX_OUTLINE_VERTICES } from './outline.ts';

const expected = Object.entries(readJson(ROOT, 'test', 'expected.json'));

/** Gift wrapping, over the corners of every valid pixel. */
function hullByFullScan(mask) {
  const points = validPixelsOf(mask).flatMap(([x, y]) => [
    [x, y],
    [x + 1, y],
    [x, y + 1],
    [x + 1, y + 1],
  ]);
  const hull = [points[0]];
  for (;;) {
    const [x, y] = hull.at(-1);
    const next = points.reduce((best, point) => {
      const turn = (best[0] - x) * (point[1] - y) - (best[1] - y) * (point[0] - x);
      return turn < 0 || (turn === 0 && Math.hypot(point[0] - x, point[1] - y) > Math.hypot(best[0] - x, best[1] - y))
        ? point
        : best;
    });
    if (String(next) === String(hull[0])) return hull;
    hull.push(next);
  }
}

function traceBytes(bytes, reads = []) {
  const read = async (offset, length) => (reads.push(length), Uint8Array.from(bytes.subarray(offset, offset + length)));
  const storage = { open: async () => ({ size: bytes.length, read, close() {} }) };
  return readRaster({ storage, file: { path: 'a.tif', size: bytes.length, modified: 0 } }, {});
}

test.each(expected.filter(([, row]) => !row.refuse))(
  '%s has the pixels and the grid that GDAL finds',
  async (name, row) => {
    const hull = await traceFile(path.join(RASTERS, name));
    expect(pixelArea(hull)).toBe(row.hullAreaPixels);
    expect(pixelArea(await traceFile(path.join(RASTERS, name), { shape: 'outline', holes: true }))).toBe(
      row.validPixels,
    );
    const { width, height, transform, bend } = hull.trace.grid;
    expect([height, width]).toEqual(row.shape);
    if (!bend) transform.forEach((value, i) => expect(value).toBeCloseTo(row.transform[i], 6));
  },
);

test('the pruned hull equals that of a full scan', async () => {
  await fc.assert(
    fc.asyncProperty(masks, async (mask) => {
      const { trace } = await traceMask(mask);
      expect(trace.rings[0].map(String).sort()).toEqual(hullByFullScan(mask).map(String).sort());
    }),
  );
});

test('an outline holds exactly the valid pixels, and without holes it is its outer rings', async () => {
  await fc.assert(
    fc.asyncProperty(masks, async (mask) => {
      const [exact, filled] = [
        await traceMask(mask, { shape: 'outline', holes: true }),
        await traceMask(mask, { shape: 'outline' }),
      ];
      expect(pixelArea(exact)).toBe(validPixelsOf(mask).length);
      const outer = exact.trace.rings.map(shoelace).filter((area) => area > 0);
      for (const ring of filled.trace.rings) expect(outer).toContain(shoelace(ring));
      expect(pixelArea(filled)).toBeGreaterThanOrEqual(pixelArea(exact));
    }),
  );
});

test('a minimum area drops small parts and fills small holes', async () => {
  const isHole = (x, y) => (x === 5 && y === 5) || (x >= 10 && x < 14 && y >= 10 && y < 14);
  const mask = { pixel: (x, y) => Number((x < 20 && y < 20 && !isHole(x, y)) || (x === 30 && y === 30)) };
  expect(pixelArea(await traceMask(mask, { shape: 'outline', holes: true, min_area: 2 }))).toBe(400 - 16);
  expect(pixelArea(await traceMask(mask, { min_area: 2 }))).toBe(400);
});

test('a checkerboard is traced in coarser squares, and says so', async () => {
  const board = { width: 3000, height: 3000, tileSize: 512, pixel: (x, y) => (x + y) % 2 };
  const traced = await traceMask(board, { shape: 'outline', holes: true });
  expect(traced.trace.rings.flat().length).toBeLessThanOrEqual(MAX_OUTLINE_VERTICES);
  expect(pixelArea(traced)).toBe(3000 * 3000);
  expect(traced.notes[0].cause).toMatch(/squares of 2 × 2/);
});

test('a raster that is all valid is known from its four corner tiles', async () => {
  let state = 1;
  const noise = () => 1 + ((state = (state * 48_271) % 2_147_483_647) % 255);
  const [bytes, reads] = [degreeTile(10, 50, noise, { width: 2560, height: 2560, tileSize: 256 }), []];
  expect(pixelArea(await traceBytes(bytes, reads))).toBe(2560 ** 2);
  expect(reads.reduce((sum, length) => sum + length) / bytes.length, '4 tiles of 100, and the header').toBeLessThan(
    0.06,
  );
});

test('a file cut short anywhere is refused with advice', async () => {
  const whole = fs.readFileSync(path.join(RASTERS, 'deflate-predictor2.tif'));
  for (const length of [0, 6, 9, 100, 300, whole.length >> 1, whole.length - 1])
    await expect(traceBytes(whole.subarray(0, length)), `${length} bytes`).rejects.toMatchObject({
      name: 'InputError',
    });
});
