import type { Crs } from '../crs/crs.ts';
import { projectorFor } from '../crs/projector.ts';
import { normalizeLongitudes } from '../geometry/antimeridian.ts';
import { lonLatBox } from '../geometry/extent.ts';
import { pointGeometry, toGeometry, type Geometry } from '../geometry/geojson.ts';
import { overlay } from '../geometry/overlay.ts';
import { boxOf, countVertices, type Box, type Point, type Polygon } from '../geometry/ring.ts';
import { InputError, type Advice } from '../problem.ts';
import { autoFit } from './auto-fit.ts';
import { biasedAutoFit, biasedFit } from './bias.ts';
import { manualFit } from './manual-fit.ts';
import { DEFAULT_PRECISION, fitModeOf, parseMaxError, type FitOptions } from './options.ts';
import { enclosingCells, gridScale } from './rounding.ts';
import { shapeOf, type Shape } from './shape.ts';
import { countedTraces, fittedTraces, onlySpotOf } from './spots.ts';
import type { Trace } from './trace.ts';
import { withinVertexCap } from './vertex-cap.ts';

export interface Footprint {
  geometry: Geometry;
  bbox: Box;
  /** Cut at the antimeridian, even where `geometry` is normalised across it. For a Point, a small box around it. */
  polygons: Polygon[];
  /** Not counting the point that closes each ring. */
  vertices: number;
  /** Where a setting could not be honoured. */
  notes: Advice[];
}

const COLLAPSED: Advice = {
  code: 'footprint-adjusted',
  setting: 'footprint.precision',
  cause: 'the footprint has no area at these settings, so it is the smallest box around the data',
  fix: 'Raise the precision, or lower the simplify tolerance.',
};
const FIT_DROPPED: Advice = {
  code: 'footprint-adjusted',
  setting: 'footprint.simplify_tolerance',
  cause: 'no manual fit at these settings honours the bias, so the auto fit is used',
  fix: 'Lower the simplify tolerance, or raise the densification.',
};
const BIAS_DROPPED: Advice = {
  code: 'footprint-adjusted',
  setting: 'footprint.precision',
  cause: 'no footprint at these settings honours the bias, so it is balanced',
  fix: 'Raise the precision.',
};

function fitShape(shape: Shape, options: FitOptions, scale: number, notes: Set<Advice>): Polygon[] {
  const tolerance = parseMaxError(options.max_error);
  const isAuto = fitModeOf(options) === 'auto';
  const balanced = (moved: Shape): Polygon[] =>
    isAuto ? autoFit(moved, tolerance, scale) : manualFit(moved, options, scale);
  if (options.bias && options.bias !== 'balanced') {
    const side = options.bias === 'cover' ? 1 : -1;
    const biased = isAuto ? biasedAutoFit(shape, tolerance, scale, side) : biasedFit(shape, balanced, side);
    if (biased.length > 0) return biased;
    const rescued = isAuto ? [] : biasedAutoFit(shape, tolerance, scale, side);
    notes.add(rescued.length > 0 ? FIT_DROPPED : BIAS_DROPPED);
    if (rescued.length > 0) return rescued;
  }
  const polygons = balanced(shape);
  if (polygons.length > 0) return polygons;
  const points = shape.edge(tolerance).flatMap(({ steps }) => steps.map((step) => step.point));
  if (points.length === 0)
    throw new InputError(
      'its valid pixels lie off the Earth',
      'Check its georeferencing and nodata value.',
      'off-earth',
    );
  notes.add(COLLAPSED);
  return enclosingCells(shape.placement.surface, points, scale);
}

/** The shapes that count towards an Item's footprint. */
export function shapesOf(traces: Trace[], options: FitOptions, destination?: Crs): Shape[] {
  return fittedTraces(traces, options).map((trace) => shapeOf(trace, destination));
}

export function merged(parts: Polygon[][], { merge }: FitOptions, scale: number): Polygon[] {
  return parts.length === 1 ? parts[0] : overlay(parts.flat(2), scale, merge === 'intersection' ? parts.length : 1);
}

/** The one place that photos with no footprint on the ground were taken at, rounded as a vertex is. */
function pointOf(traces: Trace[], options: FitOptions, scale: number, destination?: Crs): Point | undefined {
  const spot = onlySpotOf(countedTraces(traces, options));
  const point = spot && destination ? projectorFor(destination).fromLonLat(...spot) : spot;
  return point?.map((value) => Math.round(value * scale) / scale + 0) as Point | undefined;
}

/**
 * The footprint of one Item from the traces of its assets, in WGS 84 or else in `destination`.
 * It is pure, so the preview and the export agree.
 */
export function fit(traces: Trace[], options: FitOptions, destination?: Crs): Footprint {
  const shapes = shapesOf(traces, options, destination);
  const { surface } = shapes[0].placement;
  const scale = gridScale(surface, options.precision ?? DEFAULT_PRECISION);
  const { polygons, notes } = withinVertexCap(shapes, options, (reduced, settings) => {
    const raised = new Set<Advice>();
    const parts = reduced.map((shape) => fitShape(shape, settings, scale, raised));
    return { polygons: merged(parts, options, scale), notes: [...raised] };
  });
  if (polygons.length === 0) {
    throw new InputError(
      'its assets have no valid ground in common',
      'Merge them by union or first, not by intersection.',
      { code: 'footprint-failed', setting: 'footprint.merge' },
    );
  }
  const point = pointOf(traces, options, scale, destination);
  if (point)
    return {
      geometry: pointGeometry(point),
      bbox: [...point, ...point],
      polygons,
      vertices: 1,
      notes: [],
    };
  const isNormalized = surface.geographic && options.antimeridian === 'normalize';
  const written = isNormalized ? normalizeLongitudes(polygons, scale) : polygons;
  const bbox = surface.geographic && !isNormalized ? lonLatBox(written) : boxOf(written.flatMap(([shell]) => shell));
  return { geometry: toGeometry(written), bbox, polygons, vertices: countVertices(written.flat()), notes };
}
