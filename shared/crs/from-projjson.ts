import { RADIANS_PER_DEGREE } from '../geometry/surface.ts';
import { inverseFlattening, type Crs } from './crs.ts';
import { crsFromEpsg } from './epsg.ts';
import { crsFromWkt } from './from-wkt.ts';
import { projectorFor, unplaceable } from './projector.ts';

type Unit = string | { conversion_factor: number };
type Measure = number | { value: number; unit: Unit };

interface Named {
  name?: string;
  id?: { authority: string; code: string | number };
  ids?: NonNullable<Named['id']>[];
}

interface Operation {
  method?: Named;
  parameters?: { name: string; value: number | string; unit?: Unit }[];
}

interface Datum extends Named {
  ellipsoid?: { radius?: Measure; semi_major_axis?: Measure; semi_minor_axis?: Measure; inverse_flattening?: number };
  prime_meridian?: { longitude?: Measure };
}

/** The members of PROJJSON that place a CRS on the Earth. */
export interface Projjson extends Named {
  type?: string;
  remarks?: string;
  components?: Projjson[];
  source_crs?: Projjson;
  transformation?: Operation;
  base_crs?: Projjson;
  conversion?: Operation;
  datum?: Datum;
  datum_ensemble?: Datum;
  coordinate_system?: { subtype?: string; axis?: { direction: string; unit?: Unit }[] };
}

const RADIANS_PER_SECOND = RADIANS_PER_DEGREE / 3600;

const quoted = (text = 'unnamed'): string => `"${text.replaceAll('"', '""')}"`;

/** In metres or radians. Only the degree, the metre and unity may be given by name alone. */
const sizeOf = (unit: Unit = 'unity'): number =>
  typeof unit === 'object' ? unit.conversion_factor : unit === 'degree' ? RADIANS_PER_DEGREE : 1;

const amountOf = (measure: Measure = 0, usual: Unit = 'metre'): number =>
  typeof measure === 'number' ? measure : (measure.value * sizeOf(measure.unit)) / sizeOf(usual);

const unitText = (unit?: Unit): string => `UNIT["unit",${sizeOf(unit)}]`;
const idsOf = ({ id, ids = id ? [id] : [] }: Named): NonNullable<Named['ids']> => ids;

function datumText({ name, ellipsoid, prime_meridian: meridian }: Datum): string[] {
  if (!ellipsoid) return [];
  const a = amountOf(ellipsoid.semi_major_axis ?? ellipsoid.radius);
  const rf = ellipsoid.inverse_flattening ?? inverseFlattening(a, amountOf(ellipsoid.semi_minor_axis ?? a));
  return [
    `DATUM[${quoted(name)},ELLIPSOID["ellipsoid",${a},${rf}]]`,
    `PRIMEM["meridian",${amountOf(meridian?.longitude, 'degree')}]`,
  ];
}

/** The same CRS as WKT 2, whose reader knows the methods and their parameters by the same names. */
function wktOf(json: Projjson): string {
  const { base_crs: base, conversion, coordinate_system: system } = json;
  const isProjected = json.type === 'ProjectedCRS';
  const isGeographic = !isProjected && (system?.subtype ?? 'ellipsoidal') === 'ellipsoidal';
  const steps = [
    `METHOD[${quoted(conversion?.method?.name)}]`,
    ...(conversion?.parameters ?? []).map(
      ({ name, value, unit }) => `PARAMETER[${quoted(name)},${Number(value)},${unitText(unit)}]`,
    ),
  ];
  const members = [
    quoted(json.name),
    ...datumText(json.datum ?? json.datum_ensemble ?? {}),
    ...(base ? [wktOf(base), `${isProjected ? '' : 'DERIVING'}CONVERSION["conversion",${steps.join()}]`] : []),
    ...(system?.axis ?? []).map(({ direction, unit }) => `AXIS["axis",${direction},${unitText(unit)}]`),
    ...idsOf(json).flatMap(({ authority, code }) => (authority === 'EPSG' ? [`ID["EPSG",${code}]`] : [])),
    ...(json.remarks ? [`REMARK[${quoted(json.remarks)}]`] : []),
  ];
  return `${isProjected ? 'PROJCRS' : isGeographic ? 'GEOGCRS' : 'ENGCRS'}[${members.join()}]`;
}

/** Undefined for a transformation that is no Helmert shift, such as one by a grid file. */
function shiftOf({ method, parameters = [] }: Operation = {}): number[] | undefined {
  const values = parameters.map(({ value, unit }) => Number(value) * sizeOf(unit));
  const isHelmert = /translation/i.test(parameters[0]?.name ?? '') && values.every(Number.isFinite);
  if (!isHelmert || values.length !== 7) return isHelmert && values.length === 3 ? values : undefined;
  const sense = /coordinate frame/i.test(method?.name ?? '') ? -1 : 1;
  const angles = values.slice(3, 6).map((radians) => (sense * radians) / RADIANS_PER_SECOND);
  return [...values.slice(0, 3), ...angles, values[6] * 1e6];
}

function read(json: Projjson): Crs {
  if (json.components?.length) return read(json.components[0]);
  if (json.source_crs) {
    const [crs, toWgs84] = [read(json.source_crs), shiftOf(json.transformation)];
    return toWgs84 ? { ...crs, toWgs84 } : crs;
  }
  if (idsOf(json).some(({ code }) => /^(CRS84h?|4979)$/.test(String(code)))) return crsFromEpsg(4326);
  return crsFromWkt(wktOf(json));
}

/** The horizontal part of a CRS in PROJJSON, with or without an id. Throws unless we can project it. */
export function crsFromProjjson(json: Projjson): Crs {
  let crs: Crs;
  try {
    crs = read(json);
  } catch (error) {
    throw error instanceof TypeError ? unplaceable(String(json.name), 'its PROJJSON is not valid') : error;
  }
  projectorFor(crs);
  return crs;
}
