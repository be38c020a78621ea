import type { Point } from '../geometry/ring.ts';

/** Coefficients of 1, L, P, LP, L², P², L³, LP², L²P and P³, where L and P are longitude and latitude, normalised. */
export type Cubic = number[];

/** A sensor's rational polynomials (RPCs) at one height. They give the pixel that sees a place. */
export interface SensorModel {
  /** What normalises longitude and latitude, in degrees. */
  ground: { offset: Point; scale: Point };
  /** The same for column and row, counted from pixel corners. */
  pixel: { offset: Point; scale: Point };
  column: [numerator: Cubic, denominator: Cubic];
  row: [numerator: Cubic, denominator: Cubic];
}

const MAX_STEPS = 20;
/** In normalised units, of which a scene is about two across. */
const NUDGE = 1e-6;
const CLOSE = 1e-12;

const valueAt = (c: Cubic, l: number, p: number): number =>
  c[0] + l * (c[1] + l * (c[4] + l * c[6] + p * c[8]) + p * (c[3] + p * c[7])) + p * (c[2] + p * (c[5] + p * c[9]));

/** The longitude and latitude that a pixel sees, by Newton's method. NaN where the model has no answer. */
export function groundOf({ ground, pixel, column, row }: SensorModel, place: Point): Point {
  const [wantedX, wantedY] = place.map((value, axis) => (value - pixel.offset[axis]) / pixel.scale[axis]);
  const missAt = (l: number, p: number): Point => [
    valueAt(column[0], l, p) / valueAt(column[1], l, p) - wantedX,
    valueAt(row[0], l, p) / valueAt(row[1], l, p) - wantedY,
  ];
  for (let step = 0, l = 0, p = 0; step < MAX_STEPS; step++) {
    const [x, y] = missAt(l, p);
    if (Math.hypot(x, y) < CLOSE)
      return [ground.offset[0] + l * ground.scale[0], ground.offset[1] + p * ground.scale[1]];
    const [east, north] = [missAt(l + NUDGE, p), missAt(l, p + NUDGE)];
    const [a, b, c, d] = [east[0] - x, north[0] - x, east[1] - y, north[1] - y];
    const share = NUDGE / (a * d - b * c);
    l -= (d * x - b * y) * share;
    p -= (a * y - c * x) * share;
  }
  return [NaN, NaN];
}
