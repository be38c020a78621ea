import type { Crs } from '../crs/crs.ts';
import { convexHull, hullWidth } from '../geometry/hull.ts';
import type { Polygon, Ring } from '../geometry/ring.ts';
import { assemble } from './assemble.ts';
import type { Tolerance } from './options.ts';
import { Placement, type Sample } from './placement.ts';
import type { Trace } from './trace.ts';
import { walk, type Path } from './walk.ts';

/** A shape only a few pixels across is fitted to this share of its width instead of a whole pixel. */
const SHARE_OF_WIDTH = 1 / 20;
/** The edge is followed at least this many times closer than the tolerance that it serves. */
export const EDGE_FINENESS = 12;
/** Below a millimetre, projections do not agree with their own inverses. */
const FINEST_METRES = 1e-3;
const EDGES_KEPT = 3;

/** Rings of pixels on a surface. It keeps the edges that it has followed, which makes a refit cheap. */
export class Shape {
  private readonly edges = new Map<string, Path[]>();
  private readonly widths = new Map<Ring, number>();

  constructor(
    readonly placement: Placement,
    readonly rings: Ring[],
    readonly convex: boolean,
  ) {}

  /** Pixels across the narrowest side of a ring. */
  widthOf(ring: Ring): number {
    if (!this.widths.has(ring)) this.widths.set(ring, hullWidth(convexHull(ring)));
    return this.widths.get(ring)!;
  }

  /** A tolerance as it applies to one ring, in its own unit. */
  amountFor(ring: Ring, { amount, unit }: Tolerance): number {
    return unit === 'px' && amount <= 1 ? Math.min(amount, this.widthOf(ring) * SHARE_OF_WIDTH) : amount;
  }

  metresAt(sample: Sample, amount: number, unit: Tolerance['unit']): number {
    return unit === 'm' ? amount : amount * this.placement.metresPerPixel(sample.grounded);
  }

  /** The true edge, close enough for a tolerance. Tolerances within a factor of four share one. */
  edge(tolerance: Tolerance): Path[] {
    const { unit } = tolerance;
    const amount = 4 ** Math.floor(Math.log2(tolerance.amount) / 2);
    const key = amount + unit;
    let paths = this.edges.get(key);
    if (!paths) {
      paths = this.rings.flatMap((ring) => {
        const fine = this.amountFor(ring, { amount, unit }) / EDGE_FINENESS;
        return walk(this.placement, ring, (sample) => Math.max(FINEST_METRES, this.metresAt(sample, fine, unit))) ?? [];
      });
      if (this.edges.size >= EDGES_KEPT) this.edges.delete(this.edges.keys().next().value!);
      this.edges.set(key, paths);
    }
    return paths;
  }

  /** The true shape as valid polygons. */
  truth(tolerance: Tolerance, scale: number): Polygon[] {
    return assemble(this.placement, this.edge(tolerance), ({ steps }) => steps.map((step) => step.point), scale);
  }

  withRings(rings: Ring[]): Shape {
    return new Shape(this.placement, rings, this.convex);
  }
}

const prepared = new WeakMap<Trace, Map<string, Shape>>();

export function shapeOf(trace: Trace, destination?: Crs): Shape {
  const shapes = prepared.get(trace) ?? new Map<string, Shape>();
  prepared.set(trace, shapes);
  const key = destination ? JSON.stringify(destination) : '';
  if (!shapes.has(key)) shapes.set(key, new Shape(new Placement(trace, destination), trace.rings, trace.convex));
  return shapes.get(key)!;
}

/** For a trace that will not be fitted again. Its shapes then go in the next quick collection, which a weak map outlasts. */
export function forgetShapes(trace: Trace): void {
  prepared.delete(trace);
}
