import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, stacsmith } from '../../../test/support/cli.ts';
import { folderWith, ROOT } from '../../../test/support/files.ts';
import { watchMainThread } from '../../../test/support/main-thread.ts';
import { footprint } from '../../workers/one-file.ts';
import { decompress } from './laz.ts';

const CLOUD = path.join(ROOT, 'test', 'formats', 'laz_20240501.laz');

test('the main thread, which does a single file itself, gets the same footprint without loading laz-perf', async () => {
  const { env, loaded } = watchMainThread();
  const [[alone], [amongOthers]] = [
    jsonLines((await stacsmith(['footprint', CLOUD], { env })).stdout),
    jsonLines((await stacsmith(['footprint', CLOUD, CLOUD])).stdout),
  ];
  expect(alone.geometry).toEqual(amongOthers.geometry);
  // The cloud starts on the central meridian of UTM zone 32.
  expect(alone.bbox[0]).toBeCloseTo(9, 3);
  expect(loaded()).toContain('electron/formats/las/points.ts');
  expect(loaded().filter((file) => file.includes('laz-perf'))).toEqual([]);
});

test('a batch of points outlasts a larger cloud that is decoded beside it', async () => {
  const bytes = fs.readFileSync(CLOUD);
  const cloud = { isChunk: false, count: 10, pointFormat: bytes[104] & 63, pointBytes: bytes.readUInt16LE(105) };
  const [small, large] = await Promise.all(
    [bytes, Buffer.concat([bytes], 30e6)].map((each) => decompress({ ...cloud, bytes: each }).next()),
  );
  expect(small.value).toHaveLength(10 * cloud.pointBytes);
  expect(small.value).toEqual(large.value);
});

test('the library leaves a program’s error handlers alone, and reads on after a damaged cloud', async () => {
  const handlers = () => ['uncaughtException', 'unhandledRejection'].map((name) => process.listenerCount(name));
  const before = handlers();
  const cut = path.join(folderWith({ 'cut.laz': fs.readFileSync(CLOUD).subarray(0, 1500) }), 'cut.laz');
  const [broken, ...sound] = await Promise.allSettled([cut, CLOUD, CLOUD].map((file) => footprint(file)));
  expect(broken.reason.code).toBe('damaged-file');
  expect(sound.map(({ value }) => value.bbox[0])).toEqual(Array(2).fill(expect.closeTo(9, 3)));
  expect(handlers()).toEqual(before);
});
