import type { Point, Polygon } from './ring.ts';

export type Geometry =
  | { type: 'Polygon'; coordinates: Point[][] }
  | { type: 'MultiPolygon'; coordinates: Point[][][] }
  | { type: 'Point'; coordinates: Point };

export function toGeometry(polygons: Polygon[]): Geometry {
  const closed = polygons.map((rings) => rings.map((ring) => [...ring, ring[0]]));
  return closed.length === 1
    ? { type: 'Polygon', coordinates: closed[0] }
    : { type: 'MultiPolygon', coordinates: closed };
}

export function toPolygons(geometry: Geometry): Polygon[] {
  if (geometry.type === 'Point') return [];
  const closed = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
  return closed.map((rings) => rings.map((ring) => ring.slice(0, -1)));
}
