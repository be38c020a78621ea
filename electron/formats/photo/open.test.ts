import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith, readJson } from '../../../test/support/files.ts';
import { at, BARE_JPEG, flying, photo, PHOTOS, segment } from '../../../test/support/photos.ts';
import { LocalStorage } from '../../storage/local/local.ts';
import { createItem } from '../../workers/one-file.ts';

const CORNERS = readJson(PHOTOS, 'corners.json');

async function read(bytes, name = 'a.jpg', options = {}) {
  const problems = [];
  const file = path.join(folderWith({ [name]: bytes }), name);
  return { ...(await createItem(file, options, { onProblem: (each) => problems.push(each) })), problems };
}
const itemOf = (tags) => read(photo(tags));

/** Each corner is within about 3 cm of a vertex. */
function expectCorners({ geometry }, corners, degrees = 3e-7) {
  const vertices = geometry.coordinates.flat(geometry.type === 'Polygon' ? 1 : 2);
  for (const [x, y] of corners) {
    const gaps = vertices.map(([vx, vy]) => Math.hypot((vx - x) * Math.cos((y * Math.PI) / 180), vy - y));
    expect(Math.min(...gaps)).toBeLessThan(degrees);
  }
}

test('a phone’s photo in the south-west and below sea level is a point with its camera', async () => {
  const tags = { Make: 'Apple', Model: 'iPhone 15', GPSAltitude: 12.5, GPSAltitudeRef: 1, FocalLength: 6.86 };
  const item = await itemOf({ ...at(-68.25, -49.6), ...tags, Orientation: 6 });
  expect(item).toMatchObject({
    geometry: { type: 'Point', coordinates: [-68.25, -49.6] },
    bbox: [-68.25, -49.6, -68.25, -49.6],
    assets: { data: { type: 'image/jpeg', roles: ['data'] } },
    problems: [],
  });
  expect(item.properties).toEqual({
    datetime: '2024-05-01T12:00:00Z',
    instruments: ['Apple iPhone 15'],
    'photo:position': [-68.25, -49.6],
    'photo:altitude': -12.5,
    'photo:focal_length': 6.86,
    'photo:columns': 64,
    'photo:rows': 96,
    'proj:code': 'EPSG:4326',
  });
});

test('a point is projected for dst_crs', async () => {
  const { properties } = await read(photo(at(9, 0.0000001)), 'a.jpg', { dst_crs: 'EPSG:32632', precision: 1 });
  expect(properties['proj:geometry']).toEqual({ type: 'Point', coordinates: [500_000, 0] });
});

test.each(['jpg', 'png', 'webp', 'heic', 'tif', 'dng'])(
  'the EXIF and XMP of a .%s give its footprint',
  async (type) => {
    const item = await read(fs.readFileSync(path.join(PHOTOS, `nadir.${type.replace('dng', 'tif')}`)), `a.${type}`);
    expectCorners(item, CORNERS.nadir.corners);
    expect(item.properties).toMatchObject({ datetime: '2024-05-01T02:00:00Z', 'view:off_nadir': 0 });
    expect(item.properties.gsd).toBeCloseTo(150 / 96, 2);
  },
);

test.each([
  { 'drone-dji:GpsLatitude': '-33.5', 'drone-dji:GpsLongitude': '-70.25' },
  { 'drone-dji:GpsLatitude': '-33.5', 'drone-dji:GpsLongtitude': '-70.25' },
  { 'drone-dji:Latitude': '-33.5', 'drone-dji:Longitude': '-70.25', ...at(0, 0) },
  { 'drone:GpsLatitude': '-33.5', 'drone:GpsLongtitude': '-70.25' },
  { 'exif:GPSLatitude': '33,30.0S', 'exif:GPSLongitude': '70,15,0W' },
  { xml: '<exif:GPSLatitude>33,30S</exif:GPSLatitude><exif:GPSLongitude>70,15W</exif:GPSLongitude>' },
  { ...at(-70.25, -33.5), GPSLatitude: [33, 30, NaN] },
])('the position is read from %j', async (tags) => {
  expect((await itemOf(tags)).geometry.coordinates).toEqual([-70.25, -33.5]);
});

test.each([
  [{ Make: 'Canon' }, /has no GPS position/],
  [at(0, 0), /0°, 0°/],
  [{ ...at(8, 47), GPSLatitude: [NaN, NaN, NaN], GPSLongitude: [NaN, NaN, NaN] }, /no fix|no GPS position/],
  [{ ...at(8, 47), GPSStatus: 'V' }, /void/],
  [at(8, 95), /off the Earth/],
])('%j is no position', async (tags, cause) => {
  await expect(itemOf(tags)).rejects.toMatchObject({ code: 'no-georeference', message: expect.stringMatching(cause) });
});

const UNZONED = { OffsetTimeOriginal: undefined };
const GPS_TIME = { GPSDateStamp: '2024:04:30', GPSTimeStamp: [23, 59, 58.5] };
test.each([
  [{ OffsetTimeOriginal: '-03:30', SubSecTimeOriginal: '25', ...GPS_TIME }, '2024-05-01T17:30:00.250Z', true],
  [{ ...UNZONED, ...GPS_TIME }, '2024-04-30T23:59:58.500Z', true],
  [{ ...UNZONED, 'xmp:CreateDate': '2024-05-01T14:00:00+08:00' }, '2024-05-01T06:00:00Z', true],
  [{ ...UNZONED, 'xmp:CreateDate': '2025-01-01T09:00:00+08:00' }, '2024-05-01T14:00:00Z', false],
  [{ OffsetTimeOriginal: '   :  ', ...GPS_TIME, GPSDateStamp: '1980:01:06' }, '2024-05-01T14:00:00Z', false],
])('%j is %s', async (tags, datetime, isZoneKnown) => {
  const { properties, problems } = await itemOf({ ...at(8, 47), ...tags });
  expect([properties.datetime, properties['photo:time_zone']]).toEqual([datetime, isZoneKnown ? undefined : 'unknown']);
  expect(problems.map(({ code }) => code)).toEqual(isZoneKnown ? [] : ['unknown-time-zone']);
});

