import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { FAULTS, folderWith, ROOT } from '../../../test/support/files.ts';
import { createItem } from '../../workers/one-file.ts';

const LAZ = fs.readFileSync(path.join(ROOT, 'test', 'formats', 'laz_20240501.laz'));
const WAVEFORM = fs.readFileSync(path.join(FAULTS, 'files', 'laz-waveform-format-10', 'waveform.laz'));
/** The bytes of a point in each format, from the LAS 1.4 specification. */
const POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const HEADER_BYTES = 375;

/** 100 points over the square degree from 10° east, 50° north. */
function las({ format = 0, offset = [0, 0], box = [11, 10, 51, 50] } = {}) {
  const bytes = Buffer.alloc(HEADER_BYTES + 100 * POINT_BYTES[format]);
  bytes.write('LASF');
  bytes.set([1, 4], 24);
  bytes.writeUInt16LE(HEADER_BYTES, 94);
  bytes.writeUInt32LE(HEADER_BYTES, 96);
  bytes[104] = format;
  bytes.writeUInt16LE(POINT_BYTES[format], 105);
  bytes.writeUInt32LE(100, 247);
  [1e-6, 1e-6, 1, ...offset, 0, ...box].forEach((value, i) => bytes.writeDoubleLE(value, 131 + 8 * i));
  for (let i = 0; i < 100; i++)
    [11 - (i % 10) / 9, 51 - Math.floor(i / 10) / 9].forEach((value, axis) =>
      bytes.writeInt32LE(Math.round((value - offset[axis]) * 1e6), HEADER_BYTES + i * POINT_BYTES[format] + 4 * axis),
    );
  return bytes;
}

async function read(bytes, options = {}) {
  const warnings = [];
  const file = path.join(folderWith({ 'a_20240501.laz': bytes }), 'a_20240501.laz');
  const item = await createItem(
    file,
    { crs: 'EPSG:4326', ...options },
    { onProblem: ({ cause }) => warnings.push(cause) },
  );
  return { item, warnings: warnings.filter((cause) => !cause.includes('CRS')) };
}

const near = (box, digits = 3) => box.map((edge) => expect.closeTo(edge, digits));
const zeroed = (bytes, from, to = 1) =>
  Buffer.from(bytes).fill(0, Math.floor(from * bytes.length), Math.floor(to * bytes.length));

test.each([4, 5, 9, 10])('the points of LAS of format %i are read', async (format) => {
  const { item, warnings } = await read(las({ format, box: [12, 9, 52, 49] }));
  expect([item.bbox, warnings]).toEqual([near([10, 50, 11, 51]), []]);
});

test.each(['hull', 'outline'])('waveform LAZ gives the box in its header for a %s, and says so', async (shape) => {
  const { item, warnings } = await read(WAVEFORM, { shape });
  expect(item.bbox).toEqual(near([-47.856456, -15.819054, -47.855542, -15.818154], 4));
  expect(warnings).toEqual([expect.stringMatching(/point format 10.*box in its header/)]);
});

test('LAZ that was written to a pipe, with its table’s place at the end, is read', async () => {
  const at = LAZ.readUInt32LE(96);
  const piped = Buffer.concat([LAZ, LAZ.subarray(at, at + 8)]).fill(0xff, at, at + 8);
  expect((await read(piped)).item.geometry).toEqual((await read(LAZ)).item.geometry);
});

test.each([
  ['LAS', las()],
  ['LAS whose offset is its corner', las({ offset: [10, 50] })],
  ['LAZ', LAZ],
  ['waveform LAZ', WAVEFORM],
])('%s that ends in zeros is an error, whatever is read of it', async (_, bytes) => {
  for (const from of [0.7, 0.97])
    for (const shape of ['hull', 'extent'])
      await expect(read(zeroed(bytes, from), { shape })).rejects.toThrow(/damaged.*ends in zeros/);
});

test('a stretch of zeros among the points is an error', async () => {
  await expect(read(zeroed(las(), 0.5, 0.6))).rejects.toThrow(/damaged.*zeros.*header misses/);
});

test('a last point that lies at the offset is real', async () => {
  const bytes = las({ offset: [10, 50] });
  expect([...bytes.subarray(-20)]).toEqual(Array(20).fill(0));
  expect((await read(bytes)).warnings).toEqual([]);
});

test('a stale header passes, with a warning unless it is only rounded', async () => {
  const [rounded, stale] = [
    await read(las({ box: [10.999, 10, 51, 50] })),
    await read(las({ box: [10.95, 10, 51, 50] })),
  ];
  expect(rounded.warnings).toEqual([]);
  expect(stale.warnings).toEqual([expect.stringContaining('header misses 10 of its points')]);
  expect(stale.item.bbox).toEqual(near([10, 50, 11, 51]));
});
