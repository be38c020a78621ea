import { parseCrs } from '../../shared/crs/parse.ts';
import { fit, type Footprint } from '../../shared/footprint/fit.ts';
import { traceOfPolygons } from '../../shared/footprint/outline.ts';
import type { Trace } from '../../shared/footprint/trace.ts';
import { lonLatBox } from '../../shared/geometry/extent.ts';
import { toPolygons, type Geometry } from '../../shared/geometry/geojson.ts';
import { pointIn } from '../../shared/geometry/geojson.ts';
import { convexHull } from '../../shared/geometry/hull.ts';
import { overlay, subtract } from '../../shared/geometry/overlay.ts';
import { boxRing, signedArea, type Box, type Point, type Polygon } from '../../shared/geometry/ring.ts';
import { groundArea, LON_LAT } from '../../shared/geometry/surface.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { flatBox } from '../../shared/stac/span.ts';
import { faultIn, type Fault } from './fault.ts';

/** Shares of the data's area. Providers simplify their footprints, which is no fault. */
const MAY_MISS = 0.01;
const MAY_ADD = 0.25;
/** A bbox is often that of the whole grid. */
const BOX_MAY_BE_TIMES = 2;
const SCALE = 1e7;
const CLOSELY = { max_error: '0.25px' };

/** Where one file's data lie. */
export interface Ground {
  hull: Trace;
  /** Absent for features and points, of which a footprint need not cover the hull. */
  data?: Polygon[];
  around: Polygon[];
  /** The area of a strip half a pixel wide along the data's edge, as a share of the data's area. */
  rim: number;
}

const areaOf = (polygons: Polygon[]): number => Math.max(0, groundArea(LON_LAT, polygons.flat()));
const widthOf = ([west, , east]: Box): number => (east < west ? east + 360 : east) - west;
const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** `outline` has the valid pixels. */
export function groundOf(outline: Trace): Ground {
  const hull = outline.grid.isNominal
    ? outline
    : { ...outline, rings: [convexHull(outline.rings.flat())], convex: true };
  const pixels = Math.abs(outline.rings.reduce((sum, ring) => sum + signedArea(ring), 0));
  const data = outline.grid.isNominal ? undefined : fit([outline], CLOSELY).polygons;
  return { hull, data, around: fit([hull], CLOSELY).polygons, rim: 2 / Math.sqrt(pixels) };
}

function statedPolygons({ geometry, bbox = [] }: StacDocument): Polygon[] | undefined {
  if (!/^(Multi)?Polygon$/.test(String((geometry as Geometry | null)?.type))) return undefined;
  const polygons = toPolygons(geometry as Geometry).map((rings) =>
    rings.map((ring) => ring.map(([x, y]): Point => [x, y])),
  );
  const [west, , east] = flatBox(bbox);
  const isUncut = polygons.flat(2).some(([x]) => Math.abs(x) > 180.001) || (west > east && polygons.length === 1);
  if (isUncut) return fit([traceOfPolygons(polygons, parseCrs('EPSG:4326'))], {}).polygons;
  return overlay(
    polygons.flatMap((rings) =>
      rings.map((ring, at) => (signedArea(ring) > 0 === (at === 0) ? ring : ring.toReversed())),
    ),
    SCALE,
  );
}

/** True when `outer` covers `inner`, give or take `slack` degrees. */
export function boxCovers(outer: Box, inner: Box, slack: number): boolean {
  const start = ((((inner[0] - outer[0] + slack) % 360) + 360) % 360) - slack;
  const isAcross = widthOf(outer) >= 360 - slack || start + widthOf(inner) <= widthOf(outer) + slack;
  return isAcross && outer[1] <= inner[1] + slack && outer[3] >= inner[3] - slack;
}

function slackFor(box: Box, rim = 0): number {
  return 1e-5 + (MAY_MISS + rim) * Math.min(widthOf(box), box[3] - box[1]);
}

/**
 * What is wrong with a footprint, if anything. It must cover one file's data, and may reach as far as all files do
 * together.
 */
function geometryCause(stated: Polygon[], grounds: Ground[]): string | undefined {
  const missed = grounds.map(({ data, around, rim }) => {
    if (!data)
      return stated.length > 0 && boxCovers(lonLatBox(stated), lonLatBox(around), slackFor(lonLatBox(around)))
        ? 0
        : Infinity;
    const share = areaOf(subtract(data, stated, SCALE)) / areaOf(data);
    return share > Math.max(MAY_MISS, rim) ? share : 0;
  });
  const least = Math.min(...missed);
  if (least > 0) return least > 1 ? 'misses some of the data' : `misses ${percent(least)} of the valid data`;
  if (grounds.some(({ data }) => !data)) return undefined;
  const around = overlay(
    grounds.flatMap((each) => each.around.flat()),
    SCALE,
  );
  const added = areaOf(subtract(stated, around, SCALE));
  return added / areaOf(around) > MAY_ADD + 2 * grounds[0].rim
    ? `is ${percent(added / areaOf(stated))} empty`
    : undefined;
}

/** The first file's hull, and those of the others that reach beyond it, so that no data are left out. */
function hullAround([first, ...others]: Ground[]): Footprint {
  const beyond = others.filter((other) => !isCoveredBy(first.around, other));
  return fit(
    [first, ...beyond].map(({ hull }) => hull),
    { merge: 'union' },
  );
}

