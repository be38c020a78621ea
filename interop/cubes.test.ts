import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { run, stacsmith } from '../test/support/cli.ts';
import { folderWith, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { python } from './support.ts';

let folder, truths;
const NODE_ALONE = { PATH: '' };

async function build(name, item = {}, options = {}) {
  const source = { uri: path.join(folder, name), chunks: { options } };
  const collection = { id: 'c', asset_storage: [source], item: { include: ['cubes'], ...item } };
  const cwd = folderWith({ 'recipe.json': JSON.stringify({ version: 1, id: 'd', collections: [collection] }) });
  const result = await stacsmith(['build', 'recipe.json', '-o', 'out', '--max-error', '0.01px'], {
    cwd,
    env: NODE_ALONE,
  });
  const { items } = fs.existsSync(path.join(cwd, 'out', 'catalog.json')) ? walkCatalog(path.join(cwd, 'out')) : {};
  const problemsOf = (id) => result.stderr.split('\n').filter((line) => line.includes(`${path.sep}${id}.`));
  return { ...result, items, problemsOf };
}

beforeAll(async () => {
  folder = temporaryFolder();
  fs.mkdirSync(path.join(folder, 'sound'));
  truths = await python('make_cubes.py', null, path.join(folder, 'sound'));
}, 300_000);

test('odd cubes have the places and times that netCDF4, cftime and pyproj give, in every container', async () => {
  const { code, stderr, items, problemsOf } = await build('sound');
  expect.soft(code, stderr).toBe(0);
  expect.soft(items.map(({ id }) => id).toSorted()).toEqual(Object.keys(truths).toSorted());
  for (const { id, bbox, properties } of items) {
    const { within = 0.001, warning, ...truth } = truths[id];
    expect
      .soft(Math.max(...bbox.map((side, at) => Math.abs(side - truth.bbox[at]))), `${id} ${bbox}`)
      .toBeLessThan(within);
    expect.soft(properties, id).toMatchObject(truth.properties ?? {});
    expect.soft(problemsOf(id), id).toEqual(warning ? [expect.stringMatching(warning)] : []);
  }
}, 300_000);

test('a split by time gives each step of one run, or each of several runs, with its reference time', async () => {
  const split = Object.keys(truths).filter((id) => truths[id].steps);
  const { items } = await build('sound', { split: 'time' }, { matches: `^(${split.join('|')})\\.` });
  for (const id of split) {
    const own = items.filter((item) => item.id.startsWith(`${id}_`)).map(({ properties }) => properties);
    expect.soft(own, id).toHaveLength(truths[id].steps);
    expect.soft(own[0].start_datetime ?? own[0].datetime, id).toBe(truths[id].properties.start_datetime);
    expect.soft(own.at(-1).datetime, id).toBe(truths[id].properties.end_datetime);
    if (!id.startsWith('wrf'))
      expect
        .soft(own.at(-1), id)
        .toMatchObject({ 'forecast:reference_datetime': '2024-01-01T06:00:00Z', 'forecast:horizon': 'PT24H' });
  }
}, 300_000);

test('a sound cube that cannot be used is refused for its true cause', async () => {
  const { problemsOf } = await build('refused');
  for (const [id, cause] of [
    ['stepless-NETCDF4', 'no time steps'],
    ['stepless-NETCDF3_CLASSIC', 'no time steps'],
    ['stepless', 'no time steps'],
    ['base64', 'the codec base64'],
    ['zstd', 'Zstandard'],
    ['bzip2', 'with bzip2'],
  ])
    expect.soft(problemsOf(id), id).toEqual([expect.stringContaining(cause)]);
});

test.each(['most-of-bytes-cdf5.nc', 'unset-i2-zarr3.zarr', 'least-nc3.nc'])(
  'a COG of %s keeps its missing cells missing',
  async (name) => {
    const cog = path.join(temporaryFolder(), 'a.tif');
    const { code, stderr } = await stacsmith(['cogify', path.join(folder, 'sound', name), cog], { env: NODE_ALONE });
    expect(code, stderr).toBe(0);
    expect((await run('gdalinfo', ['-stats', cog])).stdout).toContain('STATISTICS_VALID_PERCENT=33.33');
  },
);
