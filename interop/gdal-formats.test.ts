import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, run, stacsmith } from '../test/support/cli.ts';
import {
  degreeTile,
  folderWith,
  RASTERS,
  readJson,
  ROOT,
  temporaryFolder,
  walkCatalog,
} from '../test/support/files.ts';
import { wrongOnPurpose } from '../test/support/own-audit.ts';
import { pixelArea, traceFile } from '../test/support/rasters.ts';
import { CORPUS, python } from './support.ts';

const expected = readJson(ROOT, 'test', 'expected.json');

test.each([
  ['JP2OpenJPEG', 'jp2', 'albers-5070.tif', ['-co', 'REVERSIBLE=YES', '-co', 'QUALITY=100']],
  ['netCDF', 'nc', 'albers-5070.tif', ['-ot', 'Int32']],
  ['netCDF', 'nc', 'antimeridian-lon-170-190.tif', ['-ot', 'Float32']],
  ['HFA', 'img', 'antimeridian-utm60.tif', []],
  ['PNG', 'png', 'alpha.tif', []],
  ['VRT', 'vrt', 'north-pole.tif', []],
  ['VRT', 'vrt', 'int64.tif', []],
])('%s as .%s gives the footprint of %s', async (driver, extension, source, flags) => {
  const folder = temporaryFolder();
  const file = path.join(folder, `scene_20240101.${extension}`);
  expect((await run('gdal_translate', ['-q', '-of', driver, ...flags, path.join(RASTERS, source), file])).code).toBe(0);
  expect(pixelArea(await traceFile(file, { shape: 'outline', holes: true }))).toBe(expected[source].validPixels);
  const output = temporaryFolder();
  expect((await stacsmith(['build', folder, '-o', output])).code).toBe(0);
  const [{ geometry, bbox }] = walkCatalog(output).items;
  expect(await python('check_geometry.py', [{ ...expected[source], name: source, geometry, bbox }])).toEqual([]);
});

test('an HDF file with no georeferencing is refused by name, and lists its subdatasets', async () => {
  const folder = path.join(CORPUS, 'subdatasets');
  const [name] = fs.readdirSync(folder);
  const { code, stdout, stderr } = await stacsmith(['footprint', name, '--subdataset', 'none'], { cwd: folder });
  expect([code, jsonLines(stdout)]).toEqual([1, []]);
  expect(stderr).toMatch(new RegExp(`${name}.*RrLandRain`));
});

test('a rebuild follows a VRT whose tile has changed, and a copy of the VRT alone is warned of', async () => {
  const cwd = folderWith({ 'tiles/t.tif': degreeTile(10, 50, () => 1, { nodata: 0 }), 'data/.keep': '' });
  expect((await run('gdalbuildvrt', ['data/m_20240101.vrt', path.join(cwd, 'tiles/t.tif')], { cwd })).code).toBe(0);
  const vrt = path.join(cwd, 'data/m_20240101.vrt');
  const relative = '<SourceFilename relativeToVRT="1">../tiles/t.tif<';
  fs.writeFileSync(vrt, fs.readFileSync(vrt, 'utf8').replace(/<SourceFilename[^<]*</, relative));
  const build = (...flags) => stacsmith(['build', 'data', '-o', 'out', ...flags], { cwd });
  await build();
  expect((await build()).stderr).toContain('1 needed no reading');
  folderWith({ 'tiles/t.tif': degreeTile(10, 50, (x) => (x < 16 ? 1 : 0), { nodata: 0 }) }, cwd);
  await build();
  expect(walkCatalog(path.join(cwd, 'out')).items[0].bbox).toEqual([10, 50, 10.5, 51]);
  expect((await build('--copy-assets')).stderr).toContain('not copied with it');
});

const NO_GDAL = { PATH: path.join(ROOT, 'no-such-folder') };
const gdalinfo = async (...args) => JSON.parse((await run('gdalinfo', ['-json', ...args])).stdout);

async function translated(folder, name, source, flags) {
  const { code, stderr } = await run('gdal_translate', ['-q', ...flags.split(' '), path.join(RASTERS, source), name], {
    cwd: folder,
  });
  expect(code, stderr).toBe(0);
  return path.join(folder, name);
}

async function built(folder, item, env, flags = []) {
  const recipe = { id: 'r', collections: [{ id: 'c', asset_storage: [{ uri: folder }], item }] };
  const cwd = folderWith({ 'r.json': JSON.stringify(recipe) });
  const result = await stacsmith(['build', 'r.json', '-o', 'out', ...flags], { cwd, env });
  expect(result.code, result.stderr).toBe(0);
  return { ...result, out: path.join(cwd, 'out'), ...walkCatalog(path.join(cwd, 'out')) };
}

