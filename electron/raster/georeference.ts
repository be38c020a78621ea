import { isGeographic, type Crs } from '../../shared/crs/crs.ts';
import { withDatumShift } from '../../shared/crs/epsg.ts';
import { parseCrs } from '../../shared/crs/parse.ts';
import { projectorFor } from '../../shared/crs/projector.ts';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import { toNative, type Affine, type Grid } from '../../shared/footprint/trace.ts';
import { InputError } from '../../shared/problem.ts';
import { fitControlPoints, type ControlPoint } from './control-points.ts';

/** What one place in or beside a file says about where it lies. */
export interface Georeference {
  transform?: Affine;
  controlPoints?: ControlPoint[];
  /** A function, so that a CRS that we cannot read does no harm when another is used. */
  crs?: () => Crs | undefined;
}

export function fromGdalOrder([c, a, b, f, d, e]: number[]): Affine {
  return [a, b, c, d, e, f];
}

/** A world file gives the centre of the first pixel, in the order a, d, b, e, c, f. */
export function readWorldFile(text: string): Georeference {
  const values = text
    .trim()
    .split(/\s+/)
    .slice(0, 6)
    .map((word) => Number(word.replace(',', '.')));
  if (values.length < 6 || values.some(Number.isNaN))
    throw new InputError('its world file does not hold six numbers', 'Correct the world file.');
  const [a, d, b, e, x, y] = values;
  return { transform: [a, b, x - (a + b) / 2, d, e, y - (d + e) / 2] };
}

function crsOf(sources: Georeference[], options: TraceOptions): Crs {
  if (options.crs && options.force_crs) return parseCrs(options.crs);
  try {
    for (const source of sources) {
      const crs = source.crs?.();
      if (crs && projectorFor(crs)) return crs;
    }
    throw new InputError('it has no CRS', 'Supply one with --crs (crs in the recipe), such as EPSG:32632.');
  } catch (error) {
    if (options.crs && error instanceof InputError) return parseCrs(options.crs);
    throw error;
  }
}

/** `sources` are in order of precedence. */
export function gridOf(width: number, height: number, sources: Georeference[], options: TraceOptions): Grid {
  const { transform, controlPoints } = sources.find((source) => source.transform ?? source.controlPoints?.length) ?? {};
  const crs = crsOf(sources, options);
  const placing = transform ? { transform } : controlPoints && fitControlPoints(controlPoints, isGeographic(crs));
  if (!placing)
    throw new InputError(
      'nothing ties its pixels to the ground',
      'Add a transform, ground control points or a world file.',
    );
  const [a, b, , d, e] = placing.transform;
  if (!placing.transform.every(Number.isFinite) || a * e === b * d) {
    throw new InputError('its transform gives its pixels no size', 'Correct its georeferencing.');
  }
  return { width, height, ...placing, crs: withDatumShift(crs, toNative(placing, [width / 2, height / 2])) };
}
