import { isGeographic } from '../crs/crs.ts';
import { Boundary } from '../geometry/boundary.ts';
import { offsetRings } from '../geometry/offset.ts';
import { subtract } from '../geometry/overlay.ts';
import type { Polygon } from '../geometry/ring.ts';
import { groundArea } from '../geometry/surface.ts';
import { autoFit } from './auto-fit.ts';
import type { Tolerance } from './options.ts';
import { fineScale, roundingMetres } from './rounding.ts';
import type { Shape } from './shape.ts';

/** Outwards for cover, inwards for inside. */
export type Side = 1 | -1;

/** An offset of d reaches √2·d at a corner, and simplifying may add d: together they must fit the tolerance. */
const OFFSET_SHARE = 1 / (1 + Math.SQRT2);
const ATTEMPTS = 12;
/** An edge followed for this tolerance is within a three-thousandth of a pixel. */
const FINE_EDGE: Tolerance = { amount: 1 / 256, unit: 'px' };
const FIRST_MARGIN_PIXELS = 1 / 64;
const NEGLIGIBLE_METRES = 1e-3;

function pixelSizes(shape: Shape): { shortest: number; longest: number } {
  const { placement } = shape;
  const vertices = shape.rings.flat();
  const stride = Math.ceil(vertices.length / 64);
  let { shortest, longest } = placement.atAnchor;
  for (let i = 0; i < vertices.length; i += stride) {
    shortest = Math.min(shortest, placement.metresPerPixel(placement.sample(vertices[i]).grounded));
    longest = Math.max(longest, placement.sizeAt(vertices[i])?.longest ?? 0);
  }
  return { shortest, longest };
}

function gapMetres(shape: Shape, fitted: Polygon[]): number {
  const { surface } = shape.placement;
  const truth = shape.truth(FINE_EDGE, fineScale(surface));
  if (fitted.length === 0 || truth.length === 0)
    return shape.widthOf(shape.rings[0]) * shape.placement.atAnchor.longest;
  return new Boundary(truth, surface).widestGap(new Boundary(fitted, surface)).metres;
}

/** Moves the shape by the error that fitting may make, then fits it. Empty when nothing fits inside. */
export function biasedAutoFit(shape: Shape, tolerance: Tolerance, scale: number, side: Side): Polygon[] {
  if (isGeographic(shape.placement.grid.crs)) {
    // A lon/lat box can be exact, and growing it would only push it over the antimeridian or its neighbours.
    const plain = autoFit(shape, tolerance, scale);
    if (gapMetres(shape, plain) < NEGLIGIBLE_METRES) return plain;
  }
  const { shortest, longest } = pixelSizes(shape);
  const widest = shape.rings.reduce((best, ring) => (shape.widthOf(ring) > shape.widthOf(best) ? ring : best));
  const pixels = shape.amountFor(widest, tolerance) / (tolerance.unit === 'm' ? longest : 1);
  const rounding = roundingMetres(shape.placement.surface, scale) / shortest;
  for (let attempt = 0, amount = pixels * OFFSET_SHARE; attempt < ATTEMPTS; attempt++, amount /= 2) {
    // Rounding is part of the fit's own budget until it outgrows it.
    const rings = offsetRings(shape.rings, side * (rounding < amount / 2 ? amount : amount + 2 * rounding));
    const polygons = rings.length > 0 ? autoFit(shape.withRings(rings), { amount, unit: 'px' }, scale) : [];
    if (polygons.length > 0) return polygons;
  }
  return [];
}

/** A manual fit has no bound of its own, so the shape is moved until the fit is seen to be on the right side. */
export function biasedFit(shape: Shape, fit: (shape: Shape) => Polygon[], side: Side): Polygon[] {
  const { surface } = shape.placement;
  const scale = fineScale(surface);
  const truth = shape.truth(FINE_EDGE, scale);
  const { shortest } = shape.placement.atAnchor;
  const holds = (fitted: Polygon[]): boolean => {
    const wrongSide = side > 0 ? subtract(truth, fitted, scale) : subtract(fitted, truth, scale);
    return fitted.length > 0 && groundArea(surface, wrongSide.flat()) < 1e-4 * shortest ** 2;
  };
  const plain = fit(shape);
  if (holds(plain)) return plain;
  let pixels = (1.05 * gapMetres(shape, plain)) / shortest + FIRST_MARGIN_PIXELS;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++, pixels *= 1.5) {
    const rings = offsetRings(shape.rings, side * pixels);
    if (rings.length === 0) break;
    const fitted = fit(shape.withRings(rings));
    if (holds(fitted)) return fitted;
  }
  return [];
}
