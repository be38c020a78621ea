import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './files.ts';

export const PHOTOS = path.join(ROOT, 'test', 'photos');
/** 96 by 64 pixels with no EXIF: red and green above blue and white. */
export const BARE_JPEG = fs.readFileSync(path.join(PHOTOS, 'bare.jpg'));

const [BYTE, TEXT, SHORT, LONG, RATIONAL] = [1, 2, 3, 4, 5];
/** The number and type of each tag, in the first directory, the EXIF one and the GPS one. */
const TAGS = [
  { Make: [271, TEXT], Model: [272, TEXT], Orientation: [274, SHORT] },
  {
    DateTimeOriginal: [36867, TEXT],
    OffsetTimeOriginal: [36881, TEXT],
    FocalLength: [37386, RATIONAL],
    SubSecTimeOriginal: [37521, TEXT],
    PixelXDimension: [40962, LONG],
    PixelYDimension: [40963, LONG],
    FocalPlaneXResolution: [41486, RATIONAL],
    FocalPlaneResolutionUnit: [41488, SHORT],
    DigitalZoomRatio: [41988, RATIONAL],
    FocalLengthIn35mmFilm: [41989, SHORT],
  },
  {
    GPSLatitudeRef: [1, TEXT],
    GPSLatitude: [2, RATIONAL],
    GPSLongitudeRef: [3, TEXT],
    GPSLongitude: [4, RATIONAL],
    GPSAltitudeRef: [5, BYTE],
    GPSAltitude: [6, RATIONAL],
    GPSTimeStamp: [7, RATIONAL],
    GPSStatus: [9, TEXT],
    GPSDateStamp: [29, TEXT],
  },
];

const bigEndian = (value, bytes) => Buffer.from(value.toString(16).padStart(2 * bytes, '0'), 'hex');

/** A rational that is NaN is written as 0/0. */
function bytesOf(type, value) {
  if (type === TEXT) return Buffer.from(`${value}\0`);
  if (type !== RATIONAL) return bigEndian(value, type === LONG ? 4 : type === SHORT ? 2 : 1);
  const parts = [value].flat().flatMap((each) => (Number.isNaN(each) ? [0, 0] : [Math.round(each * 1e5), 1e5]));
  return Buffer.concat(parts.map((part) => bigEndian(part, 4)));
}

function exifOf(values) {
  const directoryBytes = 256;
  const directories = TAGS.map((tags) =>
    Object.entries(tags).flatMap(([name, tag]) => (values[name] === undefined ? [] : [[...tag, values[name]]])),
  );
  directories[0].push([34665, LONG, 8 + directoryBytes], [34853, LONG, 8 + 2 * directoryBytes]);
  let long = Buffer.alloc(0);
  const tables = directories.map((entries) => {
    const rows = entries.flatMap(([tag, type, value]) => {
      const bytes = bytesOf(type, value);
      const held = bytes.length > 4 ? bigEndian(8 + 3 * directoryBytes + long.length, 4) : Buffer.concat([bytes], 4);
      if (bytes.length > 4) long = Buffer.concat([long, bytes]);
      const count = type === TEXT ? bytes.length : [value].flat().length;
      return [bigEndian(tag, 2), bigEndian(type, 2), bigEndian(count, 4), held];
    });
    return Buffer.concat([bigEndian(entries.length, 2), ...rows], directoryBytes);
  });
  return Buffer.concat([Buffer.from('Exif\0\0MM\0*\0\0\0\x08'), ...tables, long]);
}

export const segment = (marker, body) =>
  Buffer.concat([Buffer.from([0xff, marker]), bigEndian(body.length + 2, 2), body]);

/** A JPEG with these EXIF tags. A name with a prefix is an XMP attribute, and `xml` holds XMP elements. */
export function photo({ xml = '', ...values }, pixels = BARE_JPEG) {
  const attributes = Object.entries(values).filter(([name, value]) => name.includes(':') && value !== undefined);
  const xmp =
    'http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF><rdf:Description ' +
    `${attributes.map(([name, value]) => `${name}="${value}"`).join(' ')}>${xml}</rdf:Description></rdf:RDF></x:xmpmeta>`;
  const segments = [exifOf(values), ...(xml || attributes.length > 0 ? [Buffer.from(xmp)] : [])];
  return Buffer.concat([pixels.subarray(0, 2), ...segments.map((body) => segment(0xe1, body)), pixels.subarray(2)]);
}

function sexagesimal(degrees) {
  const seconds = Math.round(Math.abs(degrees) * 3600e5) / 1e5;
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
}

/** The tags of a place, at noon UTC. */
export const at = (longitude, latitude) => ({
  GPSLongitude: sexagesimal(longitude),
  GPSLongitudeRef: longitude < 0 ? 'W' : 'E',
  GPSLatitude: sexagesimal(latitude),
  GPSLatitudeRef: latitude < 0 ? 'S' : 'N',
  DateTimeOriginal: '2024:05:01 14:00:00',
  OffsetTimeOriginal: '+02:00',
});

/** The tags of a drone 100 m up with a 24 mm lens, which sees 150 by 100 m straight down. */
export const flying = (yaw = 0, pitch = -90, roll = 0) => ({
  Make: 'DJI',
  Model: 'FC6310',
  FocalLengthIn35mmFilm: 24,
  'drone-dji:RelativeAltitude': '+100.00',
  'drone-dji:GimbalYawDegree': yaw,
  'drone-dji:GimbalPitchDegree': pitch,
  'drone-dji:GimbalRollDegree': roll,
});
