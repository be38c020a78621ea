import type { Point, Polygon } from './ring.ts';

/**
 * A footprint as GeoJSON. That of a photo with no ground footprint is a Point instead, which `pointIn` tells. The type
 * leaves it out, so that programs which read rings from a raster's footprint need no check.
 */
export type Geometry = { type: 'Polygon'; coordinates: Point[][] } | { type: 'MultiPolygon'; coordinates: Point[][][] };

export const pointGeometry = (point: Point): Geometry => ({ type: 'Point', coordinates: point }) as unknown as Geometry;

/**
 * The position of a geometry that is a Point. Undefined for any other.
 *
 * @example
 * import { footprint, pointIn } from 'stacsmith';
 *
 * console.log(pointIn((await footprint('data/a.tif')).geometry)); // undefined
 */
export const pointIn = (geometry?: { type?: unknown; coordinates?: unknown } | null): Point | undefined =>
  geometry?.type === 'Point' && Array.isArray(geometry.coordinates)
    ? (geometry.coordinates.slice(0, 2) as Point)
    : undefined;

export function toGeometry(polygons: Polygon[]): Geometry {
  const closed = polygons.map((rings) => rings.map((ring) => [...ring, ring[0]]));
  return closed.length === 1
    ? { type: 'Polygon', coordinates: closed[0] }
    : { type: 'MultiPolygon', coordinates: closed };
}

export function toPolygons(geometry: Geometry): Polygon[] {
  if (pointIn(geometry)) return [];
  const closed = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
  return closed.map((rings) => rings.map((ring) => ring.slice(0, -1)));
}
