import type { Crs } from '../crs/crs.ts';
import type { Point, Ring } from '../geometry/ring.ts';
import { groundOf, type SensorModel } from './sensor-model.ts';

/** x = a·column + b·row + c and y = d·column + e·row + f, from pixel corners. It is the order of `proj:transform`. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

/** Coefficients of column², column·row and row², which ground control points add to the affine. */
export type Bend = [x: [number, number, number], y: [number, number, number]];

export interface Grid {
  width: number;
  height: number;
  transform: Affine;
  /** Present, if only as zeros, when the transform was fitted to ground control points. */
  bend?: Bend;
  /** Places the pixels of a raw scene. `transform` and `bend` then only come close to it. */
  sensor?: SensorModel;
  /** True when its rows differ in length, as a reduced Gaussian grid's do: it has this outline, but not these cells. */
  isNominal?: boolean;
  crs: Crs;
}

/** The valid pixels of one raster, as rings through pixel corners. Plain data: it is cached and sent as JSON. */
export interface Trace {
  grid: Grid;
  rings: Ring[];
  convex: boolean;
  /** For photos, the longitudes and latitudes that the ring holds: cameras' positions, or corners on the ground. */
  spots?: Point[];
}

export type Placing = Pick<Grid, 'transform' | 'bend' | 'sensor'>;

/**
 * True for the transform that software writes when it has none: pixels of size one from the origin, with rows either
 * way, and perhaps counted from a pixel's centre.
 */
export function isIdentity([a, b, c, d, e, f]: Affine): boolean {
  return (
    a === 1 && Math.abs(e) === 1 && b === 0 && d === 0 && Math.abs(c) === Math.abs(f) && [0, 0.5].includes(Math.abs(c))
  );
}

export function toNative({ transform, bend, sensor }: Placing, [column, row]: Point): Point {
  const seen = sensor && groundOf(sensor, [column, row]);
  // Far outside its scene, a sensor's model may have no answer.
  if (seen && !Number.isNaN(seen[0])) return seen;
  const point: Point = [
    transform[0] * column + transform[1] * row + transform[2],
    transform[3] * column + transform[4] * row + transform[5],
  ];
  bend?.forEach(([across, mixed, down], axis) => {
    point[axis] += across * column * column + mixed * column * row + down * row * row;
  });
  return point;
}
