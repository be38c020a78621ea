import { featureCollection, multiLineString, multiPoint, multiPolygon, point } from '@turf/turf';
import type { Feature, FeatureCollection } from 'geojson';
import { lonLatBox } from '../../../shared/geometry/extent.ts';
import { pointIn } from '../../../shared/geometry/geojson.ts';
import { between, type Box, type Point, type Polygon, type Ring } from '../../../shared/geometry/ring.ts';
import { METRES_PER_DEGREE, RADIANS_PER_DEGREE, wrap } from '../../../shared/geometry/surface.ts';
import type { Detail, Fitted } from '../../engine/fit/messages.ts';
import { LAST_LATITUDE, widthOf } from '../../state/boxes.ts';

const MAX_PIECES = 256;
const SAG_METRES = { selected: 0.05, others: 20 };
/** A footprint that is narrower on screen than this many pixels also gets a dot. */
const DOT_PIXELS = 8;
/** Below this many pixels, the marks of its vertices would hide a footprint. */
const VERTICES_PIXELS = 40;
/** Below this many pixels, the dots of findings may hide a stated or a true footprint, so each gets a ring. */
const RING_PIXELS = 20;
const WORLD_PIXELS = 512;

/** GeoJSON edges are straight in lon/lat and the map's in Mercator, so an edge is drawn in pieces. Closes the ring. */
export function bent(ring: Ring, sagMetres: number): Point[] {
  const pieces = ring.flatMap((from, i) => {
    const to = ring[(i + 1) % ring.length];
    const latitude = Math.min(LAST_LATITUDE, Math.max(Math.abs(from[1]), Math.abs(to[1]))) * RADIANS_PER_DEGREE;
    const span = Math.abs((to[0] - from[0]) * (to[1] - from[1])) * RADIANS_PER_DEGREE;
    const sag = (Math.sin(latitude) * span * METRES_PER_DEGREE) / 8;
    const length = Math.min(MAX_PIECES, Math.max(1, Math.ceil(Math.sqrt(sag / sagMetres))));
    return Array.from({ length }, (_, piece) => between(from, to, piece / length));
  });
  return [...pieces, ring[0]];
}

/** A ring's lines, less those that run along a pole: the map would draw them as a circle around it. */
function withoutPoles(ring: Point[]): Point[][] {
  const lines: Point[][] = [[ring[0]]];
  for (let i = 1; i < ring.length; i++) {
    if (Math.abs(ring[i][1]) === 90 && ring[i][1] === ring[i - 1][1]) lines.push([]);
    lines[lines.length - 1].push(ring[i]);
  }
  return lines.filter((line) => line.length > 1);
}

function drawn(polygons: Polygon[], sagMetres: number, [area, edge]: string[], id: string): Feature[] {
  const closed = polygons.map((rings) => rings.map((ring) => bent(ring, sagMetres)));
  return [
    multiPolygon(closed, { part: area, id }),
    multiLineString(closed.flat().flatMap(withoutPoles), { part: edge, id }),
  ];
}

function polygonsOf({ polygons = [] }: NonNullable<Fitted['footprint']>): Polygon[] {
  return typeof polygons === 'string' ? (JSON.parse(polygons) as Polygon[]) : polygons;
}

export function centreOf(box: Box): Point {
  return [wrap(box[0] + widthOf(box) / 2), Math.max(-85, Math.min(85, (box[1] + box[3]) / 2))];
}

function zoomWhereSpans(box: Box, pixels: number): number {
  return Math.min(24, Math.log2((pixels * 360) / WORLD_PIXELS / Math.max(widthOf(box), box[3] - box[1])));
}

/** Its shape, unless it `isCrowded` or that has yet to come, and a dot for as long as that is too small to see. */
export function drawItem({ id, footprint }: Fitted, colour: string, isCrowded: boolean): Feature[] {
  const { bbox, polygons } = footprint!;
  const hasShape = !isCrowded && polygons !== undefined;
  const isDot = !hasShape || bbox[1] > LAST_LATITUDE || bbox[3] < -LAST_LATITUDE;
  const untilZoom = isDot ? 24 : zoomWhereSpans(bbox, DOT_PIXELS);
  const features: Feature[] = [
    ...(hasShape ? drawn(polygonsOf(footprint!), SAG_METRES.others, ['area', 'edge'], id) : []),
    point(centreOf(bbox), { part: 'dot', id, untilZoom }),
  ];
  for (const { properties } of features) properties!.colour = colour;
  return features;
}