const ONE_BIT = '-ot Byte -b mask -scale 0 255 0 1 -a_nodata 0 -co NBITS=1';
const CELL =
  '-ot Int16 -a_nodata 0 -outsize 1201 1201 -a_srs EPSG:4326 -a_ullr 5.9995833333333 46.0004166666667 7.0004166666667 44.9995833333333';
/** A name, the raster that it is made from, and the flags that make it. */
const MADE = [
  ['bil.bil', 'albers-5070.tif', '-of ENVI -co INTERLEAVE=BIL -b 1 -b 1 -b 1 -b 1 -b 1 -b 1 -outsize 1500 1100'],
  ['bip.dat', 'nodata-nan.tif', '-of ENVI -co INTERLEAVE=BIP -co SUFFIX=ADD -b 1 -b 1'],
  ['esri.bil', 'albers-5070.tif', '-of EHdr'],
  ['grid.asc', 'british-grid-27700.tif', '-of AAIGrid'],
  ['packed.img', 'antimeridian-utm60.tif', '-of HFA -co COMPRESSED=YES'],
  ['spilt.img', 'nodata-float-max.tif', '-of HFA -co USE_SPILL=YES -outsize 700 600'],
  ['tiles.gpkg', 'alpha.tif', '-of GPKG -co TILE_FORMAT=PNG'],
  ['heights.gpkg', 'albers-5070.tif', '-of GPKG -ot Float32'],
  ['picture.png', 'alpha.tif', '-of PNG -co WORLDFILE=YES -outsize 1200 1000'],
  ['masked.jpg', 'alpha.tif', '-of JPEG -co WORLDFILE=YES -b 1 -b 2 -b 3 -mask 4'],
  ['g3.tif', 'albers-5070.tif', `${ONE_BIT} -co COMPRESS=CCITTFAX3`],
  ['g4.tif', 'albers-5070.tif', `${ONE_BIT} -co COMPRESS=CCITTFAX4 -co TILED=YES`],
  ['rle.tif', 'albers-5070.tif', `${ONE_BIT} -co COMPRESS=CCITTRLE`],
  ['mosaic.vrt', 'mask-sidecar.tif', '-of VRT'],
  ['scene.ntf', 'antimeridian-lon-170-190.tif', '-of NITF -a_ullr 10 51 11 50 -co ICORDS=G'],
  ['N45E006.hgt', 'albers-5070.tif', `-of SRTMHGT ${CELL}`],
  ['cell.dt1', 'albers-5070.tif', `-of DTED ${CELL}`],
  ['quad.dem', 'albers-5070.tif', `-of USGSDEM ${CELL}`],
];

test(
  'with only Node, each format has the grid, the mask and the values that GDAL reads',
  { timeout: 600_000 },
  async () => {
    const folder = temporaryFolder();
    for (const each of MADE) await translated(folder, ...each);
    await run('gdaladdo', ['--config', 'HFA_USE_RRD', 'YES', 'spilt.img', '2', '4'], { cwd: folder });
    const names = fs.readdirSync(folder).toSorted();
    expect(names).toEqual(expect.arrayContaining(['spilt.ige', 'spilt.rrd']));
    const item = { include: ['vectors', 'unnamed'], statistics: true, thumbnail: 64 };
    const { items, out } = await built(folder, item, NO_GDAL, ['--copy-assets']);
    expect((await built(folder, item, {}, ['--copy-assets'])).items).toEqual(items);
    expect(items).toHaveLength(MADE.length);
    expect(fs.readdirSync(out, { recursive: true }).map((file) => path.basename(file))).toEqual(
      expect.arrayContaining(names),
    );
    for (const { properties, assets } of items) {
      const file = path.join(folder, path.basename(assets.data.href));
      const {
        size,
        geoTransform: [c, a, b, f, d, e],
        bands,
      } = await gdalinfo(file);
      const grid = { ...properties, ...assets.data };
      expect([grid['proj:shape'], grid['proj:transform'].slice(0, 6)], file).toEqual([
        size.toReversed(),
        [a, b, c, d, e, f].map((value) => expect.closeTo(value, 8)),
      ]);
      const raw = async (...flags) => {
        const target = path.join(temporaryFolder(), 'band.raw');
        await run('gdal_translate', ['-q', '-of', 'ENVI', '-ot', 'Float64', ...flags, file, target]);
        return new Float64Array(Uint8Array.from(fs.readFileSync(target)).buffer);
      };
      const mask = await raw('-b', 'mask');
      expect(pixelArea(await traceFile(file, { shape: 'outline', holes: true })), file).toBe(
        mask.filter(Boolean).length,
      );
      const last = bands.length - 1;
      const values = (await raw('-b', bands.length)).filter(
        (_, at) => bands[last].noDataValue === undefined || mask[at],
      );
      const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
      // JPEG decoders round differently.
      expect(assets.data.bands[last].statistics.mean, file).toBeCloseTo(mean, file.endsWith('.jpg') ? 0 : 6);
    }
    expect(await stacsmith(['audit', path.join(out, 'catalog.json')], { env: NO_GDAL })).toMatchObject({ code: 0 });
  },
);

