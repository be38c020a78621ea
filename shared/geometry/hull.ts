import { comparePoints, turn, type Point, type Ring } from './ring.ts';

function chain(sorted: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of sorted) {
    while (kept.length > 1 && turn(kept[kept.length - 2], kept[kept.length - 1], point) <= 0) kept.pop();
    kept.push(point);
  }
  kept.pop();
  return kept;
}

/** Andrew's monotone chain. The result has positive area and no collinear vertices. */
export function convexHull(points: Point[]): Ring {
  const sorted = points.toSorted(comparePoints);
  return [...chain(sorted), ...chain(sorted.reverse())];
}

/** True when the point is inside the hull or on its edge. */
export function hullCovers(hull: Ring, point: Point): boolean {
  return hull.length > 2 && hull.every((a, i) => turn(a, hull[(i + 1) % hull.length], point) >= 0);
}

/** The narrowest gap between two parallel lines that hold the hull, by rotating calipers. */
export function hullWidth(hull: Ring): number {
  const count = hull.length;
  let narrowest = Infinity;
  let far = 1;
  for (let i = 0; i < count; i++) {
    const a = hull[i];
    const b = hull[(i + 1) % count];
    while (turn(a, b, hull[(far + 1) % count]) > turn(a, b, hull[far % count])) far++;
    narrowest = Math.min(narrowest, turn(a, b, hull[far % count]) / Math.hypot(b[0] - a[0], b[1] - a[1]));
  }
  return narrowest;
}
