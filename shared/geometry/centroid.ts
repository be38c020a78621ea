import type { Point, Polygon } from './ring.ts';
import { wrap } from './surface.ts';

/** The centre of mass in longitude and latitude. Parts that the antimeridian has cut count as side by side. */
export function centroidOf(polygons: Polygon[]): Point {
  const [origin] = polygons[0][0][0];
  let [area, sumX, sumY] = [0, 0, 0];
  for (const polygon of polygons) {
    const [first] = polygon[0][0];
    const shift = wrap(first - origin) - first;
    for (const ring of polygon)
      ring.forEach(([x, y], i) => {
        const [nextX, nextY] = ring[(i + 1) % ring.length];
        const cross = (x + shift) * nextY - (nextX + shift) * y;
        area += cross;
        sumX += (x + nextX + 2 * shift) * cross;
        sumY += (y + nextY) * cross;
      });
  }
  return [wrap(origin + sumX / (3 * area)), sumY / (3 * area)];
}
