import { isQualityLayer } from '../../../shared/items/quality.ts';
import { InputError } from '../../../shared/problem.ts';
import { Unsupported } from '../../datasets/format.ts';
import { isTimeUnit } from './cf-time.ts';
import { isCoordinate, relative, shortNameOf, sizeOf, textOf, type Cube, type Variable } from './cube.ts';
import { spatialDimensionsOf } from './spatial.ts';
import { timelineOf, type Timeline } from './timeline.ts';

export type Role = 'x' | 'y' | 'longitude' | 'latitude' | 'time' | 'z';

/** What places a cube's data variables. */
export interface Axes {
  /** The variables that lie on the grid, best first. */
  data: Variable[];
  /** The dimensions of rows and of columns. Stations and tracks have one, which is both. */
  dimensions: [y: string, x: string];
  /** One value for each row and each column. */
  lines?: [y: Variable, x: Variable];
  /** One value for each cell. */
  cells?: [latitude: Variable, longitude: Variable];
  /** True when GeoZarr's attributes place the first variable. */
  isSpatial?: boolean;
  timeline: Timeline;
}

const BY_STANDARD_NAME: [RegExp, Role][] = [
  [/^longitude$/, 'longitude'],
  [/^latitude$/, 'latitude'],
  [/^(projection_x_(angular_)?coordinate|grid_longitude)$/, 'x'],
  [/^(projection_y_(angular_)?coordinate|grid_latitude)$/, 'y'],
];
const BY_NAME: [RegExp, Role][] = [
  [/^(nav_|x)?lon(g|gitude)?s?(_0|_rho)?$/i, 'longitude'],
  [/^(nav_|x)?lat(itude)?s?(_0|_rho)?$/i, 'latitude'],
  [/^(xc?|rlon|easting|xgrid|xdim)$/i, 'x'],
  [/^(yc?|rlat|northing|ygrid|ydim)$/i, 'y'],
];

export function roleOf(variable: Variable): Role | undefined {
  const [units, axis] = [textOf(variable, 'units'), textOf(variable, 'axis').toLowerCase()];
  if (variable.dataType === 'other') return undefined;
  if (isTimeUnit(units)) return 'time';
  const named = (rules: [RegExp, Role][], name: string): Role | undefined =>
    rules.find(([rule]) => rule.test(name))?.[1];
  return (
    named(BY_STANDARD_NAME, textOf(variable, 'standard_name')) ??
    (/^degrees?_?e(ast)?$/i.test(units) ? 'longitude' : /^degrees?_?n(orth)?$/i.test(units) ? 'latitude' : undefined) ??
    named(BY_NAME, shortNameOf(variable.name)) ??
    (axis === 'x' || axis === 'y' ? axis : axis === 'z' || textOf(variable, 'positive') ? 'z' : undefined)
  );
}

/** Coordinates, their bounds and grid mappings, which describe the data and are none. */
export function auxiliariesOf(cube: Cube): Set<Variable> {
  const named = cube.variables.flatMap((variable) =>
    ['coordinates', 'bounds', 'climatology', 'grid_mapping', 'cell_measures']
      .flatMap((attribute) => textOf(variable, attribute).split(/[\s:]+/))
      .flatMap((name) => (name && relative(cube, variable, name)) || []),
  );
  const isPlace = (each: Variable): boolean =>
    ['longitude', 'latitude'].includes(roleOf(each) ?? '') ||
    (each.dimensions.length <= 1 && roleOf(each) !== undefined);
  return new Set([
    ...named,
    ...cube.variables.filter(
      (each) =>
        isCoordinate(each) || isPlace(each) || 'grid_mapping_name' in each.attributes || 'crs_wkt' in each.attributes,
    ),
  ]);
}

