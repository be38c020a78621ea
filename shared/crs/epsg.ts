import type { Box, Point } from '../geometry/ring.ts';
import { wrap } from '../geometry/surface.ts';
import { plainName, splitProjString, type Crs } from './crs.ts';
import rawTable from './epsg.json' with { type: 'json' };
import { projectorFor, unplaceable } from './projector.ts';

type Shift = [area: Box, toWgs84: number[]];
type ByCode<T> = Record<number, T | undefined>;
type ByName = Record<string, number | undefined>;

/** The layout of epsg.json, which scripts/make_epsg_table.py writes. */
interface EpsgTable {
  ellipsoids: ByCode<[a: number, rf: number]>;
  meridians: ByCode<number>;
  /** The size of each unit in metres, or in degrees for an angular unit. */
  units: ByCode<number>;
  /**
   * The code of a geographic CRS on each datum, by the datum's code. `names` has the same by the datum's plain name.
   */
  datums: ByCode<number>;
  names: ByName;
  geographic: ByCode<[datumName: string, a: number, rf: number, pm: number, unit: number, shifts: Shift[]]>;
  projections: string[];
  /** Each conversion's index in `projections`, by the conversion's code. */
  conversions: ByCode<number>;
  /** A code `needsName` if it is deprecated, or if one of its twins is what a file more likely means. */
  projected: ByCode<[geographic: number, projection: number, unit?: number, needsName?: 1]>;
  /** Codes that are deprecated or share their definition with another, by EPSG's and ESRI's plain names. */
  twins: ByName;
  /** The code of each compound CRS's horizontal part. */
  compound: ByCode<number>;
  unsupported: ByCode<[name: string, method: string]>;
}

export const EPSG = rawTable as unknown as EpsgTable;

/** Codes that Web Mercator went by before it had its own. */
const WEB_MERCATOR_ALIASES = new Set([900913, 102100, 102113, 3785]);

export function geographicFromEpsg(code: number | undefined): Crs | undefined {
  const entry = EPSG.geographic[code ?? 0];
  if (!entry) return undefined;
  const [datumName, a, rf, pm, unit] = entry;
  return {
    name: `EPSG:${code}`,
    epsg: code,
    geographicCode: code,
    datumName,
    parameters: { proj: 'longlat', a, rf, pm, to_meter: unit },
  };
}

export function isKnownEpsg(code: number): boolean {
  return (
    Boolean(EPSG.projected[code] ?? EPSG.geographic[code] ?? EPSG.compound[code]) || WEB_MERCATOR_ALIASES.has(code)
  );
}

const byCode = new Map<number, Crs>();

export function crsFromEpsg(code: number): Crs {
  if (!byCode.has(code)) byCode.set(code, Object.freeze(readTable(code)));
  return byCode.get(code)!;
}

function readTable(code: number): Crs {
  const horizontal = WEB_MERCATOR_ALIASES.has(code) ? 3857 : (EPSG.compound[code] ?? code);
  const projected = EPSG.projected[horizontal];
  const base = geographicFromEpsg(projected?.[0] ?? horizontal);
  if (!base) {
    const [name, method] = EPSG.unsupported[horizontal] ?? [];
    if (name) throw unplaceable(`EPSG:${code}, ${name}`, `the method “${method}” is not supported`);
    throw unplaceable(`EPSG:${code}`, 'it is not a known geographic or projected CRS');
  }
  if (!projected) return base;
  const parameters = {
    ...base.parameters,
    ...splitProjString(EPSG.projections[projected[1]]),
    to_meter: projected[2] ?? 1,
  };
  return { ...base, name: `EPSG:${horizontal}`, epsg: horizontal, parameters };
}

export const codeNamed = (codes: ByName, name: string): number | undefined =>
  Object.hasOwn(codes, plainName(name)) ? codes[plainName(name)] : undefined;

/**
 * EPSG has a datum for each prime meridian, like “Monte Mario (Rome)”, where ESRI has one for all. GDAL writes WGS 84's
 * ensemble as a plain datum, without that word.
 */
export function geographicCodeOfDatum(name: string, meridian = ''): number | undefined {
  const code = codeNamed(EPSG.names, name.replace(/^D_/, '')) ?? codeNamed(EPSG.names, `${name} ensemble`);
  return code && (codeNamed(EPSG.names, EPSG.geographic[code]![0] + meridian) ?? code);
}

function degreesOutside([west, south, east, north]: Box, [lon, lat]: Point): number {
  const width = east >= west ? east - west : east - west + 360;
  return Math.max(0, Math.abs(wrap(lon - west - width / 2)) - width / 2, south - lat, lat - north);
}

/**
 * Adds the datum shift that PROJ prefers at a point of the CRS, or the nearest shift where none covers the point. One
 * shift serves a whole raster, so that the raster's edge has no steps. A shift that the file states is kept.
 */
export function withDatumShift(crs: Crs, at: Point): Crs {
  if (crs.toWgs84 || !EPSG.geographic[crs.geographicCode ?? 0]?.[5].length) return crs;
  return withDatumShiftNear(crs, projectorFor(crs).toLonLat(...at) ?? [0, 0]);
}

export function withDatumShiftNear(crs: Crs, lonLat: Point): Crs {
  const shifts = EPSG.geographic[crs.geographicCode ?? 0]?.[5];
  if (crs.toWgs84 || !shifts?.length) return crs;
  const [, toWgs84] = shifts.reduce((best, next) =>
    degreesOutside(next[0], lonLat) < degreesOutside(best[0], lonLat) ? next : best,
  );
  return { ...crs, toWgs84 };
}
