/**
 * PROJ's parameters by their own names, with the ellipsoid always spelled out as `a` and `rf` (0 for a sphere).
 * Angles, `pm` included, are degrees and false origins are metres. `to_meter` is the size of one grid unit: in metres,
 * or in degrees where the coordinates are angles. A flag has the value 1.
 */
export type ProjParameters = Record<string, number | string>;

export interface Crs {
  name: string;
  epsg?: number;
  parameters: ProjParameters;
  /** The EPSG code of the base geographic CRS, which selects the datum shift. */
  geographicCode?: number;
  datumName?: string;
  /** Three or seven Helmert values in the position-vector convention: metres, arc seconds, parts per million. */
  toWgs84?: number[];
}

export const WGS84_ELLIPSOID = { a: 6_378_137, rf: 298.257223563 };

export function numberOf(parameters: ProjParameters, key: string, fallback = 0): number {
  return Number(parameters[key] ?? fallback);
}

/** Every figure of the Earth, sphere or ellipsoid, is within 0.2% of WGS 84's size. Venus, the nearest other, is 5% off. */
export function isOnEarth({ parameters }: Crs): boolean {
  return Math.abs(numberOf(parameters, 'a', WGS84_ELLIPSOID.a) / WGS84_ELLIPSOID.a - 1) < 0.02;
}

export function isGeographic(crs: Crs): boolean {
  return crs.parameters.proj === 'longlat';
}

/** True for geographic and rotated-pole grids, whose coordinates are angles. */
export function isAngular(crs: Crs): boolean {
  return isGeographic(crs) || crs.parameters.proj === 'ob_tran';
}

export function inverseFlattening(semiMajor: number, semiMinor: number): number {
  return semiMajor === semiMinor ? 0 : semiMajor / (semiMajor - semiMinor);
}

/** Reads `+key=value` pairs, with or without their plus signs. */
export function splitProjString(text: string): ProjParameters {
  const parameters: ProjParameters = {};
  for (const word of text.trim().split(/\s+/)) {
    const [key, value = '1'] = word.replace(/^\+/, '').split('=');
    parameters[key === 'k' ? 'k_0' : key] = Number.isNaN(Number(value)) ? value : Number(value);
  }
  return parameters;
}

/** A name in lower case with no punctuation, since EPSG, OGC and ESRI differ in both. CH1903+ is not CH1903. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replaceAll('+', 'plus')
    .replace(/[^a-z0-9]/g, '');
}
