import { expect, test } from 'vitest';
import { buildWith } from '../../../test/support/cli.ts';
import { near, readFeatures } from '../../../test/support/features.ts';
import { folderWith, walkCatalog } from '../../../test/support/files.ts';
import { row, workbook } from '../../../test/support/workbook.ts';

const csv = (text, options) => readFeatures({ 'a.csv': text }, options);
const sheet = (...rows) =>
  rows
    .map((cells, at) => row(at + 1, ...cells.map((cell) => (typeof cell === 'number' ? `><v>${cell}</v>` : cell))))
    .join('');
const BOX = near([-11.5, 47.25, 12, 48], 2);
const UTM = 'id,Easting (m),Northing (m)\na,500000,5200000\nb,501000,5201000\n';

test.each([
  ['lon and lat', 'id,lat,lon\n1,47.25,-11.5\n2,48,12'],
  ['capitals and units', 'Latitude (°N),LONGITUDE (°E)\r\n47.25,-11.5\r\n48,12\r\n'],
  ['Darwin Core’s headings', 'decimalLatitude,decimalLongitude,lat_error\n47.25,-11.5,1\n48,12,1\n'],
  ['degrees to the west', 'lat,Longitude (W)\n47.25,11.5\n48,12E\n'],
  ['semicolons and decimal commas', 'sep=;\nid;lng;lat\n1;-11,500;47,25\n2;12;48\n'],
  ['quoted decimal commas', 'lng,lat\n"−11,5","47,250"\n12,48\n'],
  ['a title and blank rows', 'Plots, lat and lon\n\nid\tlon\tlat\n\n1\t-11.5\t47.25\n\t\t\n2\t12\t48\n'],
  ['UTF-16', Buffer.from('\ufefflon\tlat\r\n-11.5\t47.25\r\n12\t48\r\n', 'utf16le')],
  ['Windows-1252', Buffer.from("Höhe;Länge;Breite\n1;11°30'W;47°15'00\"N\n2;12°E;48°N\n", 'latin1')],
  ['GBK', Buffer.from('\xbe\xad\xb6\xc8,\xce\xb3\xb6\xc8\n-11.5,47.25\n12,48\n', 'latin1')],
  ['other angles', 'lon,lat\nW 11 30.0,47:15:00\n12d0m0sE,47º59′60″ N\n'],
  ['a logger’s hemispheres', 'LATITUDE,N/S,LONGITUDE,E/W\n47.25,N,11.5,W\n48,N,12,E\n'],
  ['columns of minutes', 'lat_deg,lat_min,lon_deg,lon_min\n47,15,-11,30\n48,0,12,0\n'],
  [
    'extended WKT',
    'id,geom\n1,"SRID=4326;MultiPoint Z ((-11.5 47.25 9), (0 47.5 9))"\n2,"SRID=4326;LINESTRING(1 48, 1.2e1 48)"\n',
  ],
  [
    'PostGIS’s hex',
    'id,geom\n1,0101000020E610000000000000000027C00000000000A04740\n2,0101000020E610000000000000000028400000000000004840\n',
  ],
  ['a line break in a cell', 'note,lon,lat\n"a\nb",-11.5,47.25\nc,12,48\n'],
])('a table with %s is placed', async (_how, text) => {
  expect(await csv(text)).toMatchObject({ box: BOX, epsg: 4326, rows: 2, codes: [] });
});

test('columns have the types of their cells', async () => {
  const { fields } = await csv('code,n,lon,lat,,n\n01,1,1.5,2,x,\n02,n/a,1,2,,\n');
  expect(fields['table:columns'].map(Object.values).join(' ')).toBe(
    'code,string n,int64 lon,double lat,int64 field_5,string n_2,string',
  );
});

test('x and y in the range of degrees are taken so with a warning, unless a CRS says', async () => {
  const text = 'X,Y\n-11.5,47.25\n12,48\n';
  expect(await csv(text)).toMatchObject({ box: BOX, epsg: 4326, codes: ['no-crs'] });
  expect(await csv(text, { crs: 'EPSG:4258' })).toMatchObject({ epsg: 4258, codes: [] });
  expect(await csv(text, { crs: 'EPSG:32632' })).toMatchObject({ epsg: 4326, codes: ['assumed-crs'] });
  expect(await csv(text, { crs: 'EPSG:32632', force_crs: true })).toMatchObject({ epsg: 32632, codes: [] });
});

