import Flatbush from 'flatbush';
import { comparePoints, samePoint, type Point } from './ring.ts';

/** Crossing from the right of `from`→`to` to its left adds `weight` to the winding number. */
export interface Edge {
  from: Point;
  to: Point;
  weight: number;
}

export function ringEdges(ring: Point[]): Edge[] {
  return ring.map((from, i) => ({ from, to: ring[(i + 1) % ring.length], weight: 1 }));
}

/** Sums coincident edges and drops those that cancel. Every edge returned runs towards greater x, then y. */
export function mergeEdges(edges: Edge[]): Edge[] {
  const sorted = edges
    .filter(({ from, to }) => !samePoint(from, to))
    .map(({ from, to, weight }) =>
      comparePoints(from, to) < 0 ? { from, to, weight } : { from: to, to: from, weight: -weight },
    )
    .sort((a, b) => comparePoints(a.from, b.from) || comparePoints(a.to, b.to));
  const merged: Edge[] = [];
  for (const edge of sorted) {
    const last = merged[merged.length - 1];
    if (last && samePoint(last.from, edge.from) && samePoint(last.to, edge.to)) last.weight += edge.weight;
    else merged.push(edge);
  }
  return merged.filter((edge) => edge.weight !== 0);
}

export function indexEdges(edges: Edge[]): Flatbush {
  const index = new Flatbush(edges.length);
  for (const { from, to } of edges) {
    index.add(Math.min(from[0], to[0]), Math.min(from[1], to[1]), Math.max(from[0], to[0]), Math.max(from[1], to[1]));
  }
  index.finish();
  return index;
}
