import { parseCrs } from '../crs/parse.ts';
import { convexHull, hullWidth } from '../geometry/hull.ts';
import { boxOf, boxRing, signedArea, type Point, type Ring } from '../geometry/ring.ts';
import { DEFAULT_PRECISION, type FitOptions } from './options.ts';
import type { Trace } from './trace.ts';

const SCALE = 10 ** DEFAULT_PRECISION;
/** Cells along the longer side, unless they would be finer than a coordinate's last decimal. */
const CELLS = 1e6;
/** About half a metre, in degrees. Spots on a line are widened by this on each side, which gives their hull an area. */
const MARGIN = 5e-6;

/** The points with the world cut open at the widest gap between their longitudes, which may then run past 180. */
function sideBySide(points: Point[]): Point[] {
  const longitudes = points.map(([x]) => x).sort((a, b) => a - b);
  let [west, widest] = [longitudes[0], longitudes[0] + 360 - longitudes.at(-1)!];
  for (let at = 1; at < longitudes.length; at++)
    if (longitudes[at] - longitudes[at - 1] > widest)
      [west, widest] = [longitudes[at], longitudes[at] - longitudes[at - 1]];
  return points.map(([x, y]) => [x < west ? x + 360 : x, y]);
}

function hullOf(points: Point[]): Ring {
  const hull = convexHull(points);
  if (hull.length >= 3 && hullWidth(hull) >= MARGIN) return hull;
  return convexHull(
    points.flatMap(([x, y]) => boxRing([x - MARGIN, Math.max(-90, y - MARGIN), x + MARGIN, Math.min(90, y + MARGIN)])),
  );
}

/** The convex hull of some longitudes and latitudes, on a nominal grid. */
export function traceOfSpots(places: Point[]): Trace {
  const rounded = places.map((place) => place.map((degrees) => Math.round(degrees * SCALE) / SCALE + 0) as Point);
  const spots = [...new Map(rounded.map((spot) => [spot.join(), spot])).values()];
  const hull = hullOf(sideBySide(spots));
  const [west, south, east, north] = boxOf(hull);
  const cell = Math.max(1 / SCALE, Math.max(east - west, north - south) / CELLS);
  const [width, height] = [east - west, north - south].map((side) => Math.ceil(side / cell));
  const ring = hull.map(([x, y]): Point => [(x - west) / cell, (north - y) / cell]);
  return {
    grid: { width, height, transform: [cell, 0, west, 0, -cell, north], isNominal: true, crs: parseCrs('EPSG:4326') },
    rings: [signedArea(ring) > 0 ? ring : ring.toReversed()],
    convex: true,
    spots,
  };
}

/** True for the traces of several photos. No one of them stands for the others, as the first band of a scene does. */
export const areSpots = (traces: Trace[]): boolean => traces.length > 1 && traces.every(({ spots }) => spots);

/** The traces that have a part in a footprint under `merge`. */
export function countedTraces(traces: Trace[], { merge = 'first' }: FitOptions): Trace[] {
  return merge === 'first' && !areSpots(traces) ? traces.slice(0, 1) : traces;
}

/** By the first of the traces. The app fits the same ones on every move of a slider. */
const hulls = new WeakMap<Trace, { traces: Trace[]; hull: Trace }>();

/** The traces to fit under `merge`, in which several photos are one hull unless a union or an intersection is asked for. */
export function fittedTraces(traces: Trace[], options: FitOptions): Trace[] {
  if ((options.merge ?? 'first') !== 'first' || !areSpots(traces)) return countedTraces(traces, options);
  const known = hulls.get(traces[0]);
  if (known?.traces.length !== traces.length || known.traces.some((trace, at) => trace !== traces[at]))
    hulls.set(traces[0], { traces, hull: traceOfSpots(traces.flatMap(({ spots }) => spots!)) });
  return [hulls.get(traces[0])!.hull];
}

/** The one place that all the traces stand for, if there is one. */
export function onlySpotOf(traces: Trace[]): Point | undefined {
  const spot = traces[0].spots?.[0];
  return traces.every(({ spots }) => spots?.length === 1 && spots[0].join() === spot?.join()) ? spot : undefined;
}
