import type { Crs } from '../crs/crs.ts';
import type { Point, Ring } from '../geometry/ring.ts';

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
  /** True when its rows differ in length, as a reduced Gaussian grid's do: it has this outline, but not these cells. */
  isNominal?: boolean;
  crs: Crs;
}

/** The valid pixels of one raster, as rings through pixel corners. Plain data: it is cached and sent as JSON. */
export interface Trace {
  grid: Grid;
  rings: Ring[];
  convex: boolean;
}

export function toNative({ transform, bend }: Pick<Grid, 'transform' | 'bend'>, [column, row]: Point): Point {
  const point: Point = [
    transform[0] * column + transform[1] * row + transform[2],
    transform[3] * column + transform[4] * row + transform[5],
  ];
  bend?.forEach(([across, mixed, down], axis) => {
    point[axis] += across * column * column + mixed * column * row + down * row * row;
  });
  return point;
}