test.each([
  UTM,
  UTM.replace(/E.*/, 'x,y'),
  UTM.replace(/E.*/, 'lon,lat'),
  'x;y\n500.000;5.200.000\n501 000,0;5 201 000,0\n',
  'WKT\n"LINESTRING (500000 5200000,501000 5201000)"\n',
])('projected coordinates need a CRS (%#)', async (text) => {
  await expect(csv(text)).rejects.toMatchObject({ details: { code: 'no-crs', setting: 'footprint.crs' } });
  const placed = { box: near([500_000, 5_200_000, 501_000, 5_201_000], 0), epsg: 32632, codes: [] };
  expect(await csv(text, { crs: 'EPSG:32632' })).toMatchObject(placed);
  expect(await readFeatures({ 'a.csv': text, 'a.prj': 'EPSG:32632' })).toMatchObject(placed);
});

test('rows with no valid coordinates are counted, named and left out', async () => {
  const read = await csv(
    'id,lon,lat\n1,-11.5,47.25\n2,,\n3,0,0\n4,47,111\n5,12,48\n6,1,5,2,5\n7,-9999,-9999\n8,1,47.5\nTotal,55,60\n',
  );
  expect(read).toMatchObject({ box: BOX, rows: 9, codes: ['features-unplaced'] });
  expect(read.notes[0].cause).toMatch(/6 of 9 rows.*row 3 has none, row 4 has “0, 0”, row 5 has “47, 111”/);
});

test.each([
  ['lon,lat\n44,-123\n45,-122\n', /swapped: row 2/],
  ['lon,lat\n47N,11E\n', /swapped/],
  ['lon,lat\n', /holds no features/],
  ['lon,lat\n,x\n', /no row with valid coordinates/],
  ['lon,lat\n11,5,47,25\n', /more cells than headings/],
  ['lon,lat\n1,2\n"3,4\n5,6\n', /quotation mark that is not closed, in row 3/],
  ['lon,lat\n11.5,47.25\n12.25,4\0\0\0\0\0', /zeros/],
  ['x,y,accel_x,accel_y\nyes,no,1,2\n', /no coordinates/],
])('a table that cannot be placed says why (%#)', async (text, cause) => {
  await expect(csv(text)).rejects.toThrow(cause);
});

test('headings in an unstated encoding are a warning, until it is named', async () => {
  const text = Buffer.from('\xc8\xec\xff,lon,lat\na,1,2\n', 'latin1');
  expect((await csv(text)).notes).toMatchObject([{ code: 'bad-encoding', setting: 'footprint.encoding' }]);
  expect(await csv(text, { encoding: 'CP1251' })).toMatchObject({ names: ['Имя', 'lon', 'lat'], codes: [] });
});

test('no row is lost between the pieces of a large file', async () => {
  const read = await csv(`note,lon,lat\r\n${'"é, and\r\nmore",1.25,47.5\r\n'.repeat(90_000)}a,-11.5,47.25\r\nb,12,48`);
  expect(read).toMatchObject({ box: BOX, rows: 90_002, codes: [] });
});

test('each sheet with coordinates is a layer, in its own CRS', async () => {
  const files = {
    'a.xlsx': workbook({
      Notes: sheet(['a', 'b'], ['c', 'd']),
      Plots: sheet(['Survey'], ['Lon', 'Lat'], [11, 1], [12, 2]),
      Grid: sheet(['Easting', 'Northing'], [500_000, 0]),
    }),
  };
  // The false easting lies on the zone's central meridian.
  expect(await readFeatures(files, { crs: 'EPSG:32632' })).toMatchObject({ box: near([9, 0, 12, 2]), rows: 3 });
  expect(await readFeatures(files, {}, { layer: 'Plots' })).toMatchObject({ box: near([11, 1, 12, 2]), codes: [] });
});

