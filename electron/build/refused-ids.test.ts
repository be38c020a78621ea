import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith } from '../../test/support/cli.ts';
import { degreeTile, readJson, walkCatalog } from '../../test/support/files.ts';

const FILES = { 'a_20240101.tif': degreeTile(10), 'b_20240102.tif': degreeTile(20) };
const placesIn = (out) => walkCatalog(out).items.map(({ id, bbox }) => [id, bbox[0]]);

test.each(['b_20240102', 'B_20240102'])('an edit to the id %s is an error, and takes no Item’s place', async (id) => {
  const { code, stderr, out } = await buildWith(FILES, { item: { edits: { a_20240101: { id } } } });
  expect(stderr).toContain(`the edit of a_20240101 gives it the id “${id}”`);
  expect(code).toBe(1);
  expect(placesIn(out)).toEqual([['b_20240102', 20]]);
});

test('a rebuild with such an edit keeps both Items, and goes through once the edit is corrected', async () => {
  const { folder, out, again } = await buildWith(FILES);
  const rename = (id) => {
    const recipe = readJson(folder, 'recipe.json');
    recipe.collections[0].item = { edits: { a_20240101: { id } } };
    fs.writeFileSync(path.join(folder, 'recipe.json'), JSON.stringify(recipe));
    return again();
  };
  expect((await rename('b_20240102')).code).toBe(1);
  expect(placesIn(out)).toEqual([
    ['a_20240101', 10],
    ['b_20240102', 20],
  ]);
  expect((await rename('first')).code).toBe(0);
  expect(placesIn(out)).toEqual([
    ['first', 10],
    ['b_20240102', 20],
  ]);
});
