import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { run, stacsmith } from '../test/support/cli.ts';
import { folderWith, snapshot, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { python } from './support.ts';

const UPRIGHT = [500000, 30, 0, 5600000, 0, -30];
const ROTATED = [500000, 30, 4, 5600000, 3, -30];
/** As make_originals.py has them: which pixels are valid, and their values. */
const VALID = Array.from({ length: 70 * 50 }, (_, at) => at % 70 > Math.floor(at / 140));
const valuesAt = (step) => VALID.map((isValid, at) => (isValid ? 20 + 2 * Math.floor(at / 70) + (at % 70) + step : 7));

let root;
beforeAll(() => python('make_originals.py', null, (root = temporaryFolder())));

async function bandOf(file, band) {
  const raw = path.join(temporaryFolder(), 'band.raw');
  await run('gdal_translate', ['-q', '-of', 'ENVI', '-ot', 'Byte', '-b', band, file, raw]);
  return [...fs.readFileSync(raw)];
}

/** GDAL is shown the COG by itself, so that no sidecar can speak for it. */
async function expectCopy(cog, { transform = UPRIGHT, nodata, isMasked = true, isLossy, hasGcps, step = 0 }) {
  const file = path.join(folderWith({ 'cog.tif': fs.readFileSync(cog) }), 'cog.tif');
  const info = JSON.parse((await run('gdalinfo', ['-json', file])).stdout);
  expect(info.metadata.IMAGE_STRUCTURE.LAYOUT).toBe('COG');
  expect((hasGcps ? info.gcps : info).coordinateSystem.wkt).toMatch(/ID\["EPSG",32633\]\]$/);
  if (hasGcps) expect(info.gcps.gcpList.at(-1)).toMatchObject({ pixel: 70, line: 50, x: 502100, y: 5598500 });
  else expect(info.geoTransform).toEqual(transform.map((value) => expect.closeTo(value, 3)));
  expect(info.bands[0].noDataValue).toBe(nodata);
  expect((await bandOf(file, 'mask')).map(Boolean)).toEqual(VALID.map((isValid) => isValid || !isMasked));
  if (!isLossy) expect(await bandOf(file, '1')).toEqual(valuesAt(step));
}

const PICTURE = { isMasked: false, isLossy: true };
const GIVEN = ['--crs', 'EPSG:32633', '--no-data', '7'];
/** A file, the flags, and what its copy must have. */
const CASES = [
  ['prj/a.tif', [], { transform: ROTATED, nodata: 7 }],
  ['capitals/a.tif', [], { nodata: 7, isOnlyLocal: true }],
  ['aux/a.tif', [], { nodata: 7 }],
  ['msk/a.tif', [], {}],
  ['gcps/a.tif', [], { nodata: 7, hasGcps: true }],
  ['alpha/a.tif', [], {}],
  ['alpha/a.tif', ['--band', '2'], {}],
  ['alpha/a.tif', ['--no-data', '255'], { nodata: 255 }],
  ['bare/a.tif', GIVEN, { nodata: 7 }],
  ['whole/a.tif', ['--profile', 'compress=jpeg'], { nodata: 7, isLossy: true, needsGdal: true }],
  ['jpeg/a.jpg', [], PICTURE],
  ['jpeg-alone/a.jpg', ['--crs', '32633'], PICTURE],
  ['png/a.png', [], { transform: ROTATED }],
  ['png/a.png', ['--band', '1'], { transform: ROTATED }],
  ['jp2/a.jp2', [], { nodata: 7 }],
  ['envi/a.bil', [], { nodata: 7 }],
  ['hfa/a.img', [], { nodata: 7 }],
  ['ascii/a.asc', [], { nodata: 7 }],
  ['vrt/a.vrt', [], { nodata: 7, isOnlyLocal: true }],
  ['netcdf/a.nc', [], { nodata: 7 }],
  ['steps/a.nc', ['--band', '2'], { nodata: 7, step: 1 }],
  ['zarr/a.zarr', [], { nodata: 7 }],
];

async function served() {
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => fs.statSync(path.join(root, name)).isFile());
  const store = await startWebStore(
    Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(root, name))])),
  );
  onTestFinished(store.stop);
  return store.url;
}

test.each(CASES)('the COG of %s %j has its place, nodata and mask', async (name, flags, expected) => {
  const before = snapshot(root);
  const ways = [
    [path.join(root, name), {}],
    ...(expected.needsGdal ? [] : [[path.join(root, name), { PATH: temporaryFolder() }]]),
    ...(expected.isOnlyLocal ? [] : [[`${await served()}/${name}`, {}]]),
  ];
  for (const [input, env] of ways) {
    const output = path.join(temporaryFolder(), 'cog.tif');
    expect(await stacsmith(['cogify', input, output, ...flags], { env }), JSON.stringify([input, env])).toMatchObject({
      code: 0,
      stderr: '',
    });
    await expectCopy(output, expected);
  }
  expect(snapshot(root)).toEqual(before);
});

