import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../test/support/files.ts';
import { readValues } from '../cubes/values.ts';
import { readClassic } from './classic.ts';

const cubeIn = (bytes) =>
  readClassic({ size: bytes.length, read: async (at, length) => bytes.subarray(at, at + length) });
/** A time of 8 bytes, and 15 values of 2 bytes with their padding. */
const RECORD_BYTES = 40;

// netCDF4 wrote three records of 3 × 5 cells, with 7 in the first two columns and nothing in the rest.
describe.each([
  ['cdf1.nc', 8],
  ['cdf5.nc', 12],
])('%s', (name, countEnd) => {
  const bytes = fs.readFileSync(path.join(ROOT, 'test', 'cubes', name));

  test('is read', async () => {
    const { attributes, variables } = await cubeIn(bytes);
    expect(attributes).toEqual({ title: 'Température' });
    expect([...(await readValues(variables[2]))]).toEqual([1, 2, 3]);
    expect([...(await readValues(variables[3], [2, 2, 0], [1, 1, 5]))]).toEqual([7, 7, NaN, NaN, NaN]);
  });

  test('is an error wherever it is cut', async () => {
    for (let length = 4; length < bytes.length - 2; length++)
      await expect(cubeIn(bytes.subarray(0, length)), String(length)).rejects.toMatchObject({ code: 'damaged-file' });
    await expect(cubeIn(bytes.subarray(0, -RECORD_BYTES))).rejects.toThrow('holds 2 of its 3 records');
  });

  test('is an error where its records are zeros, or not counted', async () => {
    await expect(cubeIn(Buffer.from(bytes).fill(0, bytes.length - RECORD_BYTES))).rejects.toThrow('only zeros');
    await expect(cubeIn(Buffer.from(bytes).fill(0, 4, countEnd))).rejects.toThrow('does not count');
  });

  test('is counted by its size where it was written as a stream', async () => {
    const stream = Buffer.from(bytes).fill(255, 4, countEnd);
    expect((await cubeIn(stream)).variables[3].shape).toEqual([3, 3, 5]);
    await expect(cubeIn(stream.subarray(0, -10))).rejects.toThrow('holds 2 of its 3 records');
  });
});
