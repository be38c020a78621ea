// Rasters that the built-in GDAL reads, written here by hand. interop/gdal-formats.test.ts has those that GDAL writes.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { zipOf } from '../../../test/support/archives.ts';
import { buildWith, jsonLines, stacsmith } from '../../../test/support/cli.ts';
import { startS3 } from '../../../test/support/emulators.ts';
import { degreeTile, FAULTS, folderWith, temporaryFolder, walkCatalog } from '../../../test/support/files.ts';
import { pixelArea, traceFile } from '../../../test/support/rasters.ts';
import { startWebStore } from '../../../test/support/web-store.ts';

beforeEach(() => {
  vi.stubEnv('PATH', temporaryFolder());
  return () => vi.unstubAllEnvs();
});

/** One degree each way from 10° E, 50° N. */
const headerOf = ({ side = 8, bands = 1, interleave = 'bsq', offset = 0, more = '' } = {}) =>
  `ENVI\nsamples = ${side}\nlines = ${side}\nbands = ${bands}\nheader offset = ${offset}\ndata type = 2\n` +
  `interleave = ${interleave}\nbyte order = 0\ndata ignore value = -1\n` +
  `map info = {Geographic Lat/Lon, 1, 1, 10, 51, ${1 / side}, ${1 / side}, WGS-84}\n${more}`;

/** The western half of band n holds 10 n, and the rest is nodata. */
function cubeOf(interleave = 'bsq', bands = 1) {
  const values = Int16Array.from({ length: 64 * bands }, (_, at) => {
    const x = interleave === 'bip' ? Math.floor(at / bands) % 8 : at % 8;
    const band = { bsq: at >> 6, bil: (at >> 3) % bands, bip: at % bands }[interleave];
    return x < 4 ? 10 * (band + 1) : -1;
  });
  return Buffer.from(values.buffer);
}

const GRID = 'ncols 4\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 0.5\nNODATA_value -9\n1 2 -9 -9\n3 4 -9 -9\n';
const KEYWORDS = 'Projection GEOGRAPHIC\nDatum WGS84\nSpheroid WGS84\nUnits DD\nZunits NO\nParameters\n';
const left = (x) => Number(x < 16);

/** Its sources lie side by side, a degree each, from 10° E. */
function vrtOf(...names) {
  const sources = names.map(
    (name, at) =>
      `<SimpleSource><SourceFilename relativeToVRT="1">${name}</SourceFilename><SourceBand>1</SourceBand>` +
      `<SrcRect xOff="0" yOff="0" xSize="32" ySize="32"/><DstRect xOff="${32 * at}" yOff="0" xSize="32" ySize="32"/></SimpleSource>`,
  );
  return (
    `<VRTDataset rasterXSize="${32 * names.length}" rasterYSize="32"><SRS>EPSG:4326</SRS>` +
    `<GeoTransform>10,0.03125,0,51,0,-0.03125</GeoTransform>` +
    `<VRTRasterBand dataType="Byte" band="1"><NoDataValue>0</NoDataValue>${sources.join('')}</VRTRasterBand></VRTDataset>`
  );
}

async function served(files) {
  const store = await startWebStore(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
  );
  onTestFinished(store.stop);
  return store;
}

