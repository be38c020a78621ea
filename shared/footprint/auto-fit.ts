import { Boundary } from '../geometry/boundary.ts';
import { onRim } from '../geometry/cut.ts';
import type { Point, Polygon } from '../geometry/ring.ts';
import { douglasPeucker, dropNeedless, type Deviation } from '../geometry/simplify.ts';
import { distanceToSegment, METRES_PER_DEGREE, wrap } from '../geometry/surface.ts';
import { assemble, lockedSteps } from './assemble.ts';
import type { Tolerance } from './options.ts';
import { roundingMetres } from './rounding.ts';
import { EDGE_FINENESS, type Shape } from './shape.ts';
import type { Path } from './walk.ts';

/** A triangle and its closing point. */
const MIN_POINTS = 4;
const REPAIR_ROUNDS = 6;
/** Where rounding alone takes the whole tolerance, simplifying still gets this share of it. */
const LEAST_SHARE = 0.2;

/** One path, the error allowed at each of its points in metres, and the points chosen so far. */
class Simplification {
  readonly allowed: number[];
  readonly locked: boolean[];
  private readonly deviation: Deviation;
  private kept?: number[];

  constructor(
    shape: Shape,
    readonly path: Path,
    tolerance: Tolerance,
    rounding: number,
  ) {
    const { surface } = shape.placement;
    const amount = shape.amountFor(path.ring, tolerance);
    const points = path.steps.map((step) => step.point);
    this.allowed = path.steps.map((step) => shape.metresAt(step, amount, tolerance.unit));
    this.locked = lockedSteps(path);
    // Halving finds at least half of an edge's bend, so the followed edge is off by up to twice its fineness.
    const budgets = this.allowed.map((metres) =>
      Math.max(metres * LEAST_SHARE, metres * (1 - 2 / EDGE_FINENESS) - rounding),
    );
    // A degree of longitude is taken at its longest within reach, which matters beside a pole.
    const scales = points.map(([, y], i) =>
      surface.metresPerUnit(Math.max(0, Math.abs(y) - budgets[i] / METRES_PER_DEGREE)),
    );
    this.deviation = (i, from, to) => distanceToSegment(points[i], points[from], points[to], scales[i]) / budgets[i];
  }

  points(): Point[] {
    this.kept ??= dropNeedless(
      douglasPeucker(this.locked, this.deviation, MIN_POINTS),
      this.locked,
      this.deviation,
      MIN_POINTS,
    );
    return this.kept.map((i) => this.path.steps[i].point);
  }

  lock(index: number): boolean {
    const around = [index - 1, index, index + 1].filter((i) => this.locked[i] === false);
    for (const i of around) this.locked[i] = true;
    if (around.length > 0) this.kept = undefined;
    return around.length > 0;
  }
}

/** Simplified rings can cross and swallow a thin part. This pins down the points that were left too far out. */
function lockStrays(shape: Shape, simplifications: Simplification[], polygons: Polygon[]): boolean {
  const { surface } = shape.placement;
  const boundary = polygons.length > 0 ? new Boundary(polygons, surface) : undefined;
  let changed = false;
  for (const simplification of simplifications) {
    simplification.path.steps.forEach(({ point, onSeam }, i) => {
      if (onSeam || onRim(surface, [wrap(point[0], surface.period), point[1]])) return;
      const allowed = simplification.allowed[i];
      if (!boundary || boundary.distance(point, allowed) > allowed) changed = simplification.lock(i) || changed;
    });
  }
  return changed;
}

/** Few vertices that stay within the tolerance of the true edge, rounding included. */
export function autoFit(shape: Shape, tolerance: Tolerance, scale: number): Polygon[] {
  const { placement } = shape;
  const rounding = roundingMetres(placement.surface, scale);
  const paths = shape.edge(tolerance);
  const byPath = new Map(paths.map((path) => [path, new Simplification(shape, path, tolerance, rounding)]));
  const simplifications = [...byPath.values()];
  const canRepair = !shape.convex && simplifications.every(({ allowed }) => allowed[0] > rounding);
  for (let round = 0; ; round++) {
    const polygons = assemble(placement, paths, (path) => byPath.get(path)!.points(), scale);
    if (!canRepair || round === REPAIR_ROUNDS || !lockStrays(shape, simplifications, polygons)) return polygons;
  }
}
