import { booleanPointInPolygon } from '@turf/turf';
import { orient2d } from 'robust-predicates';

/** Checks on GeoJSON that share no code with the product's geometry. */

export const polygonsOf = (geometry) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates);
export const edgesOf = (geometry) =>
  polygonsOf(geometry).flatMap((rings) => rings.flatMap((ring) => ring.slice(1).map((to, i) => [ring[i], to])));
export const covers = (geometry, point) => booleanPointInPolygon(point, geometry);

export function shoelace(ring) {
  const [x0, y0] = ring[0];
  return ring.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    return sum + ((x - x0) * (nextY - y0) - (nextX - x0) * (y - y0)) / 2;
  }, 0);
}

/** What breaks RFC 7946 or the rules of simple features. */
export function faultsOf(geometry) {
  const faults = [];
  for (const rings of polygonsOf(geometry)) {
    rings.forEach((ring, i) => {
      if (ring.length < 4 || String(ring[0]) !== String(ring.at(-1))) faults.push('a ring is not closed');
      if (new Set(ring.map(String)).size !== ring.length - 1) faults.push('a ring touches itself');
      if (!(shoelace(ring) * (i === 0 ? 1 : -1) > 0)) faults.push('a ring runs the wrong way');
      if (!ring.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90)) faults.push('out of range');
    });
  }
  const parts = ([a, b], [c, d]) => Math.sign(orient2d(...a, ...b, ...c)) * Math.sign(orient2d(...a, ...b, ...d)) < 0;
  const edges = edgesOf(geometry);
  if (edges.some((first, i) => edges.some((second, j) => j > i && parts(first, second) && parts(second, first))))
    faults.push('edges cross');
  return faults;
}

export const EARTH_RADIUS = 6_371_007.181;

/** Metres on a sphere from a point to the nearest edge, for distances that are small beside the Earth. */
export function metresToEdge(edges, [lon, lat]) {
  const perDegree = (EARTH_RADIUS * Math.PI) / 180;
  const local = ([x, y], turn) => [
    (x + turn - lon) * perDegree * Math.cos((lat * Math.PI) / 180),
    (y - lat) * perDegree,
  ];
  let nearest = Infinity;
  for (const [from, to] of edges) {
    for (const turn of [-360, 0, 360]) {
      const [[ax, ay], [bx, by]] = [local(from, turn), local(to, turn)];
      const along = Math.max(0, Math.min(1, -(ax * (bx - ax) + ay * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2)));
      nearest = Math.min(nearest, Math.hypot(ax + along * (bx - ax), ay + along * (by - ay)));
    }
  }
  return nearest;
}
