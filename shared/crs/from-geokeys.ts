import { inverseFlattening, splitProjString, type Crs, type ProjParameters } from './crs.ts';
import { crsFromEpsg, EPSG, geographicCodeOfDatum, geographicFromEpsg, isKnownEpsg } from './epsg.ts';
import { crsFromWkt } from './from-wkt.ts';
import { identify } from './identify.ts';
import { projectionByGeoKey } from './methods.ts';
import { unplaceable } from './projector.ts';

/** GeoKeys by their numbers in the GeoTIFF standard. */
export type GeoKeys = Map<number, string | number[]>;

const KEY = {
  modelType: 1024,
  citation: 1026,
  geographicCrs: 2048,
  geographicCitation: 2049,
  datum: 2050,
  meridian: 2051,
  angularUnit: 2054,
  ellipsoid: 2056,
  semiMajor: 2057,
  semiMinor: 2058,
  inverseFlattening: 2059,
  meridianLongitude: 2061,
  toWgs84: 2062,
  projectedCrs: 3072,
  projectedCitation: 3073,
  conversion: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
};
/** The GeoKeys that may hold each PROJ parameter. Writers differ on which key they use, so all are searched. */
const PARAMETER_KEYS: Record<string, number[]> = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3095, 3080, 3084, 3088],
  lat_0: [3081, 3085, 3089],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
  k_0: [3092, 3093],
  alpha: [3094],
  gamma: [3096],
};
const USER_DEFINED = 32767;
const GEOGRAPHIC_MODEL = 2;

function numberAt(keys: GeoKeys, key: number): number | undefined {
  const value = keys.get(key);
  return Array.isArray(value) ? value[0] : undefined;
}

function codeAt(keys: GeoKeys, key: number): number {
  const code = numberAt(keys, key) ?? 0;
  return code === USER_DEFINED ? 0 : code;
}

function textAt(keys: GeoKeys, key: number): string {
  const value = keys.get(key);
  return typeof value === 'string' ? value : '';
}

function geographicPart(keys: GeoKeys, name: string): Crs {
  const stated = keys.get(KEY.toWgs84);
  const toWgs84 = Array.isArray(stated) ? stated : undefined;
  const datumName = /Datum = ([^|]+)/.exec(textAt(keys, KEY.geographicCitation))?.[1];
  const coded = geographicFromEpsg(codeAt(keys, KEY.geographicCrs));
  if (coded) return { ...coded, toWgs84 };
  const known = geographicFromEpsg(
    EPSG.datums[codeAt(keys, KEY.datum) || -1] ?? geographicCodeOfDatum(datumName ?? ''),
  );
  const listed =
    EPSG.ellipsoids[codeAt(keys, KEY.ellipsoid)] ??
    (known && [Number(known.parameters.a), Number(known.parameters.rf)]);
  const a = numberAt(keys, KEY.semiMajor) ?? listed?.[0];
  if (!a) throw unplaceable(name, 'it names no datum or ellipsoid');
  const semiMinor = numberAt(keys, KEY.semiMinor);
  const rf =
    numberAt(keys, KEY.inverseFlattening) ?? (semiMinor ? inverseFlattening(a, semiMinor) : (listed?.[1] ?? 0));
  const unit = EPSG.units[codeAt(keys, KEY.angularUnit)] ?? 1;
  const meridian = numberAt(keys, KEY.meridianLongitude);
  const pm = EPSG.meridians[codeAt(keys, KEY.meridian)] ?? (known?.parameters.pm || (meridian ?? 0) * unit);
  const parameters = { proj: 'longlat', a, rf, pm, to_meter: unit };
  return { name, datumName: datumName ?? known?.datumName, geographicCode: known?.epsg, toWgs84, parameters };
}

function projectionOf(keys: GeoKeys, name: string, metresPerUnit: number): ProjParameters {
  const method = codeAt(keys, KEY.method);
  const conversion = EPSG.conversions[codeAt(keys, KEY.conversion) || -1];
  if (conversion !== undefined) return splitProjString(EPSG.projections[conversion]);
  const given: ProjParameters = {};
  for (const [parameter, candidates] of Object.entries(PARAMETER_KEYS)) {
    const values = candidates.map((key) => numberAt(keys, key)).filter((value) => value !== undefined);
    // GDAL writes these angles in degrees even where the geographic CRS counts in grads.
    const size = parameter === 'x_0' || parameter === 'y_0' ? metresPerUnit : 1;
    if (values.length > 0) given[parameter] = (values.find((value) => value !== 0) ?? 0) * size;
  }
  const projection = projectionByGeoKey(method, given);
  if (!projection)
    throw unplaceable(name, method ? `GeoTIFF projection method ${method} is not supported` : 'it names no projection');
  return projection;
}

/** The CRS that a GeoTIFF's keys describe, or undefined when they describe none. */
export function crsFromGeoKeys(keys: GeoKeys): Crs | undefined {
  const isGeographicModel = numberAt(keys, KEY.modelType) === GEOGRAPHIC_MODEL;
  const projectedCode = isGeographicModel ? 0 : codeAt(keys, KEY.projectedCrs);
  const unit = EPSG.units[codeAt(keys, KEY.linearUnit)] ?? numberAt(keys, KEY.linearUnitSize);
  const citations = [KEY.projectedCitation, KEY.citation, KEY.geographicCitation].map((key) => textAt(keys, key));
  const wkt = citations.map((text) => /ESRI PE String = (.+)/s.exec(text)?.[1]).find(Boolean);
  const isSpelledOut = keys.has(KEY.method) || keys.has(KEY.conversion);

  if (projectedCode && (isKnownEpsg(projectedCode) || !(wkt || isSpelledOut))) {
    const crs = crsFromEpsg(projectedCode);
    const sameUnit = !unit || Math.abs(unit / Number(crs.parameters.to_meter) - 1) < 1e-9;
    return sameUnit ? crs : identify({ ...crs, epsg: undefined, parameters: { ...crs.parameters, to_meter: unit } });
  }
  if (wkt) return crsFromWkt(wkt);
  const name = citations
    .find(Boolean)
    ?.replace(/^\w+ Name = /, '')
    .split('|')[0];
  const hasDatum = [KEY.geographicCrs, KEY.datum, KEY.ellipsoid, KEY.semiMajor].some((key) => codeAt(keys, key));
  if (!hasDatum && !isSpelledOut) {
    if (name && !/^(unknown|unnamed)$/i.test(name))
      throw unplaceable(name, 'it is a local system with no tie to the Earth');
    return undefined;
  }
  const base = geographicPart(keys, name ?? `EPSG:${codeAt(keys, KEY.geographicCrs)}`);
  if (isGeographicModel || !(isSpelledOut || keys.has(KEY.modelType))) return identify(base);
  const projection = projectionOf(keys, name ?? 'unnamed', unit ?? 1);
  return identify({
    ...base,
    name: name ?? 'unnamed',
    epsg: undefined,
    parameters: { ...base.parameters, ...projection, to_meter: unit ?? 1 },
  });
}
