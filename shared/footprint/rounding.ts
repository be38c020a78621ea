import { cutToWorld } from '../geometry/cut.ts';
import { boxOf, boxRing, type Point, type Polygon } from '../geometry/ring.ts';
import { METRES_PER_DEGREE, type Surface } from '../geometry/surface.ts';

/** Grid units for one unit of the surface. More decimals than these no longer fit a double as whole numbers. */
export function gridScale(surface: Surface, precision: number): number {
  return 10 ** Math.min(precision, surface.geographic ? 12 : 7);
}

/** The grid that true shapes are drawn on: a tenth of a millimetre. */
export function fineScale(surface: Surface): number {
  return surface.geographic ? 1e9 : 1e4;
}

/** The farthest that rounding moves a point: half the diagonal of a grid cell. */
export function roundingMetres(surface: Surface, scale: number): number {
  return (Math.SQRT1_2 * (surface.geographic ? METRES_PER_DEGREE : surface.metresPerUnit(0)[0])) / scale;
}

/** The smallest box of the grid around some points, for a shape that rounding has left no area. */
export function enclosingCells(surface: Surface, points: Point[], scale: number): Polygon[] {
  const [minX, minY, maxX, maxY] = boxOf(points).map((value) => value * scale);
  const west = Math.floor(minX);
  const south = Math.min(Math.floor(minY), surface.geographic ? 90 * scale - 1 : Infinity);
  const [east, north] = [Math.max(west + 1, Math.ceil(maxX)), Math.max(south + 1, Math.ceil(maxY))];
  return cutToWorld([boxRing([west / scale, south / scale, east / scale, north / scale])], surface, scale);
}
