import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { jsonLines, stacsmith } from '../../../test/support/cli.ts';
import { folderWith, temporaryFolder, walkCatalog } from '../../../test/support/files.ts';
import { gribMessage, INDEX, MESSAGES, STARTS } from '../../../test/support/grib.ts';
import { startWebStore } from '../../../test/support/web-store.ts';

const FILE = Buffer.concat(MESSAGES);
const grib = (files, ...args) => stacsmith(['grib', ...args], { cwd: folderWith(files) });

test('headers give the index, and the same layers as the index does', async () => {
  expect(await grib({ 'a.grib2': FILE }, 'a.grib2', '--idx')).toEqual({ code: 0, stdout: INDEX, stderr: '' });
  const scanned = await grib({ 'a.grib2': FILE }, 'a.grib2');
  for (const name of ['a.grib2', 'a.grib2.idx'])
    expect(await grib({ 'a.grib2': FILE, 'a.grib2.idx': INDEX }, name)).toEqual(scanned);
  expect(jsonLines(scanned.stdout).map((layer) => layer.byte_size)).toEqual(
    [0, 1, 1, 2].map((i) => MESSAGES[i].length),
  );
});

test('an ensemble member, and a heading between messages, are read', async () => {
  const heading = Buffer.from('\u0001\r\r\n123 \r\r\nHTXA50 KWBC 101200\r\r\n');
  const { stdout } = await grib(
    { a: Buffer.concat([heading, MESSAGES[0], heading, gribMessage([{ member: 4 }])]) },
    'a',
    '--idx',
  );
  expect(stdout.split('\n')[1]).toBe(
    `2:${2 * heading.length + MESSAGES[0].length}:d=2024051012:TMP:2 m above ground:anl:ENS=+4`,
  );
});

test.each([
  ['of another run', INDEX.replaceAll('2024051012', '2024051006')],
  ['with other offsets', INDEX.replaceAll(`:${STARTS[1]}:`, `:${STARTS[1] + 3}:`)],
  ['of another hour', INDEX.replaceAll('6 hour fcst', '5 hour fcst')],
  ['with another variable', INDEX.replace('TMP', 'DPT')],
  ['that lacks the last message', INDEX.replace(/^3:.*\n/m, '')],
  ['that lacks the first', INDEX.replace(/^1:.*\n/, '')],
  ['that is empty', ''],
])('an index %s is reported, and the file’s own layers are given', async (_, index) => {
  expect(await grib({ 'a.grib2': FILE, 'a.grib2.idx': index }, 'a.grib2', '--idx')).toEqual({
    code: 1,
    stdout: INDEX,
    stderr: expect.stringMatching(/a\.grib2\.idx is stale/),
  });
});

test.each([
  ['within a message', FILE.length - 10, {}],
  ['within a message’s first bytes', STARTS[2] + 2, {}],
  ['between messages, by its index', STARTS[2], { 'a.grib2.idx': INDEX }],
])('a file cut %s is reported', async (_, length, more) => {
  const { code, stdout, stderr } = await grib({ 'a.grib2': FILE.subarray(0, length), ...more }, 'a.grib2');
  expect([code, jsonLines(stdout).length, stderr]).toEqual([1, 3, expect.stringMatching(/a\.grib2: it is truncated/)]);
});

test('a remote file with an index is checked by a few ranges, however many layers it has', async () => {
  const index = Array.from(
    { length: 300 },
    (_, i) => `${i + 1}:${i * MESSAGES[0].length}:d=2024051012:TMP:2 m above ground:6 hour fcst:\n`,
  ).join('');
  const store = await startWebStore({
    'a.grib2': Buffer.concat(Array(300).fill(MESSAGES[0])),
    'a.grib2.idx': Buffer.from(index),
  });
  onTestFinished(store.stop);
  expect((await stacsmith(['grib', `${store.url}/a.grib2`, '--idx'])).stdout).toBe(index);
  expect(store.requests.filter(({ url }) => url === '/a.grib2').length).toBeLessThan(10);
});

test('GRIB files build like any raster, whatever they are called', async () => {
  const folder = folderWith({
    'gfs.t12z.pgrb2.1p00.f006': FILE,
    'gfs.t12z.pgrb2.1p00.f006.idx': INDEX,
    'gfs.t12z.pgrb2.1p00.f009': gribMessage([{ hours: 8 }, { hours: 9 }]),
  });
  const output = temporaryFolder();
  expect(await stacsmith(['build', folder, '-o', output])).toMatchObject({ code: 0, stderr: '2 Items: 2 written.\n' });
  const { items, collections } = walkCatalog(output);
  expect(items).toMatchObject([
    {
      id: 'gfs.t12z.pgrb2.1p00.f006',
      bbox: [9.5, 39.5, 29.5, 49.5],
      properties: {
        datetime: '2024-05-10T18:00:00Z',
        'forecast:reference_datetime': '2024-05-10T12:00:00Z',
        'forecast:horizon': 'PT6H',
        'proj:shape': [10, 20],
        'proj:transform': [1, 0, 9.5, 0, -1, 49.5],
      },
      assets: {
        data: {
          type: 'application/wmo-GRIB2',
          'grib:layers': { VGRD__850_mb__point_in_time: { start_byte: STARTS[1] } },
        },
        index: { roles: ['index'] },
      },
    },
    {
      id: 'gfs.t12z.pgrb2.1p00.f009',
      properties: { start_datetime: '2024-05-10T20:00:00Z', end_datetime: '2024-05-10T21:00:00Z' },
    },
  ]);
  expect(path.basename(items[0].assets.index.href)).toBe('gfs.t12z.pgrb2.1p00.f006.idx');
  expect(collections[0].extent.temporal.interval).toEqual([['2024-05-10T18:00:00Z', '2024-05-10T21:00:00Z']]);
});
