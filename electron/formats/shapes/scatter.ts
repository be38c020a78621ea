import { isAngular, isGeographic, type Crs } from '../../../shared/crs/crs.ts';
import type { Trace } from '../../../shared/footprint/trace.ts';
import { convexHull } from '../../../shared/geometry/hull.ts';
import {
  boxOf,
  boxRing,
  comparePoints,
  signedArea,
  type Box,
  type Point,
  type Ring,
} from '../../../shared/geometry/ring.ts';
import { METRES_PER_DEGREE, wrap } from '../../../shared/geometry/surface.ts';
import { InputError, Misplaced } from '../../../shared/problem.ts';

/** Along the longer side. A cell is what one pixel of error stands for. */
const CELLS = 20_000;
const LEAST_CELL_METRES = 0.25;
/** A fit may cut one cell into the outline, and must still cover every point. */
const MARGIN_CELLS = 1.5;
const POINTS_HELD = 4096;
const SECTOR_DEGREES = 10;
/** An edge is straight in degrees, unless both its ends are this near the antimeridian together. Then it crosses it. */
const CROSSING_DEGREES = 20;
/** Data that is wider than this is not taken to cross the antimeridian. */
const WIDEST_CROSSING_DEGREES = 200;
const POLAR_LATITUDE = 60;

export type Form = 'points' | 'line' | 'ring';
/** `xy` is x, y, x, y and so on. */
export type Visit = (xy: ArrayLike<number>, form: Form) => void;

/** How far east an edge goes. */
export function eastward(from: number, to: number): number {
  const distance = Math.abs(to - from);
  return distance > 360 - CROSSING_DEGREES && distance < 360 ? wrap(to - from) : to - from;
}

/** Gathers any number of points and lines, in flat memory, into an outline that covers them. */
export class Scatter {
  private readonly isInDegrees: boolean;
  /** A hull for each sector of longitude, since where the world is best cut open is known only at the end. */
  private readonly sectors: Point[][] = [];
  /** For each degree from -180, whether anything lies in it. */
  private readonly taken = new Uint8Array(360);
  private readonly poles = new Set<number>();
  private crosses = false;

  constructor(private readonly crs: Crs) {
    this.isInDegrees = isGeographic(crs);
  }

  readonly add: Visit = (xy, form) => {
    let turned = 0;
    for (let at = 0; at < xy.length; at += 2) {
      const [x, y] = [xy[at], xy[at + 1]];
      if (!Number.isFinite(x + y)) continue;
      if (!this.isInDegrees) {
        this.keep(0, [x, y]);
        continue;
      }
      if (Math.abs(y) > 90.001 || Math.abs(x) > 540)
        throw new Misplaced(
          `its CRS is in degrees, but it has the coordinates ${x}, ${y}`,
          'Supply the right one with --crs and --force-crs (crs and force_crs in the recipe).',
          { code: 'off-earth', setting: 'footprint.crs' },
        );
      const longitude = Math.abs(x) > 180.000001 ? wrap(x) : x;
      const run = form === 'points' || at === 0 ? 0 : eastward(x, xy[at - 2]) || 0;
      this.mark(longitude + Math.min(0, run), longitude + Math.max(0, run));
      this.keep(Math.max(0, Math.floor((longitude + 180) / SECTOR_DEGREES)), [longitude, y]);
      turned += run;
    }
    if (form === 'ring' && Math.abs(turned) > 359) this.poles.add(90 * Math.sign(xy[1]));
  };

  /** Points with the same hull as all. Across the antimeridian their longitudes run past 180. */
  private hull(): Ring {
    const points = this.sectors.flat();
    if (points.length === 0)
      throw new InputError('it holds no coordinates', 'Check that it is the file you meant.', 'no-features');
    if (!this.isInDegrees) return points;
    const [[, south, , north], gap] = [boxOf(points), this.widestGap()];
    if (gap.width < 180 && (south > POLAR_LATITUDE || north < -POLAR_LATITUDE)) this.poles.add(90 * Math.sign(south));
    const isCutAtRim = gap.from + gap.width >= 180 || gap.from === -180;
    if (this.poles.size === 0 && !isCutAtRim && 360 - gap.width <= WIDEST_CROSSING_DEGREES)
      return points.map(([x, y]) => [x <= gap.from ? x + 360 : x, y]);
    if (this.poles.size === 0 && !this.crosses) return points;
    return boxRing([-180, Math.min(south, ...this.poles), 180, Math.max(north, ...this.poles)]);
  }

  /** `margin` is the size of what each point stands for, on either side of it. */
  trace(margin = 0): Trace {
    const [hull, crs] = [this.hull(), this.crs];
    const box = boxOf(hull);
    const unit = isAngular(crs) ? METRES_PER_DEGREE : Number(crs.parameters.to_meter ?? 1);
    const cell = Math.max((box[2] - box[0]) / CELLS, (box[3] - box[1]) / CELLS, LEAST_CELL_METRES / unit);
    const reach = margin + MARGIN_CELLS * cell;
    const limits: Box = this.isInDegrees
      ? [-180, -90, box[2] > 180.000001 ? Infinity : 180, 90]
      : [-Infinity, -Infinity, Infinity, Infinity];
    const grown = convexHull(outermost(hull).flatMap((point) => around(point, reach, limits)));
    const [west, south, east, north] = boxOf(grown);
    const [width, height] = [east - west, north - south].map((side) => Math.ceil(side / cell));
    const [across, down] = [(east - west) / width, (north - south) / height];
    const ring = grown.map(([x, y]): Point => [(x - west) / across, (north - y) / down]);
    return {
      grid: { width, height, transform: [across, 0, west, 0, -down, north], isNominal: true, crs },
      rings: [signedArea(ring) > 0 ? ring : ring.toReversed()],
      convex: true,
    };
  }

  private keep(sector: number, point: Point): void {
    const points = (this.sectors[sector] ??= []);
    if (points.push(point) % POINTS_HELD === 0) this.sectors[sector] = outermost(points);
  }

  private mark(west: number, east: number): void {
    this.crosses ||= west < -180.000001 || east > 180.000001;
    const first = Math.min(Math.floor(west), 179);
    const last = east <= 180 ? Math.min(Math.floor(east), 179) : Math.floor(east);
    for (let degree = first; degree <= last; degree++) this.taken[(degree + 900) % 360] = 1;
  }

  private widestGap(): { from: number; width: number } {
    let [widest, width] = [{ from: -180, width: 0 }, 0];
    for (let at = 0; at < 720; at++) {
      width = this.taken[at % 360] ? 0 : width + 1;
      if (width > widest.width) widest = { from: ((at - width + 1) % 360) - 180, width };
    }
    return widest;
  }
}

/** The hull's points, or the two ends where all lie on one line. */
function outermost(points: Point[]): Point[] {
  const hull = convexHull(points);
  if (hull.length >= 3) return hull;
  const sorted = points.toSorted(comparePoints);
  return [sorted[0], sorted.at(-1)!];
}

function around([x, y]: Point, reach: number, [west, south, east, north]: Box): Ring {
  return boxRing([
    Math.max(west, x - reach),
    Math.max(south, y - reach),
    Math.min(east, x + reach),
    Math.min(north, y + reach),
  ]);
}
