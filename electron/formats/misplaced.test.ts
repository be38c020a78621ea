import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildWith, jsonLines, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, FAULTS, folderWith, walkCatalog } from '../../test/support/files.ts';
import { pixelArea, traceFile } from '../../test/support/rasters.ts';
import { startWebStore } from '../../test/support/web-store.ts';

const fault = (name) => fs.readFileSync(path.join(FAULTS, name));
const IDENTITY = degreeTile(0, 0, () => 1, { transform: [1, 0, 0, 0, 1, 0] });

function expectCorners({ coordinates: [ring] }, corners) {
  const nearest = ([lon, lat]) => Math.min(...ring.map(([x, y]) => Math.hypot(x - lon, y - lat)));
  expect(Math.max(...corners.map(nearest))).toBeLessThan(1e-5);
}

test.each(['rpc-only.tif', 'rpc-with-identity-transform.tif'])('%s is placed by its RPCs', async (name) => {
  const [item] = walkCatalog((await buildWith({ [name]: fault(name) })).out).items;
  expectCorners(item.geometry, [
    [16.35828, 48.21166],
    [16.38703, 48.20783],
    [16.38136, 48.18858],
    [16.35241, 48.19245],
  ]);
  expect(item.properties).toEqual({ datetime: expect.any(String), 'proj:code': null, 'proj:shape': [100, 120] });
});

/** Column 15.5 + 16 L and row 15.5 - 16 P, with a term in the height, which is zero at its offset. */
const cubic = (terms) => Array.from({ length: 20 }, (_, i) => terms[i] ?? 0);
const modelAt = (lon) => [
  ['LINE_OFF', 'lineOffset', 15.5],
  ['SAMP_OFF', 'sampOffset', 15.5],
  ['LAT_OFF', 'latOffset', -20],
  ['LONG_OFF', 'longOffset', lon],
  ['HEIGHT_OFF', 'heightOffset', 900],
  ['LINE_SCALE', 'lineScale', 16],
  ['SAMP_SCALE', 'sampScale', 16],
  ['LAT_SCALE', 'latScale', 0.1],
  ['LONG_SCALE', 'longScale', 0.2],
  ['HEIGHT_SCALE', 'heightScale', 500],
  ['LINE_NUM_COEFF', 'lineNumCoef', cubic({ 2: -1, 3: 0.3 })],
  ['LINE_DEN_COEFF', 'lineDenCoef', cubic({ 0: 1 })],
  ['SAMP_NUM_COEFF', 'sampNumCoef', cubic({ 1: 1 })],
  ['SAMP_DEN_COEFF', 'sampDenCoef', cubic({ 0: 1 })],
];
const rpb = (lon) =>
  `SpecId = "RPC00B";\r\nBEGIN_GROUP = IMAGE\r\n${modelAt(lon)
    .map(
      ([, name, value]) =>
        `\t${name} = ${Array.isArray(value) ? `(\r\n${value.map((each) => each.toExponential(6)).join(',\r\n')})` : value};`,
    )
    .join('\r\n')}\r\nEND_GROUP = IMAGE\r\nEND;`;
const rpcText = (lon) =>
  modelAt(lon)
    .flatMap(([name, , value]) =>
      Array.isArray(value) ? value.map((each, i) => `${name}_${i + 1}: ${each}`) : `${name}: ${value} units`,
    )
    .join('\n');

test.each([
  ['s.RPB', rpb],
  ['s_RPC.TXT', rpcText],
  ['s_rpc.txt', rpcText],
])('%s places its scene, listed, named or on the web, and a change to it is noticed', async (name, write) => {
  const files = { 's.tif': IDENTITY, 's_1_20240101.tif': degreeTile(), [name]: Buffer.from(write(30)) };
  const { out, folder, again } = await buildWith(files);
  const store = await startWebStore(files);
  onTestFinished(store.stop);
  const named = jsonLines(
    (await stacsmith(['footprint', path.join(folder, 'data', 's.tif'), `${store.url}/s.tif`])).stdout,
  );
  expect([walkCatalog(out).items[0], ...named].map(({ bbox }) => bbox)).toEqual(
    Array(3).fill([29.8, -20.1, 30.2, -19.9]),
  );
  folderWith({ [`data/${name}`]: write(180) }, folder);
  await again();
  expect(walkCatalog(out).items[0].bbox).toEqual([179.8, -20.1, -179.8, -19.9]);
});

test('a real transform comes before RPCs, a world file before an identity, and broken RPCs are named', async () => {
  const { out, stderr } = await buildWith({
    'a.tif': degreeTile(),
    'a.RPB': rpb(30),
    'b.tif': IDENTITY,
    'b.tfw': [1 / 32, 0, 0, -1 / 32, 20 + 1 / 64, 51 - 1 / 64].join('\n'),
    'c.tif': IDENTITY,
    'c.RPB': rpb(30).replace('latScale', 'other'),
  });
  expect(walkCatalog(out).items.map(({ bbox }) => bbox)).toEqual([
    [10, 50, 11, 51],
    [20, 50, 21, 51],
  ]);
  expect(stderr).toMatch(/error: .*c.tif: its RPC file has 0 numbers for LAT_SCALE/);
});

test.each([[[1, 0, 0, 0, 1, 0]], [[1, 0, 0, 0, -1, 0]], [[1, 0, -0.5, 0, -1, 0.5]]])(
  'the transform %j is no georeference',
  async (transform) => {
    const file = path.join(folderWith({ 'a.tif': degreeTile(0, 0, () => 1, { transform }) }), 'a.tif');
    await expect(traceFile(file)).rejects.toThrow(/identity/);
  },
);

test('a nodata value that the type cannot hold leaves the alpha band to decide', async () => {
  const traced = await traceFile(path.join(FAULTS, 'alpha-with-impossible-nodata.tif'), {
    shape: 'outline',
    holes: true,
  });
  expect(pixelArea(traced)).toBe(4860);
  expect(traced.bands.map(({ nodata }) => nodata)).toEqual(Array(4).fill(undefined));
  expect(traced.notes).toMatchObject([{ cause: expect.stringContaining('-10000 is outside the range of uint8') }]);
});

test.each([[[]], [['--crs', 'EPSG:4326']]])('Mars is not put on Earth (%j)', async (flags) => {
  expect(await stacsmith(['footprint', path.join(FAULTS, 'mars.tif'), ...flags])).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/mars.tif: its CRS is not on Earth.*3396.2 km/),
  });
});

test('a trace and an Item that put Mars on Earth do not outlive the next build', async () => {
  const { out, folder, again } = await buildWith({ 'a_20240101.tif': degreeTile(10, 50) });
  const traces = path.join(out, '.stacsmith', 'traces.tsv');
  // The release that made such traces kept no record of its jobs.
  for (const name of ['made.tsv', 'settled.json']) fs.rmSync(path.join(path.dirname(traces), name));
  // The same number of characters, so that the entry stays whole.
  fs.writeFileSync(traces, fs.readFileSync(traces, 'utf8').replace('6378137', '3396190'));
  expect((await again()).stderr).toBe('1 Item: 0 written.\n');
  folderWith({ 'data/a_20240101.tif': fault('mars.tif') }, folder);
  expect((await again()).code).toBe(1);
  expect(walkCatalog(out).items).toEqual([]);
});