test('a build takes only tables with coordinates that it does not join', async () => {
  const filler = Array.from({ length: 40_000 }, (_, at) => [Math.sin(at), Math.cos(at)]);
  const { out, code, stderr } = await buildWith(
    {
      'plots_20200101.tsv': 'lon\tlat\n1\t2\n',
      'large_20200101.xlsx': workbook({ A: sheet(['lon', 'lat'], ...filler) }),
      'joined.csv': 'id,lon,lat\nplots_20200101,3,4\nlarge_20200101,3,4\n',
      'costs.csv': 'item,price\nrope,3\n',
      'costs.xlsx': workbook({ A: sheet(['item', 'price'], ['rope', 3]) }),
    },
    { item: { include: ['tables'], table: { uri: 'data/joined.csv' } } },
  );
  expect([code, stderr]).toEqual([0, expect.not.stringMatching(/warning/)]);
  expect(walkCatalog(out).items.map(({ id }) => id)).toEqual(['large_20200101', 'plots_20200101']);
});

test.each([
  ['time', ['2024-05-02T10:00:00+02:00', '', '2024-05-01 07:30'], ['2024-05-01T07:30:00Z', '2024-05-02T08:00:00Z'], []],
  ['Survey date', ['01.05.2024', '02.05.2024'], ['2024-05-01T00:00:00Z', '2024-05-02T00:00:00Z'], []],
  ['Date,Time', ['5/1/2024,12:05 AM', '5/13/2024,2:30 PM'], ['2024-05-01T00:05:00Z', '2024-05-13T14:30:00Z'], []],
  [
    'eventDate',
    ['13/05/2024', 'spring', '1/6/2024'],
    ['2024-05-13T00:00:00Z', '2024-06-01T00:00:00Z'],
    ['invalid-date'],
  ],
  ['date', ['01/05/2024', '02/05/2024'], undefined, ['invalid-date']],
  ['birth date', ['1980-01-01', '1990-01-01'], undefined, []],
  ['datum,time', ['WGS84,12.5', 'WGS84,13'], undefined, []],
])('a table is dated by its column “%s” of %j', async (heading, cells, span, codes) => {
  const { times, ...read } = await csv(`lon,lat,${heading}\n${cells.map((cell) => `1,2,${cell}\n`).join('')}`);
  expect([times && [times.properties.start_datetime, times.properties.end_datetime], read.codes]).toEqual([
    span,
    codes,
  ]);
});

test('an Item of several tracks and tables spans the times of them all', async () => {
  const point = (day) => `<wpt lon="1" lat="2"><time>2024-05-${day}T08:00:00Z</time></wpt>`;
  const { out } = await buildWith(
    {
      'trip_a.gpx': `<gpx>${point('03')}${point('04')}</gpx>`,
      'trip_b.gpx': `<gpx>${point('02')}${point('09')}</gpx>`,
      'trip_c.tsv': 'lon\tlat\tdate\n1\t2\t2024-05-05\n',
    },
    { item: { include: ['tracks', 'tables'], pattern: '{id}_{asset}.*' } },
  );
  expect(walkCatalog(out).items).toMatchObject([
    { properties: { datetime: null, start_datetime: '2024-05-02T08:00:00Z', end_datetime: '2024-05-09T08:00:00Z' } },
  ]);
});

test('a table that has lost its coordinates is named, and keeps its Item on every later build', async () => {
  const files = { 'a_20240101.csv': 'lon,lat\n1,2\n', 'b_20240101.csv': 'lon,lat\n3,4\n', 'costs.csv': 'a,b\n1,2\n' };
  const { folder, out, again } = await buildWith(files, { item: { include: ['tables'] } });
  folderWith({ 'data/a_20240101.csv': 'lo,la\n1,2\n' }, folder);
  for (let run = 0; run < 2; run++) {
    expect((await again()).stderr).toMatch(/a_20240101.csv: it is a table with no coordinates[^]*last build is kept/);
    expect(walkCatalog(out).items.map(({ id }) => id)).toEqual(['a_20240101', 'b_20240101']);
  }
});
