import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { orDamaged } from './refusals.ts';

const refusal = (read) => orDamaged(async () => read()).catch((error) => error);
const failing = (words) => refusal(() => Promise.reject(new Error(words)));

test.each([
  'parquet unsupported compression codec: LZO',
  'Unknown codec: bz2',
  "required filter 'szip' is not registered",
])('a library that says “%s” has met a sound file', async (words) => {
  const { code, message, fix } = await failing(words);
  expect(code).toBe('unsupported-format');
  expect(message).toContain(words);
  expect(message + fix).not.toMatch(/damaged|download/);
});

test('a stream that is cut is damaged, and a complaint that tells nothing is said to be either', async () => {
  const cut = await refusal(() => gunzipSync(gzipSync('some words').subarray(0, 14)));
  expect(cut.message).toMatch(/^it is damaged or cut short/);
  expect((await failing('x is undefined')).message).toMatch(
    /either damaged or cut short, or uses a feature.*x is undefined/,
  );
});
