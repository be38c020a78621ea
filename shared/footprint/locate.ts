import { projectorFor } from '../crs/projector.ts';
import type { Point } from '../geometry/ring.ts';
import { wrap } from '../geometry/surface.ts';
import { toNative, type Grid } from './trace.ts';

/** Places are interpolated over this many points, wherever the middle one shows that to be within `CLOSE_PIXELS`. */
const STRIDE = 16;
const CLOSE_PIXELS = 0.02;
const ROUND_TRIP_DEGREES = 0.1;
const NOWHERE: Point = [NaN, NaN];

function locatorOf(grid: Grid): (lon: number, lat: number) => Point {
  const { fromLonLat, toLonLat, period } = projectorFor(grid.crs);
  const turn = grid.crs.parameters.proj === 'ob_tran' ? 360 : period;
  const [a, b, , d, e] = grid.transform;
  const centre: Point = [grid.width / 2, grid.height / 2];
  const [middleX] = toNative(grid, centre);
  return (lon, lat) => {
    const native = fromLonLat(lon, lat);
    // A point on the far side of the Earth may project onto the near one.
    const back = native && toLonLat(...native);
    if (!back || Math.abs(wrap(back[0] - lon)) + Math.abs(back[1] - lat) > ROUND_TRIP_DEGREES) return NOWHERE;
    const x = turn === Infinity ? native[0] : middleX + wrap(native[0] - middleX, turn);
    let pixel = centre;
    // One step undoes an affine, and a few more the bend of control points.
    for (let step = grid.bend ? 8 : 1; step > 0; step--) {
      const [atX, atY] = toNative(grid, pixel);
      const [dx, dy] = [x - atX, native[1] - atY];
      pixel = [pixel[0] + (e * dx - b * dy) / (a * e - b * d), pixel[1] + (a * dy - d * dx) / (a * e - b * d)];
    }
    return pixel;
  };
}

/** The column and row in a grid of each point of a lattice, row by row. NaN for one that the grid's map does not have. */
export function placesIn(grid: Grid, lons: number[], lats: number[]): Float64Array {
  const [locate, places] = [locatorOf(grid), new Float64Array(2 * lons.length * lats.length)];
  lats.forEach((lat, y) => {
    for (let first = 0; first < lons.length; first += STRIDE) {
      const span = Math.min(STRIDE, lons.length - first) - 1;
      const [from, middle, to] = [0, span >> 1, span].map((i) => locate(lons[first + i], lat));
      const along = (i: number, axis: number): number => from[axis] + ((to[axis] - from[axis]) * i) / span;
      const isStraight = [0, 1].every(
        (axis) =>
          Math.abs(along(span >> 1, axis) - middle[axis]) < CLOSE_PIXELS + Math.abs(to[axis] - from[axis]) / 500,
      );
      for (let i = 0, at = 2 * (y * lons.length + first); i <= span; i++, at += 2) {
        if (isStraight) {
          places[at] = along(i, 0);
          places[at + 1] = along(i, 1);
        } else places.set(locate(lons[first + i], lat), at);
      }
    }
  });
  return places;
}