function isCoveredBy(polygons: Polygon[], { around, rim }: Ground): boolean {
  return areaOf(subtract(around, polygons, SCALE)) <= Math.max(MAY_MISS, rim) * areaOf(around);
}

/** False for a footprint that touches no file's grid, and so can be that of no part of one. */
function isNear(stated: Polygon[], grounds: Ground[]): boolean {
  return grounds.some(({ hull: { grid } }) => {
    const { polygons } = fit([{ grid, rings: [boxRing([0, 0, grid.width, grid.height])], convex: true }], {
      bias: 'cover',
    });
    return areaOf(subtract(stated, polygons, SCALE)) <= (1 - MAY_MISS) * areaOf(stated);
  });
}

function isSameShape(a: Polygon[], b: Polygon[]): boolean {
  return areaOf(subtract(a, b, SCALE)) + areaOf(subtract(b, a, SCALE)) <= MAY_MISS * areaOf(b);
}

/** A finding for a bbox that does not suit the `actual` one. */
function boxFaults(item: StacDocument, actual: Box | undefined, rim = 0): Fault[] {
  if (!actual || !Array.isArray(item.bbox)) return [];
  const box = flatBox(item.bbox);
  const [claimed, needed] = [box, actual].map((each) => (widthOf(each) + 1e-4) * (each[3] - each[1] + 1e-4));
  if (!boxCovers(box, actual, slackFor(actual, rim))) return [faultIn(item, 'bbox', actual, 'misses valid data')];
  return claimed > BOX_MAY_BE_TIMES * needed ? [faultIn(item, 'bbox', actual, 'claims much that is empty')] : [];
}

const uncorrected = (faults: Fault[]): Fault[] => faults.map(({ writes: _, ...fault }) => fault);

/** What the files of one Item can show. */
export interface Evidence {
  /** The Item's footprint, made again with the options that the Item records, where it records any. */
  remade?: Footprint;
  /**
   * Where each file's data lie, best first. The files are traced one by one, and only until the footprint is borne out.
   */
  grounds: AsyncIterable<Ground>;
  isOfPhotos?: boolean;
  /** Why the data that were traced may not be all that the Item is about. It is asked after the tracing. */
  gap(): string | undefined;
  /** Why the traced data may be more than the Item is about. */
  excess?: string;
  /** Why a footprint that is wrong cannot be put right. */
  doubt?: string;
  /** Told why the geometry is not judged, or not corrected. */
  onUnchecked(reason: string): void;
}

/** A Point is judged only against photos that were taken at one place. Of other data it may mark any part. */
async function faultsOfPoint(item: StacDocument, stated: Point, evidence: Evidence): Promise<Fault[]> {
  if (!evidence.isOfPhotos || evidence.remade?.bbox.slice(0, 2).join() === stated.join()) return [];
  for await (const { hull } of evidence.grounds) {
    const { geometry, bbox } = fit([hull], {});
    if (!pointIn(geometry) || boxCovers(bbox, [...stated, ...stated], slackFor(bbox))) return [];
    const writes: Fault['writes'] = [
      [item, 'geometry', geometry],
      [item, 'bbox', bbox],
    ];
    return evidence.gap()
      ? []
      : [{ ...faultIn(item, 'geometry', geometry, 'is not where the photo was taken'), writes }];
  }
  return [];
}

/** Evidence that is not whole can bear a footprint out, but can neither fault nor correct one. */
export async function faultsOfGround(item: StacDocument, evidence: Evidence): Promise<Fault[]> {
  const stated = statedPolygons(item);
  const grounds = [] as Ground[];
  const { remade } = evidence;
  const point = pointIn(item.geometry);
  if (point) return faultsOfPoint(item, point, evidence);
  if (!stated) return [];
  const ownBox = stated.length > 0 ? lonLatBox(stated) : undefined;
  if (remade && isSameShape(stated, remade.polygons)) return boxFaults(item, ownBox);
  let cause: string | undefined;
  for await (const ground of evidence.grounds)
    if (!(cause = geometryCause(stated, (grounds.push(ground), grounds)))) break;
  if (grounds.length > 0 && !cause) return boxFaults(item, ownBox);
  const gap = evidence.gap() ?? (evidence.excess && isNear(stated, grounds) ? evidence.excess : undefined);
  if (cause && gap) evidence.onUnchecked(`its geometry is neither judged nor corrected, since ${gap}`);
  // With nothing to bear the geometry out, the geometry may be what is wrong, and not the bbox.
  if (gap) return uncorrected(boxFaults(item, ownBox));
  if (!cause) return boxFaults(item, ownBox);
  const { geometry, bbox } = remade ?? hullAround(grounds);
  const doubt = evidence.excess ?? evidence.doubt;
  // Either value alone would leave a bbox that does not hold the geometry, so each finding writes both.
  const writes: Fault['writes'] = [
    [item, 'geometry', geometry],
    [item, 'bbox', bbox],
  ];
  const faults = [faultIn(item, 'geometry', geometry, cause), ...boxFaults(item, bbox, grounds[0].rim)].map(
    (fault): Fault => ({ ...fault, writes }),
  );
  if (doubt) evidence.onUnchecked(`its geometry is not corrected, since ${doubt}`);
  return doubt ? uncorrected(faults) : faults;
}
