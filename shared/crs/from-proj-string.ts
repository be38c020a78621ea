import proj4 from 'proj4';
import { inverseFlattening, numberOf, splitProjString, WGS84_ELLIPSOID, type Crs } from './crs.ts';
import { geographicFromEpsg } from './epsg.ts';
import { identify } from './identify.ts';
import { unplaceable } from './projector.ts';

const DATUM_CODES: Record<string, number> = { WGS84: 4326, NAD83: 4269, NAD27: 4267, OSGB36: 4277, potsdam: 4314 };
const IGNORED = [
  'no_defs',
  'type',
  'wktext',
  'datum',
  'ellps',
  'units',
  'R',
  'b',
  'f',
  'towgs84',
  'nadgrids',
  'vunits',
  'over',
];

interface ParsedByProj4 {
  a: number;
  b: number;
  to_meter?: number;
  from_greenwich?: number;
}

export function crsFromProjString(text: string, name = text): Crs {
  const given = splitProjString(text);
  if (['latlong', 'lonlat', 'latlon'].includes(String(given.proj))) given.proj = 'longlat';
  // proj4 knows the named ellipsoids, units and meridians; the rest is taken as written.
  const named = ['datum', 'ellps', 'a', 'b', 'rf', 'R', 'units', 'to_meter', 'pm'].filter((key) => key in given);
  let parsed: ParsedByProj4;
  try {
    parsed = new proj4.Proj(
      `+proj=merc ${named.map((key) => `+${key}=${given[key]}`).join(' ')}`,
    ) as unknown as ParsedByProj4;
  } catch {
    throw unplaceable(name, 'its PROJ string cannot be read');
  }
  const base = geographicFromEpsg(DATUM_CODES[given.datum]);
  const isSphere = 'R' in given || ('a' in given && !['b', 'rf', 'f', 'ellps', 'datum'].some((key) => key in given));
  const rf = 'f' in given ? 1 / numberOf(given, 'f', Infinity) : inverseFlattening(parsed.a, parsed.b);
  const parameters = {
    ...Object.fromEntries(Object.entries(given).filter(([key]) => !IGNORED.includes(key))),
    a: numberOf(given, 'R', parsed.a ?? WGS84_ELLIPSOID.a),
    rf: isSphere || !Number.isFinite(rf) ? 0 : Number(rf.toFixed(9)),
    pm: ((parsed.from_greenwich ?? 0) * 180) / Math.PI,
    to_meter: given.proj === 'ob_tran' ? 1 : (parsed.to_meter ?? 1),
  };
  const toWgs84 = given.towgs84 === undefined ? undefined : String(given.towgs84).split(',').map(Number);
  return identify({ name, parameters, toWgs84, geographicCode: base?.epsg, datumName: base?.datumName });
}
