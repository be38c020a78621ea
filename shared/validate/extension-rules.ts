import { isObject } from '../stac/document.ts';
import { schemaOf } from '../stac/extensions.ts';
import { COMMON_FIELDS, statistics, time } from './common.ts';
import { CUBE_FIELDS } from './datacube.ts';
import { geometry } from './geometry.ts';
import {
  all,
  boolean,
  listOf,
  mapOf,
  matching,
  must,
  number,
  numberFrom,
  objectOf,
  oneOf,
  orNull,
  someText,
  text,
  wholeFrom,
  type Rule,
} from './rules.ts';

/** What one version of an extension asks of a document. */
export interface Extension {
  schema: string;
  /** Of its fields, without the colon. */
  prefix: string;
  /** By name, without the prefix. It has no others. */
  fields: Record<string, Rule>;
  /** An Item that lists it must use it: in its properties, or else anywhere. */
  isUsedIn?: 'properties' | 'item';
  /** The field that counts as using it, where not just any does. */
  needs?: string;
  /** It is listed only where its rules hold, and its prefix is otherwise the recipe's own to use. */
  isOptional?: boolean;
  /** It has further fields, for which we have no rules. */
  isOpen?: boolean;
}

const extension = (
  name: string,
  version: string,
  prefix: string,
  rest: Omit<Extension, 'schema' | 'prefix'>,
): Extension => ({
  schema: schemaOf(name, version),
  prefix,
  ...rest,
});
const some = (rule: Rule): Rule => listOf(rule, 'one or more', (length) => length > 0);
const percent = numberFrom(0, 100);
const anything: Rule = () => undefined;

export const COMMON_NAMES =
  'coastal blue green red rededge yellow pan nir nir08 nir09 cirrus swir16 swir22 lwir lwir11 lwir12'.split(' ');
const SPECTRUM = { center_wavelength: number, full_width_half_max: number, solar_illumination: numberFrom(0) };
const COVER = { cloud_cover: percent, snow_cover: percent };

const HISTOGRAM = {
  count: number,
  min: number,
  max: number,
  buckets: listOf(wholeFrom(), '3 or more', (length) => length >= 3),
};
const RASTER = {
  bits_per_sample: wholeFrom(),
  sampling: oneOf('area', 'point'),
  scale: number,
  offset: number,
  spatial_resolution: number,
  histogram: all(
    objectOf(HISTOGRAM, Object.keys(HISTOGRAM)),
    must(
      'only count, min, max and buckets',
      (value) => !isObject(value) || Object.keys(value).every((key) => key in HISTOGRAM),
    ),
  ),
};

const PROJECTION = {
  wkt2: orNull(text),
  projjson: orNull(objectOf({})),
  geometry,
  bbox: listOf(number, '4 or 6 numbers', (length) => length === 4 || length === 6),
  centroid: objectOf({ lat: numberFrom(-90, 90), lon: numberFrom(-180, 180) }, ['lat', 'lon']),
  shape: listOf(wholeFrom(), 'rows and columns', (length) => length === 2),
  transform: listOf(number, '6 or 9 numbers', (length) => length === 6 || length === 9),
};

const VIEW = {
  off_nadir: numberFrom(0, 90),
  incidence_angle: numberFrom(0, 90),
  azimuth: numberFrom(0, 360),
  sun_azimuth: numberFrom(0, 360),
  sun_elevation: numberFrom(-90, 90),
};
const doi = matching('a DOI, like 10.5066/P9OGBGM6', /^10\.[\da-z]{4,}\/\S+$/i);
const { data_type, nodata, unit } = COMMON_FIELDS;
const SAT = {
  platform_international_designator: text,
  orbit_state: oneOf('ascending', 'descending', 'geostationary'),
  absolute_orbit: wholeFrom(1),
  relative_orbit: wholeFrom(1),
  anx_datetime: time,
};

const className = matching('a name of letters, digits, dashes and underscores', /^[\w-]+$/);
const classes = some(
  objectOf(
    {
      value: wholeFrom(),
      name: className,
      title: text,
      description: text,
      color_hint: matching('a colour as six hexadecimal digits, in quotation marks', /^[\da-f]{6}$/i),
      nodata: boolean,
      percentage: percent,
      count: wholeFrom(0),
    },
    ['value', 'name'],
  ),
);
const bitfields = some(
  objectOf(
    { offset: wholeFrom(0), length: wholeFrom(1), classes, name: className, description: text, roles: some(text) },
    ['offset', 'length', 'classes'],
  ),
);
const optional = (
  name: string,
  version: string,
  prefix: string,
  rest: Omit<Extension, 'schema' | 'prefix'>,
): Extension => extension(name, version, prefix, { ...rest, isOptional: true });

