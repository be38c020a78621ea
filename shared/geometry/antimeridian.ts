import { closePath, cutToWorld } from './cut.ts';
import { lonLatBox } from './extent.ts';
import { pointIn, toGeometry, toPolygons, type Geometry } from './geojson.ts';
import { overlay } from './overlay.ts';
import { boxRing, signedArea, type Point, type Polygon, type Ring } from './ring.ts';
import { LON_LAT } from './surface.ts';

export const WHOLE_WORLD: Ring = boxRing([-180, -90, 180, 90]);

export interface SplitOptions {
  /** Read a clockwise shell as everything outside it, rather than as drawn the wrong way round. */
  trustWinding?: boolean;
  precision?: number;
}

/**
 * A ring's points with no jump in longitude. Each step goes the short way round, except a full turn along one parallel,
 * which is how a band round the globe is drawn.
 */
function unwrap(ring: Ring): Point[] {
  let offset = 0;
  return [...ring, ring[0]].map(([lon, lat], i): Point => {
    const previous = ring[Math.max(0, i - 1)];
    const step = lon - previous[0];
    const isBand = Math.abs(step) === 360 && lat === previous[1];
    if (Math.abs(step) > 180 && !isBand) offset -= 360 * Math.round(step / 360);
    return [lon + offset, lat];
  });
}

function regionOf(ring: Ring, trustWinding: boolean): Ring[] {
  const closed = closePath(unwrap(ring));
  if (signedArea(closed) >= 0) return [closed];
  return trustWinding ? [WHOLE_WORLD, closed] : [closed.toReversed()];
}

/** Cuts a polygon in longitude and latitude at the antimeridian, and closes it over a pole that it circles. */
export function splitAtAntimeridian(
  geometry: Geometry,
  { trustWinding = false, precision = 9 }: SplitOptions = {},
): Geometry {
  if (pointIn(geometry)) return geometry;
  const rings = toPolygons(geometry).flatMap(([shell, ...holes]) => [
    ...regionOf(shell, trustWinding),
    ...holes.flatMap((hole) => regionOf(hole.toReversed(), false)).map((ring) => ring.toReversed()),
  ]);
  return toGeometry(cutToWorld(rings, LON_LAT, 10 ** precision));
}

/** Rejoins polygons that were cut at the antimeridian. The narrower side moves by 360°, to longitudes past ±180. */
export function normalizeLongitudes(polygons: Polygon[], scale: number): Polygon[] {
  const [west, , east] = lonLatBox(polygons);
  if (west <= east) return polygons;
  const eastern = polygons.filter(([shell]) => shell[0][0] >= west).flat();
  const western = polygons.filter(([shell]) => shell[0][0] < west).flat();
  const shifted = (rings: Ring[], by: number): Ring[] => rings.map((ring) => ring.map(([x, y]): Point => [x + by, y]));
  const mostlyEastern = 180 - west >= east + 180;
  return overlay(
    mostlyEastern ? [...eastern, ...shifted(western, 360)] : [...shifted(eastern, -360), ...western],
    scale,
  );
}