test('ENVI is found under each of its names, with its time, bands and sidecars', async () => {
  const more =
    'acquisition time = 2019-08-02T18:30:00Z\nwavelength units = Nanometers\nband names = {a, b, c, d, e, f}\n' +
    'wavelength = {400.1, 500, 600,\n 700, 800, 900}\nfwhm = {5, 5, 5, 5, 5, 7}\n';
  const names = {
    'a.dat': 'a.hdr',
    b: 'b.hdr',
    'c.bil': 'c.bil.hdr',
    'd.bip': 'd.HDR',
    'e_v1.2_rdn': 'e_v1.2_rdn.hdr',
  };
  const files = { 'a.sta': 'statistics', 'a.png': 'a quicklook' };
  for (const [name, header] of Object.entries(names)) {
    const interleave = /\.(bi.)$/.exec(name)?.[1] ?? 'bsq';
    Object.assign(files, { [name]: cubeOf(interleave, 6), [header]: headerOf({ bands: 6, interleave, more }) });
  }
  const item = { include: ['unnamed'], statistics: true };
  const { code, out } = await buildWith(files, { item }, { flags: ['--copy-assets'] });
  const { items } = walkCatalog(out);
  expect([code, items.length]).toEqual([0, 5]);
  for (const { id, bbox, properties, assets } of items) {
    expect([bbox, properties.datetime]).toEqual([[10, 50, 10.5, 51], '2019-08-02T18:30:00Z']);
    expect(assets.data.bands.map((band) => band.statistics.mean)).toEqual([10, 20, 30, 40, 50, 60]);
    expect(assets.data.bands[0]).toMatchObject({ nodata: -1, 'eo:center_wavelength': 0.4001 });
    expect(assets.data.bands[5]).toMatchObject({
      description: expect.stringMatching(/^f/),
      'eo:full_width_half_max': 0.007,
    });
    expect(fs.readdirSync(path.join(out, 'c', id))).toContain(names[path.basename(assets.data.href)]);
  }
  // A recipe that does not ask for unnamed files has only the one whose extension tells.
  expect(walkCatalog((await buildWith(files)).out).items.map(({ id }) => id)).toEqual(['c']);
});

test('an ASCII grid is known by its header, and placed by a .prj of keywords', async () => {
  const files = { 'a.asc': GRID, 'a.prj': KEYWORDS, 'b.grd': GRID, 'b.prj': KEYWORDS };
  const { items } = walkCatalog((await buildWith(files, { item: { include: ['unnamed'] } })).out);
  expect(items.map(({ bbox, properties }) => [bbox, properties['proj:code']])).toEqual(
    [0, 1].map(() => [[10, 50, 11, 51], 'EPSG:4326']),
  );
});

test('an ASCII grid with ESRI’s .prj of WGS 84 has its EPSG code', async () => {
  const wgs84 =
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
  const mercator = `PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",${wgs84},PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]`;
  const { items } = walkCatalog(
    (await buildWith({ 'a.asc': GRID, 'a.prj': wgs84, 'b.asc': GRID, 'b.prj': mercator })).out,
  );
  expect(items.map(({ properties }) => properties['proj:code'])).toEqual(['EPSG:4326', 'EPSG:3857']);
});

test('a TIFF with a tag of a type that is no standard’s is read without it, as GDAL does', async () => {
  const tiff = Buffer.from(degreeTile(10, 50, left, { nodata: 0 }));
  const first = tiff.readUInt32LE(4) + 2;
  const entries = Array.from({ length: tiff.readUInt16LE(first - 2) }, (_, at) => first + 12 * at);
  const photometric = entries.find((at) => tiff.readUInt16LE(at) === 262);
  tiff.writeUInt16LE(263, photometric);
  tiff.writeUInt16LE(99, photometric + 2);
  expect(walkCatalog((await buildWith({ 'a.tif': tiff })).out).items[0].bbox).toEqual([10, 50, 10.5, 51]);
});