test.each(Object.entries(CORNERS))('the %s view has the corners that SciPy and PROJ give', async (name, expected) => {
  const [longitude, latitude, ...angles] = expected.camera;
  const item = await itemOf({ ...at(longitude, latitude), ...flying(...angles) });
  expectCorners(item, expected.corners);
  expect(item.geometry.type).toBe(name === 'antimeridian' ? 'MultiPolygon' : 'Polygon');
});

test('an oblique view has its angles, and the ground sample distance at its centre', async () => {
  const { properties } = await itemOf({ ...at(8, 47), ...flying(-120, -60), 'drone-dji:DroneModel': 'M3E' });
  expect(properties).toMatchObject({ platform: 'DJI M3E', 'view:off_nadir': 30, 'view:azimuth': 240 });
  expect(properties.gsd).toBeCloseTo(100 / Math.cos(Math.PI / 6) / 64, 2);
});

const LENS = { FocalLengthIn35mmFilm: 24 };
test.each([
  {
    ...LENS,
    'Camera:AboveGroundAltitude': '10000/100',
    xml: '<drone-parrot:CameraYawDegree>-120</drone-parrot:CameraYawDegree><drone-parrot:CameraPitchDegree>-45</drone-parrot:CameraPitchDegree>',
  },
  { ...LENS, 'drone:RelativeAltitude': 100, 'drone:GimbalYawDegree': 240, 'drone:GimbalPitchDegree': -45 },
  { ...LENS, 'DLS:Yaw': 1, 'Camera:AboveGroundAltitude': 100, 'Camera:Yaw': 240, 'Camera:Pitch': 45, 'Camera:Roll': 0 },
  // The sensor is 13.2 mm wide, and had 5,280 columns before the picture was made smaller.
  {
    ...flying(-120, -45),
    FocalLength: 8.8,
    FocalPlaneXResolution: 4000,
    FocalPlaneResolutionUnit: 3,
    FocalLengthIn35mmFilm: 25,
    PixelXDimension: 5280,
    PixelYDimension: 3520,
  },
  {
    ...flying(-120, -45),
    FocalLengthIn35mmFilm: undefined,
    'drone-dji:CalibratedFocalLength': 3648,
    'drone-dji:CalibratedOpticalCenterX': 2736,
  },
])('the same oblique view is read from %j', async (tags) => {
  expectCorners(await itemOf({ ...at(-70.6, -33.4), ...tags }), CORNERS.oblique.corners);
});

test.each([0, 90])('a portrait with a roll of %d° is turned once', async (roll) => {
  const [west, south, east, north] = (await itemOf({ ...at(8, 0.5), ...flying(0, -90, roll), Orientation: 6 })).bbox;
  expect([(east - west) * 111_315, (north - south) * 110_575].map(Math.round)).toEqual([100, 150]);
});

test.each([
  [flying(0, -20), /reaches the horizon/],
  [flying(0, 10), /reaches the horizon/],
  [{ ...flying(), 'drone-dji:RelativeAltitude': '-3.2' }, /not taken above/],
  [{ ...flying(), 'drone-dji:RelativeAltitude': undefined }, /no height/],
  [{ ...flying(), FocalLengthIn35mmFilm: 0, FocalLength: 8.8 }, /focal length/],
  [{ ...flying(), DigitalZoomRatio: 2 }, /digital zoom/],
])('a drone’s photo that cannot be projected is a point, with the reason: %#', async (tags, cause) => {
  const { geometry, properties, problems } = await itemOf({ ...at(8, 47), ...tags });
  expect([geometry, properties.gsd]).toEqual([{ type: 'Point', coordinates: [8, 47] }, undefined]);
  expect(problems).toMatchObject([{ code: 'photo-not-projected', cause: expect.stringMatching(cause) }]);
});

test('XMP that is not XML is reported, and the EXIF still counts', async () => {
  const { bbox, problems } = await itemOf({ ...at(8, 47), xml: '<a:b>' });
  expect([bbox, problems]).toMatchObject([[8, 47, 8, 47], [{ code: 'malformed-xml' }]]);
});

test.each(['jpg', 'png', 'webp', 'heic', 'tif'])('a .%s that is cut in its pixels is damaged', async (type) => {
  const whole = fs.readFileSync(path.join(PHOTOS, `nadir.${type}`));
  await expect(read(whole.subarray(0, -20), `a.${type}`)).rejects.toMatchObject({ code: 'damaged-file' });
});

test('only the ends of a large photo are read, and what a phone appends is no damage', async () => {
  const thermal = segment(0xe3, Buffer.alloc(65_000));
  const video = Buffer.alloc(8e6, 'ff00ff41', 'hex');
  const bytes = photo(at(8, 47), Buffer.concat([BARE_JPEG.subarray(0, 2), thermal, BARE_JPEG.subarray(2), video]));
  const { open } = LocalStorage.prototype;
  let total = 0;
  const spy = vi.spyOn(LocalStorage.prototype, 'open').mockImplementation(async function (file) {
    const source = await open.call(this, file);
    const counted = (offset, length) => (
      (total += Math.min(length, source.size - offset)),
      source.read(offset, length)
    );
    return { size: source.size, read: counted, close: () => source.close() };
  });
  expect((await read(bytes).finally(() => spy.mockRestore())).bbox).toEqual([8, 47, 8, 47]);
  expect(total).toBeLessThan(200_000);
});
