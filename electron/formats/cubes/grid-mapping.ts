import type { Crs } from '../../../shared/crs/crs.ts';
import { crsFromProjjson, type Projjson } from '../../../shared/crs/from-projjson.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import { unplaceable } from '../../../shared/crs/projector.ts';
import { RADIANS_PER_DEGREE } from '../../../shared/geometry/surface.ts';
import { isObject } from '../../../shared/stac/document.ts';
import { numbersOf, relative, shortNameOf, textOf, type Cube, type Variable } from './cube.ts';
import type { Unit } from './units.ts';

type Attributed = Pick<Variable, 'attributes'>;

/** CF's appendix F, by PROJ's names. */
const PROJECTIONS: Record<string, string | undefined> = {
  latitude_longitude: 'longlat',
  albers_conical_equal_area: 'aea',
  azimuthal_equidistant: 'aeqd',
  geostationary: 'geos',
  lambert_azimuthal_equal_area: 'laea',
  lambert_conformal_conic: 'lcc',
  lambert_cylindrical_equal_area: 'cea',
  mercator: 'merc',
  orthographic: 'ortho',
  polar_stereographic: 'stere',
  rotated_latitude_longitude: 'ob_tran +o_proj=longlat',
  sinusoidal: 'sinu',
  stereographic: 'stere',
  transverse_mercator: 'tmerc',
};
const PARAMETERS = {
  lon_0: ['longitude_of_central_meridian', 'straight_vertical_longitude_from_pole', 'longitude_of_projection_origin'],
  lat_0: ['latitude_of_projection_origin'],
  k_0: ['scale_factor_at_central_meridian', 'scale_factor_at_projection_origin'],
  x_0: ['false_easting'],
  y_0: ['false_northing'],
  h: ['perspective_point_height'],
  o_lat_p: ['grid_north_pole_latitude'],
  o_lon_p: ['north_pole_grid_longitude'],
  pm: ['longitude_of_prime_meridian'],
};
const SPELT_OUT = [
  'crs_wkt',
  'spatial_ref',
  'esri_pe_string',
  'proj:wkt2',
  'proj:code',
  'proj:epsg',
  'epsg_code',
  'srid',
];
const AS_TEXT = ['proj4text', 'proj4', 'proj4_params', 'proj4string', 'proj', 'crs'];

function figureOf(mapping: Attributed): string {
  const [[radius], [a], [b], [rf]] = ['earth_radius', 'semi_major_axis', 'semi_minor_axis', 'inverse_flattening'].map(
    (name) => numbersOf(mapping, name),
  );
  if (!a) return radius ? `+R=${radius}` : '+datum=WGS84';
  return rf ? `+a=${a} +rf=${rf}` : b && b !== a ? `+a=${a} +b=${b}` : `+R=${a}`;
}

/** `unit` is that of the axes, in which CF gives a false origin. */
function fromParameters(mapping: Attributed, unit?: Unit): Crs | undefined {
  const name = textOf(mapping, 'grid_mapping_name');
  if (!name) return undefined;
  const projection = PROJECTIONS[name];
  if (!projection) throw unplaceable(name, 'it is no grid mapping that is known');
  const given: Record<string, number | string | undefined> = Object.fromEntries(
    Object.entries(PARAMETERS).map(([key, names]) => [key, names.flatMap((each) => numbersOf(mapping, each))[0]]),
  );
  const [first, second = first] = numbersOf(mapping, 'standard_parallel');
  const [pole] = numbersOf(mapping, 'grid_north_pole_longitude');
  const metresInUnit = unit?.metres ?? (unit && given.h ? unit.degrees! * RADIANS_PER_DEGREE * Number(given.h) : 1);
  const parameters = {
    ...given,
    ...(/lcc|aea/.test(projection) ? { lat_1: first, lat_2: second } : { lat_ts: first }),
    ...(name === 'polar_stereographic' && { lat_0: given.lat_0 ?? 90 * Math.sign(first) }),
    ...(pole !== undefined && { lon_0: pole + 180, o_lon_p: given.o_lon_p ?? 0 }),
    ...(projection === 'geos' && {
      sweep: textOf(mapping, 'sweep_angle_axis') || (textOf(mapping, 'fixed_angle_axis') === 'y' ? 'x' : 'y'),
    }),
    x_0: Number(given.x_0) * metresInUnit || undefined,
    y_0: Number(given.y_0) * metresInUnit || undefined,
    pm: given.pm || undefined,
  };
  const terms = Object.entries(parameters).flatMap(([key, value]) => (value === undefined ? [] : [`+${key}=${value}`]));
  return parseCrs(`+proj=${projection} ${terms.join(' ')} ${figureOf(mapping)}`);
}

function fromText({ attributes }: Attributed, names: string[]): Crs | undefined {
  // GDAL's own attribute in a Zarr store comes first.
  const { _CRS: gdal } = attributes;
  const texts = [isObject(gdal) ? gdal.wkt : '', ...names.map((name) => attributes[name])].map((value) =>
    String(value ?? '').trim(),
  );
  const text = texts.find((each) => /^\w+\[|proj=|epsg:+[\d.:]+$|^\d{4,6}$|^(ogc|esri|iau_?\d*):\w+$/i.test(each));
  return text ? parseCrs(text) : undefined;
}

/** GeoZarr may give a CRS in three ways at once, and any that can be read will do. */
function geoZarrWays({ attributes }: Attributed): (() => Crs | undefined)[] {
  const json = attributes['proj:projjson'];
  return [
    ...['proj:wkt2', 'proj:code'].map((name) => () => fromText({ attributes }, [name])),
    () => (isObject(json) ? crsFromProjjson(json as unknown as Projjson) : undefined),
  ];
}

export function mappingOf(cube: Cube, variable: Variable): Variable | undefined {
  // Of several, as in “wgs84: lat lon osgb: x y”, the one for the grid's own axes comes first.
  const [, ofAxes] =
    [...textOf(variable, 'grid_mapping').matchAll(/(\S+):\s+(\S+)/g)].find(([, , axis]) =>
      variable.dimensions.map(shortNameOf).includes(axis),
    ) ?? [];
  const named = [ofAxes, variable.attributes.grid_mapping, variable.attributes.coordinates, 'spatial_ref crs'].flatMap(
    (names) => String(names ?? '').split(/[\s:]+/),
  );
  const isMapping = ({ attributes }: Variable): boolean =>
    ['grid_mapping_name', ...SPELT_OUT, ...AS_TEXT].some((name) => name in attributes);
  return (
    named.flatMap((name) => (name && relative(cube, variable, name)) || []).find(isMapping) ??
    cube.variables.find(({ attributes }) => 'grid_mapping_name' in attributes)
  );
}

/** A variable's CRS: from its grid mapping, or else from an attribute of the variable or of the cube. */
export function crsOfVariable(cube: Cube, variable: Variable, unit?: Unit): Crs | undefined {
  const mapping = mappingOf(cube, variable) ?? { attributes: {} };
  const ways = [
    () => fromText(mapping, SPELT_OUT),
    () => fromParameters(mapping, unit),
    ...[mapping, variable, cube].flatMap((holder) => [
      () => fromText(holder, [...SPELT_OUT, ...AS_TEXT]),
      ...geoZarrWays(holder),
    ]),
  ];
  let fault: unknown;
  for (const way of ways)
    try {
      const crs = way();
      if (crs) return crs;
    } catch (error) {
      fault ??= error;
    }
  if (fault) throw fault;
  return undefined;
}
