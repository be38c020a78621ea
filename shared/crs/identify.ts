import { RADIANS_PER_DEGREE, wrap } from '../geometry/surface.ts';
import { numberOf, type Crs, type ProjParameters } from './crs.ts';
import { codeNamed, crsFromEpsg, EPSG, geographicFromEpsg } from './epsg.ts';
import { expandUtm } from './utm.ts';

/** Directions, which ESRI gives from -180° and EPSG from 0°. */
const BEARINGS = new Set(['alpha', 'gamma']);

/** Mercator's latitude of true scale as the scale at the equator that it implies. ESRI has only the former. */
function withEquatorialScale(parameters: ProjParameters): ProjParameters {
  const { lat_ts, ...rest } = parameters;
  if (parameters.proj !== 'merc' || lat_ts === undefined) return parameters;
  const latitude = Number(lat_ts) * RADIANS_PER_DEGREE;
  const flattening = rest.rf ? 1 / Number(rest.rf) : 0;
  return { ...rest, k_0: Math.cos(latitude) / Math.sqrt(1 - flattening * (2 - flattening) * Math.sin(latitude) ** 2) };
}

function sameParameters(...both: [ProjParameters, ProjParameters]): boolean {
  const [first, second] = both.map((parameters) => withEquatorialScale(expandUtm(parameters)));
  return Object.keys({ ...first, ...second }).every((key) => {
    if (typeof (first[key] ?? second[key]) === 'string') return first[key] === second[key];
    const [a, b] = [first, second].map((parameters) =>
      numberOf(parameters, key, key === 'k_0' || key === 'to_meter' ? 1 : 0),
    );
    return Math.abs(BEARINGS.has(key) ? wrap(a - b) : a - b) <= 1e-9 * Math.max(1, Math.abs(a));
  });
}

function codeOf({ parameters }: Crs, base: Crs, named: number | undefined): number | undefined {
  const usual = Object.keys(EPSG.projected)
    .map(Number)
    .filter((code) => !EPSG.projected[code]![3] && EPSG.geographic[EPSG.projected[code]![0]]?.[0] === base.datumName);
  return [...(named ? [named] : []), base.epsg!, ...usual]
    .map(crsFromEpsg)
    .find((known) => known.datumName === base.datumName && sameParameters(known.parameters, parameters))?.epsg;
}

const identified = new Map<string, number | undefined>();

/**
 * Gives a CRS that was spelled out in full its EPSG code, when one has the same datum and the same values. Among twins,
 * such as 25830 and 3042, its name decides, as in PROJ. Failing that it is the current one that puts easting first.
 */
export function identify(crs: Crs): Crs {
  const base = geographicFromEpsg(crs.geographicCode);
  if (crs.epsg || !base) return crs;
  const named = codeNamed(EPSG.twins, crs.name);
  const key = JSON.stringify([base.epsg, named, crs.parameters]);
  if (!identified.has(key)) identified.set(key, codeOf(crs, base, named));
  const epsg = identified.get(key);
  return epsg ? { ...crs, epsg } : crs;
}
