import { ringEdges } from './edges.ts';
import { fillFaces } from './faces.ts';
import type { Point, Polygon, Ring } from './ring.ts';
import { snapRound } from './snap-round.ts';

export function toGrid(ring: Ring, scale: number): Ring {
  return ring.map(([x, y]): Point => [Math.round(x * scale), Math.round(y * scale)]);
}

export function fromGrid(polygons: Polygon[], scale: number): Polygon[] {
  // Adding zero turns -0 into 0, which JSON would do anyway.
  return polygons.map((rings) => rings.map((ring) => ring.map(([x, y]): Point => [x / scale + 0, y / scale + 0])));
}

/**
 * Valid polygons from any rings on the integer grid: the area that they wind around at least `minWinding` times.
 * For valid inputs, 1 gives their union and their count gives their intersection; a reversed input is subtracted.
 */
export function overlayOnGrid(rings: Ring[], minWinding = 1): Polygon[] {
  return fillFaces(snapRound(rings.flatMap(ringEdges)), minWinding);
}

/** As `overlayOnGrid`, with coordinates rounded to multiples of 1 / `scale`. */
export function overlay(rings: Ring[], scale: number, minWinding = 1): Polygon[] {
  const onGrid = rings.map((ring) => toGrid(ring, scale));
  return fromGrid(overlayOnGrid(onGrid, minWinding), scale);
}

export function subtract(from: Polygon[], removed: Polygon[], scale: number): Polygon[] {
  return overlay([...from.flat(), ...removed.flat().map((ring) => ring.toReversed())], scale);
}
