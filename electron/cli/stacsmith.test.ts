import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, served, stacsmith, startStacsmith } from '../../test/support/cli.ts';
import { degreeTile, folderWith, RASTERS } from '../../test/support/files.ts';

const hollow = (x, y) => Number(x < 8 || x >= 24 || y < 8 || y >= 24);

test('footprint prints a Feature for each good file, names each bad one, and exits with 1', async () => {
  const cwd = folderWith({ 'a.tif': degreeTile(), 'text.tif': 'hello, world', 'b.tif': degreeTile(-5, -5) });
  const blank = path.join(RASTERS, 'all-nodata.tif');
  const { code, stdout, stderr } = await stacsmith(['footprint', 'a.tif', 'text.tif', 'gone.tif', blank, 'b.tif'], {
    cwd,
  });
  expect(jsonLines(stdout)).toMatchObject([
    { type: 'Feature', bbox: [10, 50, 11, 51], properties: { href: 'a.tif' } },
    { type: 'Feature', bbox: [-5, -5, -4, -4], properties: { href: 'b.tif' } },
  ]);
  for (const message of [
    /text\.tif: it is not a/,
    /gone\.tif: it does not exist/,
    /all-nodata\.tif: it has no valid pixels/,
  ])
    expect(stderr).toMatch(message);
  expect(code).toBe(1);
  expect(fs.readdirSync(cwd)).toHaveLength(3);
});

test('--stats gives the nodata that a hull takes in', async () => {
  const cwd = folderWith({ 'a.tif': degreeTile(0, -0.5, hollow) });
  const [{ properties, geometry }] = jsonLines((await stacsmith(['footprint', '--stats', 'a.tif'], { cwd })).stdout);
  expect(properties).toMatchObject({ vertices: 4, bytes: JSON.stringify(geometry).length, error_m: 0, left_out_m2: 0 });
  expect(properties.taken_in_m2 / (0.25 * 111_319 * 110_574)).toBeCloseTo(1, 3);
});

test('a nodata override, holes and a destination CRS reach the engine', async () => {
  const cwd = folderWith({ 'a.tif': degreeTile(0, 0, hollow) });
  const first = async (...flags) => jsonLines((await stacsmith(['footprint', 'a.tif', ...flags], { cwd })).stdout)[0];
  expect((await first('-n', 1)).bbox).toEqual([0.25, 0.25, 0.75, 0.75]);
  expect((await first('--shape', 'outline', '--holes')).geometry.coordinates).toHaveLength(2);
  expect((await first('--dst-crs', 'EPSG:3857', '-p', 0)).bbox[2]).toBe(111_319);
});

test('without GDAL, another format says what to install', async () => {
  const cwd = folderWith({ 'a.hdf': '\x0e\x03\x13\x01 is how HDF4 starts' });
  expect((await stacsmith(['footprint', 'a.hdf'], { cwd, env: { PATH: cwd } })).stderr).toMatch(/a\.hdf.*gdal-bin/);
});

test('tune prints settings within the budget, and the worst Item', async () => {
  const folder = folderWith({
    'box.tif': degreeTile(),
    'tile.tif': fs.readFileSync(path.join(RASTERS, 'modis-h25v03.tif')),
  });
  const [result] = jsonLines((await stacsmith(['tune', folder, '--error', '100m'])).stdout);
  expect(result).toMatchObject({ met: true, footprint: { max_error: '100m' }, worst: { id: 'tile' } });
});

test.each([
  [['footprint', 'a.tif', '--max-error', '3'], /--max-error.*1px or 30m/],
  [['footprint', 'a.tif', '-d', 2, '-i', 5], /not both/],
  [['footprint', 'a.tif', '--crs', 'EPSG:1'], /EPSG:1/],
  [['build', 'nowhere', '-o', 'out'], /nowhere does not exist/],
  [['build', '.'], /-o DIR/],
  [['biuld'], /neither a command nor a path/],
  [['serve', '--colour'], /unknown option/],
])('%j cannot run, and exits with 2', async (args, message) => {
  expect(await stacsmith(args, { cwd: folderWith({}) })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('--help lists the commands', async () => {
  const { code, stdout } = await stacsmith(['--help']);
  for (const name of ['open', 'serve', 'footprint', 'build']) expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  expect(code).toBe(0);
});

test.runIf(process.platform === 'linux')('with no display, open prints a URL and says why', async () => {
  const server = await served(startStacsmith([], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } }));
  expect((await server.post('session')).status).toBe(200);
  expect((await server.stop()).stderr).toMatch(/no display/);
});
