import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith } from '../../../test/support/cli.ts';
import { degreeTile, walkCatalog } from '../../../test/support/files.ts';

const hashed = (id, file) => `${id}-${createHash('sha1').update(`0${file}`).digest('hex').slice(0, 8)}`;

async function grouped(names, pattern, more = {}, flags = []) {
  const files = Object.fromEntries(names.map((name, i) => [name, name.endsWith('.tif') ? degreeTile(i) : '{}']));
  const built = await buildWith(
    files,
    { item: { pattern, properties: { datetime: '2024-01-01T00:00:00Z' } }, ...more },
    { flags },
  );
  return { ...built, items: walkCatalog(built.out).items.map(({ id, assets }) => [id, ...Object.keys(assets)]) };
}

test('bands in folders of their own make one Item', async () => {
  const { items, stderr } = await grouped(
    ['red/a_red.tif', 'nir/a_nir.tif', 'nir/b_nir.tif', 'meta/a_meta.json', 'red/b_red.tif'],
    '{id}_{asset}.*',
  );
  expect([items, stderr]).toEqual([
    [
      ['a', 'nir', 'red', 'meta'],
      ['b', 'nir', 'red'],
    ],
    '2 Items: 2 written.\n',
  ]);
});

test('so do bands in sources of their own', async () => {
  const sources = { asset_storage: [{ uri: 'data/red' }, { uri: 'data/nir' }] };
  const { items, out } = await grouped(['red/a_red.tif', 'nir/a_nir.tif'], '{id}_{asset}.tif', sources, [
    '--copy-assets',
  ]);
  expect(items).toEqual([['a', 'red', 'nir']]);
  expect(fs.readFileSync(path.join(out, 'c/a/a_nir.tif'))).toEqual(degreeTile(1));
});

test('files with one id and one asset key stay apart, and a warning names both', async () => {
  const { items, stderr } = await grouped(
    ['1/a_red.tif', '1/a_nir.tif', '2/a_red.tif', '3/a_blue.tif'],
    '{id}_{asset}.tif',
  );
  expect(items).toEqual([
    ['a', 'nir', 'red'],
    [hashed('a', '2/a_red.tif'), 'red'],
    [hashed('a', '3/a_blue.tif'), 'blue'],
  ]);
  expect(stderr).toMatch(/warning: .*2.a_red.tif: .*1.a_red.tif/);
});

test('files whose names disagree on a date stay apart', async () => {
  const { items } = await grouped(['x/a_2023_red.tif', 'y/a_2024_nir.tif'], '{id}_{datetime}_{asset}.tif');
  expect(items).toEqual([
    ['a', 'red'],
    [hashed('a', 'y/a_2024_nir.tif'), 'nir'],
  ]);
});
