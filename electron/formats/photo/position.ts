import type { Point } from '../../../shared/geometry/ring.ts';
import { numberIn, type PhotoTags } from './tags.ts';

/** The tags of a longitude and a latitude, best first. Many of DJI's cameras misspell the longitude. */
const PAIRS = [
  [['EXIF_GPSLongitude'], ['EXIF_GPSLatitude']],
  [
    ['drone-dji:GpsLongitude', 'drone-dji:GpsLongtitude', 'drone-dji:Longitude'],
    ['drone-dji:GpsLatitude', 'drone-dji:Latitude'],
  ],
  [['drone:GpsLongitude', 'drone:GpsLongtitude'], ['drone:GpsLatitude']],
  [['drone-skydio:Longitude'], ['drone-skydio:Latitude']],
  [['exif:GPSLongitude'], ['exif:GPSLatitude']],
  [['Camera:GPSLongitude'], ['Camera:GPSLatitude']],
];

/** Reads `-33.86`, `33,51.6S` and `33 51 36`, whose hemisphere may stand in a tag of its own. */
function degreesIn(tags: PhotoTags, names: string[]): number {
  const text = tags.text(...names) ?? '';
  const [degrees = NaN, minutes = 0, seconds = 0] = (text.match(/[\d.]+(?:e-\d+|\/\d+)?/g) ?? []).map(numberIn);
  const isNegative = /^-|[SW]$/i.test(text) || /^[SW]/i.test(tags.text(`${names[0]}Ref`) ?? '');
  return (isNegative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** Where the camera was, or else why that is not known. */
export function positionOf(tags: PhotoTags): Point | string {
  const stated = PAIRS.map((pair) => pair.map((names) => degreesIn(tags, names)) as Point).filter((point) =>
    point.every(Number.isFinite),
  );
  if (stated.length === 0) return 'it has no GPS position';
  const isVoid = /^(V|Invalid)$/i.test(tags.text('EXIF_GPSStatus', 'exif:GPSStatus', 'drone-dji:GpsStatus') ?? '');
  if (isVoid) return 'its GPS position is marked as void, so the receiver had no fix';
  const fixes = stated.filter(([longitude, latitude]) => longitude !== 0 || latitude !== 0);
  if (fixes.length === 0) return 'its GPS position is 0°, 0°, which a receiver writes when it has no fix';
  return (
    fixes.find(([longitude, latitude]) => Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90) ??
    `its GPS position, longitude ${fixes[0][0]} and latitude ${fixes[0][1]}, is off the Earth`
  );
}

/** Metres above sea level or the ellipsoid, whichever the camera uses. */
export function altitudeOf(tags: PhotoTags): number | undefined {
  for (const name of ['EXIF_GPSAltitude', 'drone-dji:AbsoluteAltitude', 'drone:AbsoluteAltitude', 'exif:GPSAltitude']) {
    const metres = tags.number(name);
    // 1 is below sea level, and EXIF 3 adds 3 for below the ellipsoid.
    if (metres !== undefined) return [1, 3].includes(tags.number(`${name}Ref`) ?? 0) ? -Math.abs(metres) : metres;
  }
  return undefined;
}
