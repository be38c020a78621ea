import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stacsmith } from '../../../test/support/cli.ts';
import { degreeTile, folderWith, snapshot, temporaryFolder, walkCatalog } from '../../../test/support/files.ts';
import { listCollection } from './list-collection.ts';

const NAMES = ['top.tif', 'a/1.TIF', 'a/1.xml', 'a/x/2.tif', 'a/x/deep/3.tif', 'ab/4.tif', 'b/y/5_B1.tif', 'b/y/6.jp2'];
const root = folderWith(Object.fromEntries([...NAMES, '.hidden/7.tif'].map((name) => [name, 'x'])));
for (const name of NAMES)
  fs.utimesSync(path.join(root, name), 0, new Date(name === 'ab/4.tif' ? '2024-05-01T10:00:00Z' : '2020-01-01'));

async function list(...allChunks) {
  const found = [];
  for await (const each of listCollection(
    allChunks.map((chunks) => ({ uri: root, chunks })),
    { onProblem: expect.unreachable },
  ))
    found.push(each);
  return found;
}
const paths = async (...allChunks) => (await list(...allChunks)).map(({ file }) => file.path);

test.each([
  [{ extensions: ['jp2', '.XML'] }, ['a/1.xml', 'b/y/6.jp2']],
  [{ ends_with: '_B1.tif' }, ['b/y/5_B1.tif']],
  [{ name_starts_with: 'a/x/' }, ['a/x/2.tif', 'a/x/deep/3.tif']],
  [{ name_starts_with: 'a/', extensions: ['tif'] }, ['a/1.TIF', 'a/x/2.tif', 'a/x/deep/3.tif']],
  [{ matches: '^[23]' }, ['a/x/2.tif', 'a/x/deep/3.tif']],
  [{ matches: 'deep' }, []],
  [{ matches: 'deep', match_full_path: true }, ['a/x/deep/3.tif']],
  [{ matches: 'x/\\d' }, ['a/x/2.tif']],
  [{ since: '2024-05-01T12:00:00+02:00' }, ['ab/4.tif']],
  [{ since: '2024-05-01T12:00:01+02:00' }, []],
  [{ min_depth: 3 }, ['a/x/deep/3.tif']],
  [{ max_depth: 1 }, ['a/1.TIF', 'a/1.xml', 'ab/4.tif', 'top.tif']],
  [{ folder_matches: '^[by]$' }, ['b/y/5_B1.tif', 'b/y/6.jp2', 'top.tif']],
  [{ folder_matches: 'y', folder_matches_at_depth: 2, min_depth: 2 }, ['b/y/5_B1.tif', 'b/y/6.jp2']],
  [{ list_folders: true, min_depth: 1, max_depth: 1 }, ['a/x', 'b/y']],
])('%j lists %j', async (options, expected) => {
  expect(await paths({ options })).toEqual(expected);
});

test('a limit is for the whole source, however it is split', async () => {
  expect(await paths({ options: { limit: 3 }, splits: [{ depth: 2 }] })).toHaveLength(3);
});

test('with any splits, and two sources on one folder, each file is listed once and no chunk is too long', async () => {
  const depth = fc.integer({ min: 0, max: 4 });
  const prefixed = fc.uniqueArray(fc.record({ prefix: fc.constantFrom('a/', 'a/x', 'ab', 'b/y/', 'none'), depth }), {
    selector: ({ prefix }) => prefix,
  });
  await fc.assert(
    fc.asyncProperty(depth, prefixed, fc.integer({ min: 1, max: 4 }), async (rootDepth, rules, length) => {
      const chunks = { options: { chunk_length: length }, splits: [{ depth: rootDepth }, ...rules] };
      const found = await list({ ...chunks, options: { ...chunks.options, ends_with: '.tif' } }, chunks);
      expect(found.map(({ file }) => file.path).sort()).toEqual(NAMES.toSorted());
      for (const { chunk } of found)
        expect(found.filter((other) => other.chunk === chunk).length).toBeLessThanOrEqual(length);
    }),
  );
});

function project(count) {
  const tiles = Array.from({ length: count }, (_, i) => [
    `data/${i % 2 ? 'odd' : 'even'}/s${String(i).padStart(2, '0')}_20240101.tif`,
    degreeTile(i),
  ]);
  const folder = folderWith(Object.fromEntries(tiles));
  const recipeWith = (options) => {
    const collection = {
      id: 'c',
      asset_storage: [{ uri: 'data', chunks: { options, splits: [{ depth: 1 }] } }],
      chunk_storage: { uri: 'chunks' },
    };
    return path.join(
      folderWith({ 'r.json': JSON.stringify({ id: 'r', collections: [collection] }) }, folder),
      'r.json',
    );
  };
  return { folder, recipeWith };
}

test('chunk files are in PCTasks’ layout, and a new set replaces the old', async () => {
  const { folder, recipeWith } = project(4);
  await stacsmith(['chunks', recipeWith({ chunk_length: 1 })]);
  const { code, stdout } = await stacsmith(['chunks', recipeWith({ chunk_length: 2, limit: 3 })]);
  const data = path.join(folder, 'data');
  // On Windows, C:\data gives the folders C_/data.
  const set = path.posix.join('assets/all', data.replaceAll('\\', '/').replace(':', '_'));
  const listOf = (...names) => names.map((name) => path.join(data, `${name}_20240101.tif`)).join('\n');
  expect(snapshot(path.join(folder, 'chunks'))).toEqual({
    [`${set}/even/0/uris-list.csv`]: listOf('even/s00', 'even/s02'),
    [`${set}/odd/0/uris-list.csv`]: listOf('odd/s01'),
  });
  expect([code, stdout.trim().split('\n').length]).toEqual([0, 2]);
});

test('a build from a chunk set equals one from a listing, and sees no file added since', async () => {
  const { folder, recipeWith } = project(24);
  const [recipe, listed, reused] = [recipeWith({ chunk_length: 1 }), temporaryFolder(), temporaryFolder()];
  await stacsmith(['chunks', recipe]);
  await stacsmith(['build', recipe, '-o', listed]);
  folderWith({ 'data/odd/new_20240101.tif': degreeTile() }, folder);
  expect((await stacsmith(['build', recipe, '-o', reused, '--use-existing-chunks'])).code).toBe(0);
  expect(snapshot(reused)).toEqual(snapshot(listed));
  fs.rmSync(path.join(folder, 'data/even/s00_20240101.tif'));
  expect(
    await stacsmith(['build', recipe, '-o', reused, '--use-existing-chunks', path.join(folder, 'chunks')]),
  ).toMatchObject({ code: 1, stderr: expect.stringMatching(/s00.*in the chunk set, but does not exist/) });
  expect(walkCatalog(reused).items).toHaveLength(23);
});
