import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { buildWith } from '../../../test/support/cli.ts';
import { near, readFeatures } from '../../../test/support/features.ts';
import { walkCatalog } from '../../../test/support/files.ts';

const kml = (body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Survey</name>${body}</Document></kml>`;
const point = (at, more = '') => `<Placemark>${more}<Point><coordinates>${at}</coordinates></Point></Placemark>`;
const folder = (name, body) => `<Folder><name>${name}</name>${body}</Folder>`;
const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
const kmz = (members) =>
  zipSync(Object.fromEntries(Object.entries(members).map(([name, xml]) => [name, strToU8(xml)])));
const range = ({ times: { properties } }) => [properties.start_datetime, properties.end_datetime];
const OVERLAY =
  '<GroundOverlay><gx:LatLonQuad><coordinates>1,1 2,1 2,2 1,2</coordinates></gx:LatLonQuad></GroundOverlay>';
const TWO = point('11,47') + point('12,48,300');
const GPX = `<gpx version="1.1"><metadata><time>2024-01-01T00:00:00Z</time></metadata>
  <wpt lat='47' lon='11'><ele>5</ele><time>1970-01-01T00:00:00Z</time></wpt>
  <rte><name>Plan</name><rtept lat="47.1" lon="11.1"/><rtept lat="47.2" lon="11.2"/></rte>
  <trk><trkseg><trkpt lat="47.3" lon="11.3"><time>2023-06-01T10:00:00+02:00</time></trkpt></trkseg>
  <trkseg><trkpt lat="48" lon="12"><time>2023-06-01T09:30:00.500Z</time></trkpt></trkseg></trk></gpx>`;

test.each([
  ['points', 'a.kml', kml(TWO)],
  ['spaces after commas', 'a.kml', kml(point('\n 11, 47, 0 ') + point('12 ,48'))],
  ['a prefix on every name', 'a.kml', kml(TWO).replace(/<(\/?)(?=\w)/g, '<$1kml:')],
  ['UTF-16', 'a.KML', Buffer.from(`\ufeff${kml(TWO)}`, 'utf16le')],
  [
    'a comment, CDATA and an entity of HTML',
    'a.kml',
    kml(`<!-- ${point('0,1')} --><description>&nbsp;<![CDATA[<br>]]></description>${TWO}`),
  ],
  [
    'a MultiGeometry and a model',
    'a.kml',
    kml(`<Placemark><MultiGeometry><LineString><coordinates>11,47.5 11.5,47.5</coordinates></LineString><MultiGeometry>
      <Polygon><outerBoundaryIs><LinearRing><coordinates>11.2,47 11.4,47 11.4,47.2 11.2,47</coordinates></LinearRing></outerBoundaryIs></Polygon>
      </MultiGeometry></MultiGeometry></Placemark>
      <Placemark><LookAt><longitude>0</longitude><latitude>1</latitude></LookAt><Model><Location><longitude>12</longitude><latitude>48</latitude></Location></Model></Placemark>`),
  ],
  ['no doc.kml', 'a.kmz', kmz({ '__MACOSX/._My places.kml': 'x', 'My places.kml': kml(TWO) })],
  [
    'a doc.kml that links to its layers',
    'a.kmz',
    kmz({ 'doc.kml': kml(link('layers/a.kml')), 'layers/a.kml': kml(TWO) }),
  ],
])('KML with %s is read', async (_how, name, contents) => {
  expect(await readFeatures({ [name]: contents })).toMatchObject({ box: near([11, 47, 12, 48]), rows: 2, codes: [] });
});

test('a track, a span and a folder’s stamp give the times, and a camera’s do not', async () => {
  const camera = '<LookAt><gx:TimeStamp><when>1999-01-01</when></gx:TimeStamp></LookAt>';
  const track = `<Placemark>${camera}<gx:MultiTrack><gx:Track><when>2020-05-01T10:00:00Z</when><when>2020-05-01T11:00:00Z</when>
    <gx:coord>11 47 5</gx:coord><gx:coord/><gx:coord>12 48 5</gx:coord></gx:Track></gx:MultiTrack></Placemark>`;
  const read = await readFeatures({ 'a.kml': kml(track) });
  expect(read).toMatchObject({ box: near([11, 47, 12, 48]), rows: 1, codes: [] });
  expect(range(read)).toEqual(['2020-05-01T10:00:00Z', '2020-05-01T11:00:00Z']);
  const span = point('1,2', '<TimeSpan><begin>1876</begin><end>1880-02</end></TimeSpan>');
  const stamped = `<TimeStamp><when>1850-03-04</when></TimeStamp>${span}`;
  expect(range(await readFeatures({ 'a.kml': kml(stamped) }))).toEqual([
    '1876-01-01T00:00:00Z',
    '1880-02-29T23:59:59Z',
  ]);
  expect(range(await readFeatures({ 'a.kml': kml(stamped + TWO) }))[0]).toBe('1850-03-04T00:00:00Z');
});

test('extended data are columns, in the encoding that the file declares', async () => {
  const data = `<name>a</name><ExtendedData><SchemaData><SimpleData name="\xc3\xfb\xb3\xc6">1</SimpleData></SchemaData><Data name="a&amp;b"/></ExtendedData>`;
  const xml = kml(`<Schema><SimpleField name="\xc3\xfb\xb3\xc6" type="int"/></Schema>${point('1,2', data)}`);
  const { fields } = await readFeatures({ 'a.kml': Buffer.from(xml.replace('UTF-8', 'GB2312'), 'latin1') });
  expect(fields['table:columns'].map(Object.values).join(' ')).toBe(
    'Name,string 名称,int32 a&b,string geometry,geometry',
  );
});

test('GPX counts a route or a track once, and is dated by its points', async () => {
  const read = await readFeatures({ 'a.gpx': GPX });
  expect(read).toMatchObject({ box: near([11, 47, 12, 48]), rows: 3, mediaType: 'application/gpx+xml' });
  expect(range(read)).toEqual(['2023-06-01T08:00:00Z', '2023-06-01T09:30:00.500Z']);
  expect((await readFeatures({ 'a.gpx': GPX }, {}, { layer: 'routes' })).box).toEqual(near([11.1, 47.1, 11.2, 47.2]));
});

test('what is not in the footprint is reported', async () => {
  const read = await readFeatures({
    'a.kml': kml(OVERLAY + TWO + point('47,111', '<TimeStamp><when>soon</when></TimeStamp>')),
  });
  expect(read).toMatchObject({
    box: near([11, 47, 12, 48]),
    codes: ['features-unplaced', 'invalid-date', 'part-not-read'],
  });
});

test.each([
  ['a.kml', kml(OVERLAY), /no placemarks, only 1 image overlay/],
  ['a.kmz', kmz({ 'doc.kml': kml(link('other.kml')) }), /no placemarks, only 1 network link/],
  ['a.kmz', kmz({ 'a.png': '' }), /no KML/],
  ['a.kmz', kmz({ 'doc.kml': kml(TWO) }).slice(0, -30), /damaged/],
  ['a.kml', kml(''), /holds no features/],
  ['a.gpx', '<gpx/>', /holds no features/],
  ['a.kml', kml(point('500000,5200000')), /no position on Earth/],
  ['a.kml', kml(TWO).slice(0, -17), /cut short/],
  ['a.gpx', GPX.slice(0, -50) + '\0'.repeat(50), /cut short/],
  ['a.kml', '<html><body/></html>', /neither KML nor GPX/],
  ['a.kml', '<!DOCTYPE kml [<!ENTITY a "b">]><kml/>', /entities/],
])('%s that cannot be an Item says why (%#)', async (name, contents, cause) => {
  await expect(readFeatures({ [name]: contents })).rejects.toThrow(cause);
});

test('a split makes an Item of each folder, a product’s preview is none, and an older recipe takes none', async () => {
  const files = {
    'a_20200101.kml': kml(folder('Plots', TWO + folder('Old', point('1,2'))) + folder('Plots', point('3,4'))),
    'scene/preview/map-overlay.kml': kml(TWO),
    'b_20200101.geojson': '{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[1,2]}}',
  };
  const itemsOf = async (item) => walkCatalog((await buildWith(files, { item })).out).items;
  const items = await itemsOf({ include: ['tracks'], split: 'layer' });
  expect(items.map(({ assets, bbox }) => [assets.data.title, Math.round(bbox[0])]).toSorted()).toEqual([
    ['Old', 1],
    ['Plots (#2)', 3],
    ['Plots', 11],
  ]);
  expect(await itemsOf({ include: ['vectors'] })).toHaveLength(1);
});