test.each([
  ['a.tif', { 'a.tif': Buffer.alloc(5000) }, 'damaged-file', /zeros in place of its header/],
  ['a.laz', { 'a.laz': Buffer.alloc(5000) }, 'damaged-file', /zeros in place of its header/],
  ['a.nc', { 'a.nc': '<!DOCTYPE html><title>Sign in</title>' }, 'unsupported-format', /web page/],
  ['a.tif', { 'a.tif': 'version https://git-lfs.github.com/spec/v1\n' }, 'unsupported-format', /Git LFS/],
  ['a.dat', { 'a.dat': cubeOf(), 'a.hdr': headerOf({ offset: 2 }) }, 'damaged-file', /128 bytes.*describes 130/],
  ['a.img', { 'a.img': cubeOf(), 'a.hdr': headerOf({ side: 30_000 }) }, 'damaged-file', /cut short/],
  ['a.asc', { 'a.asc': GRID.slice(0, -10), 'a.prj': KEYWORDS }, 'damaged-file', /4 values.*4 × 2/],
  ['a.hdr', { 'a.hdr': headerOf() }, 'missing-sidecar', /no data file/],
  ['a.hdr', { 'a.hdr': headerOf(), 'a.dat': cubeOf() }, 'unsupported-format', /header of a\.dat/],
  ['a.bil', { 'a.bil': cubeOf() }, 'missing-sidecar', /no a\.hdr/],
  ['a.img', { 'a.img': Buffer.alloc(4096).fill('55aa', 510, 512, 'hex') }, 'not-geospatial', /disk/],
  ['a.hdf', { 'a.hdf': '\x0e\x03\x13\x01 and so on' }, 'gdal-missing', /HDF4/],
  ['a.vrt', { 'a.vrt': vrtOf('a.tif', 'in/b.tif'), 'a.tif': degreeTile() }, 'missing-sidecar', /in\/b\.tif is missing/],
  [
    'a.vrt',
    { 'a.vrt': vrtOf('a.hdf'), 'a.hdf': '\x0e\x03\x13\x01 and so on' },
    'gdal-missing',
    /source a\.hdf is HDF4/,
  ],
])('%s is refused for its true cause (%#)', async (name, files, code, message) => {
  await expect(traceFile(path.join(folderWith(files), name))).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('a build warns of a header whose data file is gone, and of no other', async () => {
  const headers = Object.fromEntries(['a', 'b', 'c.img', 'gone'].map((name) => [`${name}.hdr`, headerOf()]));
  const others = {
    'a.img': cubeOf(),
    'b.dat': cubeOf(),
    'c.img': cubeOf(),
    'gone.png': 'a quicklook',
    'sky.hdr': '#?RADIANCE',
  };
  const { stderr } = await buildWith({ ...headers, ...others });
  expect(stderr.match(/[\w.]+\.hdr: .*no data file/g)).toEqual([expect.stringMatching(/^gone\.hdr/)]);
});

test('a header-only read fetches little of a large remote raster', async () => {
  const store = await served({ 'a.img': Buffer.alloc(2 * 4096 ** 2), 'a.hdr': headerOf({ side: 4096 }) });
  expect(pixelArea(await traceFile(`${store.url}/a.img`, { shape: 'extent' }))).toBe(4096 ** 2);
  expect(store.requests.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(1e6);
});

test('pixels past 4 GB are read from their own place', async () => {
  const offset = 2 ** 31 - 2;
  // The fifth band starts 2 ** 31 bytes after that, and its first row is nodata. The file is sparse.
  const folder = folderWith({ 'a.hdr': headerOf({ side: 16_384, bands: 5, offset }), 'a.img': '' });
  const file = fs.openSync(path.join(folder, 'a.img'), 'r+');
  fs.writeSync(file, Buffer.alloc(2 * 16_384, 255), 0, 2 * 16_384, offset + 2 ** 31);
  fs.ftruncateSync(file, offset + 5 * 2 ** 29);
  fs.closeSync(file);
  expect(pixelArea(await traceFile(path.join(folder, 'a.img'), { bands: [5] }))).toBe(16_384 * 16_383);
});

test('a fax TIFF has pixels even where it was opened for its extent', async () => {
  const folder = path.join(FAULTS, 'files', 'tfw-prj-fax4');
  const files = Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]),
  );
  const { code, out } = await buildWith(files, { footprint: { shape: 'extent' }, item: { statistics: true } });
  expect([code, walkCatalog(out).items[0].assets.data.bands[0].statistics.count]).toEqual([0, 64 * 64]);
});

