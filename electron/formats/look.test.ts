import path from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { buildWith } from '../../test/support/cli.ts';
import { startS3 } from '../../test/support/emulators.ts';
import { degreeTile, folderWith, walkCatalog } from '../../test/support/files.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { LocalStorage } from '../storage/local/local.ts';
import { FORMATS } from './registry.ts';

/** A format whose names other files have too. */
const stations = {
  kind: 'tables',
  extensions: /(?!)/,
  look: { name: 'stations', names: /\.csv$/, isOwn: (head) => head.startsWith('lon,lat') },
  open: async () => undefined,
};
FORMATS.unshift(stations);
afterAll(() => FORMATS.shift());
afterEach(() => vi.restoreAllMocks());

const PLACES = 'lon,lat\n10,50\n';
const FILES = {
  'a.tif': degreeTile(),
  'scene.001': degreeTile(),
  'scene.dat': degreeTile(),
  tile: degreeTile(),
  README: 'GRIB files are elsewhere.',
  'places.csv': PLACES,
  'prices.csv': 'name,price\n',
  'b.tif.part': degreeTile(),
  'raw.dng': degreeTile(),
  'notes.txt': 'notes',
  'chunks/0.0.1': 'chunk',
};

async function jobsIn(source, item, setting = {}) {
  const jobs = [];
  const listing = jobsOfCollection({ asset_storage: [source], item }, { onProblem: expect.unreachable, ...setting });
  for await (const job of listing) jobs.push(job);
  return jobs;
}
const idsIn = async (...given) => (await jobsIn(...given)).map(({ id }) => id);

test('files are known by their bytes on a disk and in a bucket, and unnamed ones keep their whole names', async () => {
  const bucket = await startS3();
  for (const [name, contents] of Object.entries(FILES)) await bucket.put(name, contents);
  const item = { include: ['unnamed', 'tables'] };
  const found = [await idsIn({ uri: folderWith(FILES) }, item), await idsIn(bucket.store, item)];
  await bucket.stop();
  expect(found).toEqual(Array(2).fill(['a', 'places', 'scene.001', 'scene.dat', 'tile']));
});

test.each([
  [undefined, []],
  [['vectors'], []],
  [['tables'], ['places.csv', 'prices.csv']],
  [['unnamed'], ['README', 'scene.001', 'scene.dat', 'tile']],
])('a listing that includes %j opens only %j', async (include, opened) => {
  const open = vi.spyOn(LocalStorage.prototype, 'open');
  await jobsIn({ uri: folderWith(FILES) }, { include });
  expect(open.mock.calls.map(([file]) => file.path)).toEqual(opened);
});

test('what is left out is put down to the kind that would take it', async () => {
  const reasons = async (include) => {
    const found = {};
    await jobsIn({ uri: folderWith(FILES) }, { include }, { onLeftOut: (name, reason) => (found[name] = reason) });
    return found;
  };
  expect(await reasons()).toMatchObject({ tile: 'unnamed', 'places.csv': 'tables', 'notes.txt': 'kind' });
  expect(await reasons(['tables', 'unnamed'])).toMatchObject({ README: 'kind', 'prices.csv': 'kind' });
});

test('a file that cannot be looked at stays a job, so that reading it says why', async () => {
  vi.spyOn(LocalStorage.prototype, 'open').mockRejectedValue(new Error('EIO'));
  const uri = folderWith({ 'scene.dat': degreeTile(), 'places.csv': PLACES });
  expect(await idsIn({ uri }, { include: ['tables', 'unnamed'] })).toEqual(['places', 'scene.dat']);
});

test('a table beside a product’s raster stays its companion, and one by itself is data', async () => {
  const uri = folderWith({ 'a.csv': PLACES, 'a.tif': degreeTile(), 'b.csv': PLACES });
  const jobs = await jobsIn({ uri }, { pattern: '{id}.*', include: ['tables'] });
  const keysOf = (files) => files.map(({ key, file }) => `${key} ${file.path}`);
  expect(jobs.map(({ assets, companions }) => [keysOf(assets), keysOf(companions)])).toEqual([
    [['data a.tif'], ['csv a.csv']],
    [['data b.csv'], []],
  ]);
});

test('a table that the recipe joins is not data', async () => {
  const uri = folderWith({ 'a.tif': degreeTile(), 'rows.csv': 'lon,lat,id\n1,2,a\n' });
  const table = { uri: path.join(uri, 'rows.csv'), key: 'id' };
  expect(await idsIn({ uri }, { include: ['tables'], table })).toEqual(['a']);
});

test('a source may be one file with no extension, on a disk and in a bucket', async () => {
  const bucket = await startS3();
  await bucket.put('run/out_06:00', degreeTile());
  const found = [
    await idsIn({ uri: path.join(folderWith({ out_06: degreeTile() }), 'out_06') }),
    await idsIn({ ...bucket.store, uri: `${bucket.store.uri.replace(/\/$/, '')}/run/out_06:00` }),
  ];
  await bucket.stop();
  expect(found).toEqual([['out_06'], ['out_06_00']]);
});

test('a file that a stopped copy has left blank keeps its Item, and a retry reads it once it is whole', async () => {
  const files = { a_20240101: degreeTile(), b_20240101: degreeTile(), c_20240101: degreeTile(), _SUCCESS: '' };
  const { code, folder, out, again } = await buildWith(files, { item: { include: ['unnamed'] } });
  const wests = () => walkCatalog(out).items.map(({ bbox }) => bbox[0]);
  expect([code, wests()]).toEqual([0, [10, 10, 10]]);
  folderWith({ 'data/a_20240101': '', 'data/b_20240101': Buffer.alloc(4096) }, folder);
  expect(await again()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/a_20240101: it is empty[^]*2 errors/),
  });
  expect(wests()).toEqual([10, 10, 10]);
  folderWith({ 'data/a_20240101': degreeTile(20), 'data/b_20240101': degreeTile(30) }, folder);
  expect([(await again('--retry-failed')).code, wests()]).toEqual([0, [20, 30, 10]]);
});

test.each([[0], [1]])(
  'a vector that a pattern fits and its Collection lacks is counted by Collection %i',
  async (at) => {
    const asset_storage = [{ uri: folderWith({ 'a_20240101.tif': degreeTile(), 'b_20240101.gpkg': 'vector' }) }];
    const items = [
      { pattern: '{id}_{date}.*', takes: 'matching' },
      { takes: 'rest', include: ['unnamed'] },
    ];
    const leftOut = [];
    const siblings = [{ asset_storage, item: { ...items[1 - at], ...(at === 0 && { include: ['vectors'] }) } }];
    await jobsIn(asset_storage[0], items[at], { siblings, onLeftOut: (...told) => leftOut.push(told) });
    expect(leftOut).toEqual([['b_20240101.gpkg', 'vectors']]);
  },
);