/** Every extension that we write. Of two with one prefix, the one for STAC 1.1 is first. */
export const EXTENSIONS: Extension[] = [
  extension('projection', '2.0.0', 'proj', { fields: { code: orNull(text), ...PROJECTION } }),
  extension('projection', '1.1.0', 'proj', { fields: { epsg: orNull(wholeFrom()), ...PROJECTION } }),
  extension('raster', '2.0.0', 'raster', { isUsedIn: 'item', fields: RASTER }),
  extension('raster', '1.1.0', 'raster', {
    fields: { bands: some(objectOf({ ...RASTER, data_type, nodata, unit, statistics })) },
  }),
  extension('eo', '2.0.0', 'eo', {
    isUsedIn: 'item',
    fields: {
      ...COVER,
      ...SPECTRUM,
      common_name: oneOf(...COMMON_NAMES, 'green05', 'rededge071', 'rededge075', 'rededge078'),
    },
  }),
  extension('eo', '1.1.0', 'eo', {
    fields: {
      ...COVER,
      bands: some(objectOf({ ...SPECTRUM, name: text, description: text, common_name: oneOf(...COMMON_NAMES) })),
    },
  }),
  extension('file', '2.1.0', 'file', {
    fields: {
      byte_order: oneOf('big-endian', 'little-endian'),
      checksum: matching('a multihash in lower-case hexadecimal', /^[a-f\d]+$/),
      header_size: wholeFrom(0),
      size: wholeFrom(0),
      values: some(objectOf({ values: some(anything), summary: someText }, ['values', 'summary'])),
      local_path: matching('a relative path with forward slashes', /^[^\r\n\t\\:'"/]+(\/[^\r\n\t\\:'"/]+)*\/?$/),
    },
  }),
  extension('forecast', '0.2.0', 'forecast', {
    isUsedIn: 'properties',
    needs: 'reference_datetime',
    fields: { reference_datetime: text, horizon: text, duration: text, variable: text, perturbed: boolean },
  }),
  extension('datacube', '2.2.0', 'cube', { isUsedIn: 'item', needs: 'dimensions', fields: CUBE_FIELDS }),
  extension('processing', '1.2.0', 'processing', {
    isUsedIn: 'properties',
    fields: {
      expression: objectOf({ format: text }, ['format', 'expression']),
      lineage: text,
      level: text,
      facility: text,
      version: text,
      datetime: time,
      software: mapOf(text),
    },
  }),
  extension('view', '1.1.0', 'view', {
    isUsedIn: 'properties',
    fields: { ...VIEW, moon_azimuth: VIEW.sun_azimuth, moon_elevation: VIEW.sun_elevation },
  }),
  extension('view', '1.0.0', 'view', { isUsedIn: 'properties', fields: VIEW }),
  extension('sat', '1.2.0', 'sat', {
    isUsedIn: 'properties',
    fields: {
      ...SAT,
      orbit_cycle: wholeFrom(1),
      orbit_state_vectors: mapOf(listOf(number)),
      acquisition_station: text,
    },
  }),
  extension('sat', '1.0.0', 'sat', { isUsedIn: 'properties', fields: SAT }),
  optional('classification', '2.0.0', 'classification', { fields: { classes, bitfields } }),
  optional('grid', '1.1.0', 'grid', {
    isUsedIn: 'properties',
    fields: { code: matching('the grid in capitals, a dash and the cell, like MGRS-32TLS', /^[A-Z\d]+-[\w.-]+$/) },
  }),
  optional('mgrs', '1.0.0', 'mgrs', {
    isUsedIn: 'properties',
    needs: 'grid_square',
    fields: {
      latitude_band: matching('one capital letter', /^[A-HJ-NP-Z]$/),
      grid_square: matching('two capital letters', /^[A-HJ-NP-Z][A-HJ-NP-V]$/),
      utm_zone: all(wholeFrom(), numberFrom(1, 60)),
    },
  }),
  optional('sar', '1.3.2', 'sar', {
    isOpen: true,
    fields: {
      instrument_mode: someText,
      frequency_band: oneOf('P', 'L', 'S', 'C', 'X', 'Ku', 'K', 'Ka'),
      center_frequency: number,
      polarizations: some(oneOf('HH', 'VV', 'HV', 'VH', 'LH', 'LV', 'RH', 'RV', 'CH', 'CV')),
      observation_direction: oneOf('left', 'right'),
      ...Object.fromEntries(
        ['resolution', 'pixel_spacing', 'looks'].flatMap((name) =>
          ['range', 'azimuth'].map((way) => [`${name}_${way}`, numberFrom(0)]),
        ),
      ),
    },
  }),
  optional('table', '1.2.0', 'table', {
    isOpen: true,
    fields: {
      columns: listOf(objectOf({ name: someText, description: text, type: text }, ['name'])),
      primary_geometry: text,
      row_count: numberFrom(0),
    },
  }),
  optional('pointcloud', '2.0.0', 'pc', {
    fields: {
      count: wholeFrom(0),
      type: someText,
      schemas: some(
        objectOf({ name: someText, size: wholeFrom(), type: oneOf('floating', 'unsigned', 'signed') }, [
          'name',
          'size',
          'type',
        ]),
      ),
      density: numberFrom(0),
      statistics: some(objectOf({ name: someText }, ['name'])),
    },
  }),
  extension('scientific', '1.0.0', 'sci', {
    isUsedIn: 'properties',
    fields: { doi, citation: text, publications: listOf(objectOf({ doi, citation: text })) },
  }),
  // Its one field is in the core rules, since STAC 1.1 took it over.
  extension('item-assets', '1.0.0', 'item-assets', { fields: {} }),
];

const rulesOf = (extensions: Extension[]): Map<string, Rule> =>
  new Map([
    ...Object.entries(COMMON_FIELDS),
    ...extensions
      .toReversed()
      .flatMap(({ prefix, fields }) =>
        Object.entries(fields).map(([name, rule]) => [`${prefix}:${name}`, rule] as const),
      ),
  ]);
const [BINDING, EVERY] = [rulesOf(EXTENSIONS.filter(({ isOptional }) => !isOptional)), rulesOf(EXTENSIONS)];

/** The rule for a property of STAC itself, or of an extension that we write. `isStrict` takes in the optional ones. */
export const ruleFor = (property: string, isStrict = false): Rule | undefined =>
  (isStrict ? EVERY : BINDING).get(property);