test.each([
  ['by an absolute path', (file) => vrtOf(file)],
  ['from the working folder', (file) => vrtOf(path.relative('.', file)).replace('VRT="1"', 'VRT="0"')],
  ['by climbing', (file) => vrtOf(`${'../'.repeat(20)}${file.slice(1)}`)],
  ['through another VRT', () => vrtOf('inner.vrt')],
  ['on another host', (_, other) => vrtOf(`/vsicurl/${other}/a.tif`)],
])('a remote VRT is refused a source %s', async (_, textOf) => {
  const [file, other] = [
    path.join(folderWith({ 'a.tif': degreeTile() }), 'a.tif'),
    await served({ 'a.tif': degreeTile() }),
  ];
  const store = await served({ 'a.vrt': textOf(file, other.url), 'inner.vrt': vrtOf(file) });
  await expect(traceFile(`${store.url}/a.vrt`)).rejects.toMatchObject({ code: 'untrusted-input' });
  expect(other.requests).toEqual([]);
});

test('a VRT under another name finds no local file either', async () => {
  const file = path.join(folderWith({ 'a.tif': degreeTile() }), 'a.tif');
  const store = await served({ 'a.vrt': vrtOf('b.tif'), 'b.tif': vrtOf(file) });
  await expect(traceFile(`${store.url}/a.vrt`)).rejects.toThrow(/source of it does not open/);
});

test('a VRT in a bucket reads its tiles there, follows their changes, and converts', async () => {
  const bucket = await startS3();
  onTestFinished(bucket.stop);
  await bucket.put('mosaics/m_20240101.vrt', vrtOf('../tiles/a.tif', '../tiles/r&amp;d.tif'));
  await bucket.put('tiles/a.tif', degreeTile());
  await bucket.put('tiles/r&d.tif', degreeTile(11, 50, left));
  const source = { ...bucket.store, uri: `${bucket.store.uri}/mosaics` };
  const cwd = folderWith({
    'r.json': JSON.stringify({ id: 'r', collections: [{ id: 'c', asset_storage: [source] }] }),
  });
  const eastAfterBuild = async () => {
    expect(await stacsmith(['build', 'r.json', '-o', 'out'], { cwd, env: bucket.env })).toMatchObject({ code: 0 });
    return walkCatalog(path.join(cwd, 'out')).items[0].bbox[2];
  };
  expect(await eastAfterBuild()).toBe(11.5);
  await bucket.put('tiles/r&d.tif', degreeTile(11));
  expect(await eastAfterBuild()).toBe(12);
  const store = await served({ 'm.vrt': vrtOf('in/a.tif'), 'in/a.tif': degreeTile(10, 50, left) });
  expect(await stacsmith(['cogify', `${store.url}/m.vrt`, 'm.tif'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  expect(pixelArea(await traceFile(path.join(cwd, 'm.tif')))).toBe(16 * 32);
});

test('members of an archive are read with their sidecars and sources, and a VRT stays within it', async () => {
  const packed = await zipOf({
    'in/m.vrt': vrtOf('../tiles/t.tif'),
    'in/out.vrt': vrtOf('../../t.tif'),
    'in/a.dat': cubeOf(),
    'in/a.hdr': headerOf(),
    'tiles/t.tif': degreeTile(10, 50, left),
  });
  const cwd = folderWith({ 'd.zip': packed, 't.tif': degreeTile(), 'g.asc.gz': gzipSync(GRID), 'g.prj': KEYWORDS });
  const names = ['d.zip!/in/m.vrt', 'd.zip!/in/a.dat', 'g.asc.gz', 'd.zip!/in/out.vrt'];
  const { stdout, stderr } = await stacsmith(['footprint', ...names], { cwd });
  expect(jsonLines(stdout).map(({ bbox }) => bbox[2])).toEqual([10.5, 10.5, 11]);
  expect(stderr).toMatch(/out\.vrt.*outside its own storage/);
  expect(await stacsmith(['cogify', names[0], 'm.tif'], { cwd })).toMatchObject({ code: 0, stderr: '' });
});
