import { overlay } from './overlay.ts';
import { withoutCollinear, type Point, type Ring } from './ring.ts';

function direction(from: Point, to: Point): Point {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

function shiftedCurve(ring: Ring, distance: number): Ring {
  return ring.flatMap((point, i): Point[] => {
    const [inX, inY] = direction(ring.at(i - 1)!, point);
    const [outX, outY] = direction(point, ring[(i + 1) % ring.length]);
    const moved = (x: number, y: number): Point => [point[0] + x * distance, point[1] + y * distance];
    const opens = (inX * outY - inY * outX) * distance > 0;
    // Going back through the vertex leaves a loop whose winding the overlay discards, however short the edges are.
    if (!opens) return [moved(inY, -inX), point, moved(outY, -outX)];
    const cosine = inX * outX + inY * outY;
    if (cosine >= 0) return [moved((inY + outY) / (1 + cosine), -(inX + outX) / (1 + cosine))];
    const ahead = Math.sign(distance);
    return [moved(inY + inX * ahead, -inX + inY * ahead), moved(outY - outX * ahead, -outX - outY * ahead)];
  });
}

/** Grows a shape by at least `distance` and at most √2 times that; a negative distance shrinks it. */
export function offsetRings(rings: Ring[], distance: number): Ring[] {
  // A grid a thousand times finer than the distance, short of where doubles stop holding whole numbers.
  const scale = 2 ** Math.min(28, Math.max(0, Math.ceil(Math.log2(1024 / Math.abs(distance)))));
  const curves = rings.map((ring) => shiftedCurve(ring, distance));
  return overlay(curves, scale)
    .flat()
    .map((ring) => withoutCollinear(ring));
}