test('a VRT of ZSTD tiles has its extent and a warning, until GDAL’s programs are there to trace it', async () => {
  const [folder, out] = [temporaryFolder(), temporaryFolder()];
  const tile = path.join(temporaryFolder(), 'tile.tif');
  fs.writeFileSync(
    tile,
    degreeTile(10, 50, (x) => Number(x < 16), { nodata: 0 }),
  );
  await run('gdal_translate', ['-co', 'COMPRESS=ZSTD', tile, `${tile}.zstd`, '-of', 'GTiff']);
  await run('gdalbuildvrt', [path.join(folder, 'mosaic_20240501.vrt'), `${tile}.zstd`]);
  wrongOnPurpose('The audit has GDAL’s programs, and so sees the nodata within the extent.', /50% empty/);
  const alone = await stacsmith(['build', folder, '-o', out], { env: NO_GDAL });
  expect(alone).toMatchObject({ code: 0, stderr: expect.stringMatching(/warning: .*ZSTD.*footprint is its extent/) });
  expect(walkCatalog(out).items[0].bbox).toEqual([10, 50, 11, 51]);
  await stacsmith(['build', folder, '-o', out], { env: { PATH: process.env.PATH } });
  expect(walkCatalog(out).items[0].bbox).toEqual([10, 50, 10.5, 51]);
});

test('each tile table of a GeoPackage is an Item where tables are split, and a COG', async () => {
  const folder = temporaryFolder();
  const tables = { east: '11 51 12 50', west: '10 51 11 50' };
  for (const [table, corners] of Object.entries(tables)) {
    const flags = `-of GPKG -b 1 -a_srs EPSG:4326 -a_ullr ${corners} -co RASTER_TABLE=${table} -co APPEND_SUBDATASET=YES`;
    await translated(folder, 'map.gpkg', 'alpha.tif', flags);
  }
  expect((await built(folder, { include: ['vectors'] }, NO_GDAL)).stderr).toMatch(/“east” was traced.*item\.split/);
  const byLayer = await built(folder, { include: ['vectors'], split: 'layer' }, NO_GDAL);
  expect(byLayer.items.map(({ id }) => id)).toEqual(['map']);
  const { items, out } = await built(folder, { include: ['vectors'], split: 'table' }, NO_GDAL);
  expect(items.map(({ id, bbox }) => [id, bbox])).toEqual([
    ['map_east', [11, 50, 12, 51]],
    ['map_west', [10, 50, 11, 51]],
  ]);
  expect(await stacsmith(['audit', path.join(out, 'catalog.json')], { env: NO_GDAL })).toMatchObject({ code: 0 });
  const flags = ['--subdataset', 'west'];
  expect(await stacsmith(['cogify', path.join(folder, 'map.gpkg'), out, ...flags], { env: NO_GDAL })).toMatchObject({
    code: 0,
  });
  expect((await gdalinfo(path.join(out, 'map_west.tif'))).geoTransform[0]).toBe(10);
});

test.each([
  ['a.img', '-of HFA', 'a.img'],
  ['a.img', '-of HFA -co COMPRESSED=YES', 'a.img'],
  ['a.img', '-of HFA -co USE_SPILL=YES', 'a.ige'],
  ['a.bil', '-of EHdr', 'a.bil'],
  ['a.ntf', '-of NITF', 'a.ntf'],
  ['a.dt1', `-of DTED ${CELL}`, 'a.dt1'],
  ['a.gpkg', '-of GPKG -ot Float32', 'a.gpkg'],
  ['a.png', '-of PNG -ot UInt16', 'a.png'],
  ['a.jpg', '-of JPEG -ot Byte -a_nodata 0', 'a.jpg'],
])('%s (%s) is refused when %s is cut short', async (name, flags, cut) => {
  const folder = temporaryFolder();
  const file = await translated(folder, name, 'albers-5070.tif', flags);
  fs.truncateSync(path.join(folder, cut), Math.floor(0.7 * fs.statSync(path.join(folder, cut)).size));
  await expect(traceFile(file, { shape: 'outline' })).rejects.toThrow('cut short');
});

test('a VRT of tiles in a codec that the built-in GDAL lacks says so, and is read by GDAL’s programs', async () => {
  const file = await translated(temporaryFolder(), 'a.vrt', 'zstd.tif', '-of VRT');
  expect((await stacsmith(['footprint', file], { env: NO_GDAL })).stderr).toMatch(/zstd\.tif uses a codec.*gdal-bin/);
  expect(pixelArea(await traceFile(file, { shape: 'outline', holes: true }))).toBe(expected['zstd.tif'].validPixels);
});
