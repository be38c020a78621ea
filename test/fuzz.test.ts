import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layersOfFile } from '../electron/formats/grib/named-layers.ts';
import { readRaster } from '../electron/items/read-raster.ts';
import { LocalStorage } from '../electron/storage/local/local.ts';
import { layersOf } from '../shared/grib/layers.ts';
import { parseIndex } from '../shared/grib/parse-index.ts';
import { InputError } from '../shared/problem.ts';
import { foldersOf, substituted } from '../shared/stac/template.ts';
import { matcherOf } from '../shared/tasks/jsonpath.ts';
import { readDate } from '../shared/values/date-spellings.ts';
import { patternReader } from '../shared/values/pattern.ts';
import { RASTERS, temporaryFolder } from './support/files.ts';
import { INDEX, MESSAGES } from './support/grib.ts';

const isLong = import.meta.env.MODE === 'fuzz';
const setting = {
  seed: Number(process.env.SEED ?? (isLong ? Date.now() : 1)),
  numRuns: Number(process.env.RUNS ?? (isLong ? 20_000 : 150)),
  endOnFailure: true,
};
// What we cannot read would go to GDAL, which is not ours to test.
process.env.PATH = '';

/** Any input gives a result, or an error that is meant for the user. */
const survives = (arbitrary, read) =>
  fc.assert(
    fc.asyncProperty(arbitrary, async (input) => {
      try {
        await read(input);
      } catch (error) {
        expect(error, error.stack).toBeInstanceOf(InputError);
      }
    }),
    setting,
  );

/** A few bytes changed, half of them in the headers at the start, and sometimes the end cut off. */
const damaged = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(), fc.boolean(), fc.oneof(fc.constantFrom(0, 255, 128), fc.nat(255))), {
        minLength: 1,
        maxLength: 6,
      }),
      fc.option(fc.nat(bytes.length), { freq: 2 }),
      fc.boolean(),
    )
    .map(([changes, end, isCut]) => {
      const copy = Buffer.from(bytes);
      for (const [at, isEarly, value] of changes)
        copy[at % (isEarly ? Math.min(400, copy.length) : copy.length)] = value;
      return isCut ? copy.subarray(0, end ?? undefined) : copy;
    });

const storage = new LocalStorage(temporaryFolder());
async function located(name, bytes) {
  fs.writeFileSync(storage.uriOf(name), bytes);
  return { storage, file: await storage.stat(name) };
}

test.each([
  'lzw',
  'packbits',
  'deflate-predictor2',
  'float32-predictor3',
  'one-bit',
  'bigtiff',
  'lzma',
  'nodata-nan-lerc',
  'mask-internal-jpeg',
])('a damaged %s TIFF', (name) =>
  survives(damaged(fs.readFileSync(path.join(RASTERS, `${name}.tif`))), async (bytes) =>
    readRaster(await located('f.tif', bytes), {}),
  ),
);

test('a damaged GRIB file', () =>
  survives(damaged(Buffer.concat(MESSAGES)), async (bytes) => {
    layersOf(await layersOfFile(await located('f.grib2', bytes)));
    await readRaster(await located('f.grib2', bytes), {}, { layers: true });
  }));

test.each([
  INDEX,
  '{"date":"20240510","time":"1200","step":"6","levtype":"pl","levelist":"850","param":"t","_offset":0,"_length":9}',
])('a damaged index', (text) =>
  survives(damaged(Buffer.from(text)), (bytes) => layersOf({ entries: parseIndex(bytes.toString()) })),
);

const textOf = (...parts) =>
  fc
    .array(fc.oneof(fc.constantFrom(...parts), fc.string({ maxLength: 2 })), { maxLength: 12 })
    .map((all) => all.join(''));

test('a template never leads out of its folder', () =>
  survives(
    fc.tuple(textOf('${id}', '${year}', '${a.b}', '${', '}', '/', '..'), textOf('..', '/', '\\', 'C:')),
    ([template, id]) => {
      const item = { id, properties: { datetime: '2024-01-01T00:00:00Z' } };
      for (const system of [path.posix, path.win32])
        expect(system.join('out', ...foldersOf(template, item), 'x').split(system.sep)).toEqual([
          'out',
          ...foldersOf(template, item),
          'x',
        ]);
      expect(path.posix.normalize(substituted('out/${id}/x', item))).toMatch(/^out\//);
    },
  ));

test('name patterns and dates', () =>
  survives(
    fc.tuple(
      textOf('{id}', '{asset}', '{datetime}', '*', '_', '.', '{', '('),
      textOf('%Y', '%m', '%d', '%j', '-', '%'),
      textOf('2024', '05', '_', '.tif', '/'),
    ),
    ([pattern, format, name]) => {
      patternReader(pattern, format || undefined)(name);
      readDate(name, format || undefined);
    },
  ));

test('JSONPath', () =>
  survives(textOf('$', '[?(', '@.id', ')]', '=~', "'a('", '==', '..', '*', '[0]', '&', '1'), (pattern) =>
    matcherOf(pattern)({ id: 'a' }),
  ));
