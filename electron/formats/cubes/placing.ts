import { isAngular, isGeographic, type Crs } from '../../../shared/crs/crs.ts';
import { withDatumShift } from '../../../shared/crs/epsg.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { isIdentity, toNative, type Affine, type Grid } from '../../../shared/footprint/trace.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import { crsOf } from '../../datasets/georeference.ts';
import { roleOf, type Axes } from './axes.ts';
import { textOf, type Cube, type Variable } from './cube.ts';
import { crsOfVariable, mappingOf } from './grid-mapping.ts';
import { evenLine, lineOf, type Line } from './line.ts';
import { spatialTransformOf } from './spatial.ts';
import { factorOf, unitOf } from './units.ts';

export interface Lines {
  crs: Crs;
  y: Line;
  x: Line;
  /** The transform of a grid that is turned against its CRS. `x` and `y` then only span the centres of its cells. */
  rotated?: Affine;
}

/** A CRS, and what turns the values of the y and the x axis into its units. */
export interface Frame {
  crs: Crs;
  factors: number[];
}

export function frameOf(cube: Cube, { data: [lead], lines }: Axes, options: TraceOptions): Frame {
  // A CRS that is forced on a file also says what its coordinates are in, where their own units cannot.
  const isForced = Boolean(options.crs && options.force_crs);
  const units = (lines ?? []).map((axis) => {
    try {
      return unitOf(axis);
    } catch (error) {
      if (isForced) return undefined;
      throw error;
    }
  });
  let own: Crs | undefined;
  const stated = (): Crs | undefined => (own = crsOfVariable(cube, lead, units[1]));
  // Some writers call the axes of a rotated grid longitude and latitude. In a map's projection they are only in lengths.
  const inDegrees = (crs = stated()): Crs =>
    crs && (isGeographic(crs) || (isAngular(crs) && textOf(lead, 'grid_mapping'))) ? crs : parseCrs('EPSG:4326');
  const isLongitude = lines && roleOf(lines[1]) === 'longitude' && !units[1]?.metres;
  const crs = crsOf([{ crs: isLongitude ? inDegrees : stated }], options);
  const factorFor = (axis: Variable, at: number): number => {
    const factor = units[at] ? factorOf(units[at], crs) : 1;
    if (factor || crs !== own) return factor ?? 1;
    throw new InputError(
      `its axis ${axis.name} is in “${textOf(axis, 'units')}”, but its CRS is in ${isAngular(crs) ? 'angles' : 'lengths'}`,
      'Correct its units or its grid mapping, or supply the CRS with --crs and --force-crs (crs and force_crs in the recipe).',
      { code: 'invalid-georeference', setting: 'footprint.crs' },
    );
  };
  return { crs, factors: (lines ?? []).map(factorFor) };
}

async function fromCoordinates(cube: Cube, { data: [lead], lines }: Axes, { crs, factors }: Frame): Promise<Lines> {
  const mapping = mappingOf(cube, lead);
  const [, across, , , , down] = (mapping ? textOf(mapping, 'GeoTransform') : '').split(/\s+/).map(Number);
  const read = async ([ofY, ofX]: number[]): Promise<Lines> => ({
    crs,
    y: await lineOf(cube, lines![0], ofY, false, down),
    x: await lineOf(cube, lines![1], ofX, isAngular(crs), across),
  });
  const found = await read(factors);
  // With no unit, a geostationary axis is in CF's radians if all of it would else lie within a metre of the nadir.
  const areRadians =
    crs.parameters.proj === 'geos' &&
    lines!.every((axis) => !textOf(axis, 'units')) &&
    [found.x, found.y].every(({ centres }) => centres.every((value) => Math.abs(value) < 1));
  return areRadians ? read(factors.map(() => factorOf({ degrees: 180 / Math.PI }, crs)!)) : found;
}

function fromTransform({ data: [lead], dimensions }: Axes, crs: Crs): Lines {
  const [height, width] = dimensions.map((name) => lead.shape[lead.dimensions.indexOf(name)]);
  const transform = spatialTransformOf(lead, [height, width]);
  const [a, b, c, d, e, f] = transform;
  if (b === 0 && d === 0) return { crs, y: evenLine(f + e / 2, e, height), x: evenLine(c + a / 2, a, width) };
  const corners = [0.5, height - 0.5].flatMap((row) =>
    [0.5, width - 0.5].map((column) => toNative({ transform }, [column, row])),
  );
  const spanning = (side: number, length: number): Line => {
    const values = corners.map((corner) => corner[side]);
    return evenLine(Math.min(...values), (Math.max(...values) - Math.min(...values)) / Math.max(1, length - 1), length);
  };
  return { crs, y: spanning(1, height), x: spanning(0, width), rotated: transform };
}

const areAlike = (one: Line, other: Line): boolean =>
  [0, -1].every((end) => Math.abs(one.centres.at(end)! - other.centres.at(end)!) < Math.abs(other.step) / 4);

/** Coordinates outrank a transform, since xarray cuts them with the data and leaves attributes as they were. */
async function chosenLines(cube: Cube, axes: Axes, frame: Frame, notes: Advice[]): Promise<Lines> {
  if (!axes.lines) return fromTransform(axes, frame.crs);
  const lines = await fromCoordinates(cube, axes, frame);
  const stated = axes.data[0].attributes['spatial:transform'];
  if (!axes.isSpatial || !Array.isArray(stated)) return lines;
  const [{ x, y }, isRotated] = [lines, Boolean(stated[1] || stated[3])];
  const areIndexes = isIdentity([x.step, 0, x.centres[0], 0, y.step, y.centres[0]]);
  if (isRotated || areIndexes || !x.step || !y.step) return fromTransform(axes, frame.crs);
  try {
    const other = fromTransform(axes, frame.crs);
    if (areAlike(x, other.x) && areAlike(y, other.y)) return lines;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  notes.push({
    code: 'invalid-georeference',
    cause: `its spatial:transform does not fit its axes ${axes.lines.map(({ name }) => name).join(' and ')}, so the axes place it`,
    fix: 'Correct its spatial: attributes.',
  });
  return lines;
}

export async function linesOf(cube: Cube, axes: Axes, options: TraceOptions, notes: Advice[]): Promise<Lines> {
  const lines = await chosenLines(cube, axes, frameOf(cube, axes, options), notes);
  const [x, y] = [lines.x, lines.y].map(({ centres }) => centres[centres.length >> 1]);
  return { ...lines, crs: withDatumShift(lines.crs, [x, y]) };
}

/** North is up, as GDAL and every reader of `proj:transform` expect, whichever way the rows are stored. */
export function gridOfLines({ crs, x, y, rotated }: Lines): Grid {
  const top = Math.max(y.centres[0], y.centres.at(-1)!) + Math.abs(y.step) / 2;
  const [left, north] = [x.centres[0] - x.step / 2, top].map((edge) => Number(edge.toPrecision(14)));
  return {
    width: x.centres.length,
    height: y.centres.length,
    transform: rotated ?? [x.step, 0, left, 0, -Math.abs(y.step), north],
    crs,
  };
}