function ringAround(box: Box, part: string): Feature {
  return point(centreOf(box), { part, untilZoom: zoomWhereSpans(box, RING_PIXELS) });
}

/** An Item of an existing catalog has no detail, only its footprint and what an audit found. */
export function drawSelected(detail: Detail | undefined, fitted?: Fitted): FeatureCollection {
  if (!detail)
    return featureCollection([
      ...(fitted?.truth ? drawn(fitted.truth, SAG_METRES.selected, ['data', 'truth'], fitted.id) : []),
      ...(fitted?.footprint
        ? drawn(polygonsOf(fitted.footprint), SAG_METRES.selected, ['area', 'edge'], fitted.id)
        : []),
      ...(fitted?.truth ? [ringAround(lonLatBox(fitted.truth), 'truthRing')] : []),
      ...(fitted?.truth && fitted.footprint ? [ringAround(fitted.footprint.bbox, 'statedRing')] : []),
    ]);
  const { id, truth, polygons, measures, whole } = detail;
  const point = pointIn(whole.geometry);
  if (point) return featureCollection([multiPoint([point], { part: 'cameras' })]);
  return featureCollection([
    ...drawn(truth, SAG_METRES.selected, ['data', 'truth'], id),
    ...(detail.mismatch
      ? (['leftOut', 'takenIn'] as const).map(
          (part) => drawn(detail.mismatch![part], SAG_METRES.selected, [part, ''], id)[0],
        )
      : []),
    ...(detail.pinned ? [drawn(detail.pinned.polygons, SAG_METRES.selected, ['', 'pinned'], id)[1]] : []),
    drawn(polygons, SAG_METRES.selected, ['area', 'edge'], id)[1],
    multiPoint(polygons.flat(2), {
      part: 'vertices',
      radius: measures.vertices > 200 ? 1.5 : 3,
      fromZoom: zoomWhereSpans(lonLatBox(polygons), VERTICES_PIXELS),
    }),
    multiPoint(detail.cameras, { part: 'cameras' }),
    multiPoint([measures.worstPoint], { part: 'worst' }),
  ]);
}

/** The longest step, in degrees of longitude, that looks like a curve round a pole. */
const POLAR_STEP = 2;

export const isPolar = ([, latitude]: Point): boolean => Math.abs(latitude) > LAST_LATITUDE;

/** A line cut where the map's tiles end: the stretches that they can hold, and those nearer a pole, in short steps. */
export function cutAtTiles(line: Point[]): { tiled: Point[][]; polar: Point[][] } {
  const parts = { tiled: [] as Point[][], polar: [] as Point[][] };
  if (!line.some(isPolar)) return { ...parts, tiled: [line] };
  for (let i = 1; i < line.length; i++) {
    const [from, to] = [line[i - 1], line[i]];
    const crossings = [LAST_LATITUDE, -LAST_LATITUDE]
      .map((rim) => (rim - from[1]) / (to[1] - from[1]))
      .filter((share) => share > 0 && share < 1);
    const shares = [0, ...crossings.sort((a, b) => a - b), 1];
    for (let piece = 1; piece < shares.length; piece++) {
      const [start, end] = [between(from, to, shares[piece - 1]), between(from, to, shares[piece])];
      const isBeyond = isPolar(between(start, end, 0.5));
      const steps = isBeyond ? Math.max(1, Math.ceil(Math.abs(end[0] - start[0]) / POLAR_STEP)) : 1;
      parts[isBeyond ? 'polar' : 'tiled'].push(
        Array.from({ length: steps + 1 }, (_, step) => between(start, end, step / steps)),
      );
    }
  }
  return parts;
}