function placingOf(cube: Cube, variable: Variable): Omit<Axes, 'data' | 'timeline'> | undefined {
  const own = cube.variables.filter(
    ({ dimensions }) => dimensions.length > 0 && dimensions.every((name) => variable.dimensions.includes(name)),
  );
  const find = (role: Role, isLine: boolean): Variable | undefined =>
    own
      .filter((each) => each !== variable && roleOf(each) === role && (each.dimensions.length === 1) === isLine)
      .toSorted((a, b) => Number(isCoordinate(b)) - Number(isCoordinate(a)))[0];
  const pair = (roles: [Role, Role], isLine: boolean): [Variable, Variable] | undefined => {
    const [y, x] = roles.map((role) => find(role, isLine));
    return y && x ? [y, x] : undefined;
  };
  const [geographic, cells] = [pair(['latitude', 'longitude'], true), pair(['latitude', 'longitude'], false)];
  const lines = pair(['y', 'x'], true) ?? geographic;
  const spatial = spatialDimensionsOf(variable);
  if (lines)
    return { dimensions: [lines[0].dimensions[0], lines[1].dimensions[0]], lines, cells, isSpatial: Boolean(spatial) };
  if (spatial) return { dimensions: spatial, cells, isSpatial: true };
  return cells && { dimensions: cells[0].dimensions.slice(-2) as [string, string], cells };
}

function emptied({ name, dimensions, shape }: Variable, { dimensions: across }: Pick<Axes, 'dimensions'>): InputError {
  const dimension = dimensions[shape.indexOf(0)];
  const isTime = !across.includes(dimension) && /time|date|step|rec|^t$/i.test(shortNameOf(dimension));
  return new InputError(
    `it has no ${isTime ? 'time steps' : 'values'}: its variable ${name} has the length 0 along ${dimension}`,
    'Check that the program that wrote it ran to its end, or filter it out.',
    'empty-cube',
  );
}

/** `wanted` names the one variable to go by. Otherwise they are those on the grid of the first. */
export function axesOf(cube: Cube, wanted?: string): Axes {
  const auxiliary = auxiliariesOf(cube);
  const isFlags = ({ name }: Variable): number => Number(isQualityLayer(shortNameOf(name)));
  const placeable = cube.variables
    .filter((each) => !auxiliary.has(each) && each.dataType !== 'other')
    .flatMap((variable) => {
      const placing = placingOf(cube, variable);
      return placing ? [{ variable, ...placing }] : [];
    });
  // GeoZarr keeps overviews as arrays like any other, and the finest level is the data.
  const fineness = ({ variable, isSpatial }: (typeof placeable)[0]): number => (isSpatial ? sizeOf(variable.shape) : 0);
  const placed = placeable
    .filter(({ variable }) => !variable.shape.includes(0))
    .toSorted(
      (a, b) =>
        isFlags(a.variable) - isFlags(b.variable) ||
        b.variable.shape.length - a.variable.shape.length ||
        fineness(b) - fineness(a),
    );
  const isWanted = ({ variable: { name } }: { variable: Variable }): boolean =>
    !wanted || [name, `/${name}`, shortNameOf(name)].includes(wanted);
  const [first, empty] = [placed.find(isWanted), placeable.find(isWanted)];
  if (!first && empty) throw emptied(empty.variable, empty);
  if (placed.length === 0)
    throw new Unsupported(
      'none of its variables has coordinates',
      'Add x and y, or longitude and latitude, as the CF conventions describe them.',
      'unsupported-format',
    );
  if (!first)
    throw new InputError(
      `it has no subdataset “${wanted}”`,
      `Choose one of: ${placed.map(({ variable }) => variable.name).join(', ')}.`,
      { code: 'no-such-subdataset', setting: 'footprint.subdataset' },
    );
  const { variable: lead, ...placing } = first;
  const gridOf = ({ variable, dimensions }: typeof first): string =>
    String([
      dimensions.map((name) => [name, variable.shape[variable.dimensions.indexOf(name)]]),
      variable.attributes['spatial:transform'],
    ]);
  const data = wanted
    ? [lead]
    : placed.filter((each) => gridOf(each) === gridOf(first)).map(({ variable }) => variable);
  return { ...placing, data, timeline: timelineOf(cube, lead, placing.dimensions) };
}
