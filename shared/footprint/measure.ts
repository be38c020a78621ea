import type { Crs } from '../crs/crs.ts';
import { Boundary, type Gap } from '../geometry/boundary.ts';
import { subtract } from '../geometry/overlay.ts';
import type { Point, Polygon } from '../geometry/ring.ts';
import { groundArea } from '../geometry/surface.ts';
import { merged, shapesOf, type Footprint } from './fit.ts';
import { fitModeOf, parseMaxError, type FitOptions, type Tolerance } from './options.ts';
import { fineScale } from './rounding.ts';
import { EDGE_FINENESS, type Shape } from './shape.ts';
import type { Trace } from './trace.ts';

export interface Measures {
  vertices: number;
  /** Of the geometry as compact JSON. */
  bytes: number;
  /** The farthest that the footprint's edge and the traced edge are from each other. */
  errorMetres: number;
  worstPoint: Point;
}

export interface Coverage {
  /** Square metres of valid pixels. */
  dataArea: number;
  leftOutArea: number;
  takenInArea: number;
}

const PIXEL: Tolerance = { amount: 1, unit: 'px' };
/** Errors are measured to about a centimetre, however small they are. */
const FINEST_METRES = 0.1;

function truthOf(shapes: Shape[], options: FitOptions, tolerance: Tolerance): Polygon[] {
  const scale = fineScale(shapes[0].placement.surface);
  return merged(
    shapes.map((shape) => shape.truth(tolerance, scale)),
    options,
    scale,
  );
}

/** The traced shape in WGS 84, to a fiftieth of a pixel. */
export function trueShape(traces: Trace[], options: FitOptions): Polygon[] {
  return truthOf(shapesOf(traces, options), options, { amount: 0.25, unit: 'px' });
}

export function measure(traces: Trace[], footprint: Footprint, options: FitOptions, destination?: Crs): Measures {
  const shapes = shapesOf(traces, options, destination);
  const { surface, atAnchor } = shapes[0].placement;
  const fitted = new Boundary(footprint.polygons, surface);
  const gapAt = (tolerance: Tolerance): Gap => {
    const truth = truthOf(shapes, options, tolerance);
    return truth.length > 0
      ? new Boundary(truth, surface).widestGap(fitted)
      : { metres: 0, at: footprint.polygons[0][0][0] };
  };
  const tolerance = fitModeOf(options) === 'auto' ? parseMaxError(options.max_error) : PIXEL;
  let gap = gapAt(tolerance);
  const blurMetres = (tolerance.amount * (tolerance.unit === 'm' ? 1 : atAnchor.shortest)) / EDGE_FINENESS;
  // An error not well above the blur of the followed edge is measured again against a closer one.
  if (gap.metres < 5 * blurMetres)
    gap = gapAt({ amount: Math.max(FINEST_METRES, gap.metres / 2, blurMetres / 16), unit: 'm' });
  const bytes = JSON.stringify(footprint.geometry).length;
  return { vertices: footprint.vertices, bytes, errorMetres: Math.round(gap.metres * 1e4) / 1e4, worstPoint: gap.at };
}

/** How a footprint differs from the valid pixels themselves, given as outlines with their holes. */
export function coverage(outlines: Trace[], footprint: Footprint, options: FitOptions, destination?: Crs): Coverage {
  const shapes = shapesOf(outlines, options, destination);
  const { surface } = shapes[0].placement;
  const data = truthOf(shapes, options, { amount: 1 / 16, unit: 'px' });
  const area = (polygons: Polygon[]): number => Math.max(0, groundArea(surface, polygons.flat()));
  const dataArea = area(data);
  const leftOutArea = area(subtract(data, footprint.polygons, fineScale(surface)));
  return { dataArea, leftOutArea, takenInArea: Math.max(0, area(footprint.polygons) - dataArea + leftOutArea) };
}

/** The ground that `coverage` measures, to be drawn. */
export function mismatch(
  outlines: Trace[],
  { polygons }: Footprint,
  options: FitOptions,
): { leftOut: Polygon[]; takenIn: Polygon[] } {
  const shapes = shapesOf(outlines, options);
  const [data, scale] = [
    truthOf(shapes, options, { amount: 1 / 16, unit: 'px' }),
    fineScale(shapes[0].placement.surface),
  ];
  return { leftOut: subtract(data, polygons, scale), takenIn: subtract(polygons, data, scale) };
}