test.each([true, false])('each variable of a cube has its place (system GDAL: %s)', async (hasGdal) => {
  const [folder, input] = [temporaryFolder(), path.join(root, 'cube', 'a.nc')];
  const env = hasGdal ? {} : { PATH: folder };
  expect((await stacsmith(['cogify', input, path.join(folder, 'all.tif')], { env })).stderr).toContain('rain, snow');
  await stacsmith(['cogify', input, folder, '--subdataset', 'rain', '--subdataset', 'snow'], { env });
  await expectCopy(path.join(folder, 'a_rain.tif'), { nodata: 7 });
  await expectCopy(path.join(folder, 'a_snow.tif'), { nodata: 7, step: 1 });
});

test('the RPCs of a remote scene’s .RPB file are in its COG', async () => {
  const output = path.join(temporaryFolder(), 'cog.tif');
  expect(await stacsmith(['cogify', `${await served()}/rpc/a.tif`, output])).toMatchObject({ code: 0, stderr: '' });
  const { RPC } = JSON.parse((await run('gdalinfo', ['-json', output])).stdout).metadata;
  expect(RPC).toMatchObject({ LAT_OFF: '50', LONG_OFF: '15', SAMP_SCALE: '35' });
});

test('a GRIB message has the place that GDAL gives it', async () => {
  const [input, output] = [path.join(root, 'grib', 'a.grib2'), path.join(temporaryFolder(), 'cog.tif')];
  expect(await stacsmith(['cogify', input, output])).toMatchObject({ code: 0, stderr: '' });
  const [original, copy] = await Promise.all(
    [input, output].map(async (file) => JSON.parse((await run('gdalinfo', ['-json', file])).stdout)),
  );
  expect([copy.wgs84Extent, copy.bands[0].noDataValue]).toEqual([original.wgs84Extent, original.bands[0].noDataValue]);
});

test.each([
  ['jpeg', {}, [PICTURE]],
  ['jpeg-alone', { footprint: { crs: 'EPSG:32633' } }, [PICTURE]],
  ['png', {}, [{ transform: ROTATED }]],
  ['capitals', {}, [{ nodata: 7 }]],
  ['bare', { footprint: { crs: 'EPSG:32633', no_data: 7 } }, [{ nodata: 7 }]],
  ['steps', { item: { split: 'time' } }, [{ nodata: 7 }, { nodata: 7, step: 1 }]],
  ['cube', { item: { split: 'variable' } }, [{ nodata: 7 }, { nodata: 7, step: 1 }]],
  ['zarr', { item: { include: ['cubes'] } }, [{ nodata: 7 }]],
])('the task keeps what a build read of %s with %j', async (name, settings, expected) => {
  const collection = {
    id: 'c',
    asset_storage: [{ uri: path.join(root, name) }],
    tasks: [{ name: 'cogify' }],
    ...settings,
  };
  const cwd = folderWith({ 'r.json': JSON.stringify({ id: 'r', collections: [collection] }) });
  const { code, stderr } = await stacsmith(['build', 'r.json', '-o', 'out'], { cwd });
  expect(code, stderr).toBe(0);
  const { items, files } = walkCatalog(path.join(cwd, 'out'));
  expect(items).toHaveLength(expected.length);
  for (const [at, { assets }] of items.entries())
    await expectCopy(path.resolve(path.dirname(files[at]), assets.data.href), expected[at]);
  expect(await stacsmith(['audit', 'out/catalog.json'], { cwd })).toMatchObject({ code: 0 });
});

test.each([
  ['vrt/a.vrt', 'whole/a.tif'],
  ['zarr/a.zarr', 'zarr/a.zarr/rain/0.0.0'],
])('the COG of %s is not written over %s, which is a part of it', async (input, output) => {
  const before = snapshot(root);
  expect((await stacsmith(['cogify', input, output], { cwd: root })).stderr).toContain('over its own source');
  expect(snapshot(root)).toEqual(before);
});

test('a JPEG that is cut short gives no COG', async () => {
  const cwd = folderWith({ 'a.jpg': fs.readFileSync(path.join(root, 'jpeg', 'a.jpg')).subarray(0, -200) });
  expect((await stacsmith(['cogify', 'a.jpg', 'cog.tif'], { cwd })).code).toBe(1);
  expect(fs.readdirSync(cwd)).toEqual(['a.jpg']);
});
