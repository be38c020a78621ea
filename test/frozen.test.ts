import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { TraceStore } from '../electron/build/trace-store.ts';
import { openRecipeOrSource, saveRecipe } from '../electron/recipe/files.ts';
import { linesOf } from '../electron/spill/lines.ts';
import { fit } from '../shared/footprint/fit.ts';
import { stacsmith } from './support/cli.ts';
import { ROOT, temporaryFolder, walkCatalog } from './support/files.ts';

function thawed() {
  const cwd = temporaryFolder();
  fs.cpSync(path.join(ROOT, 'test', 'frozen', 'v1'), cwd, { recursive: true });
  return cwd;
}

test('a version 1 recipe opens and saves whole', () => {
  const [file, args] = [path.join(thawed(), 'recipe.yaml'), { folder: 'data' }];
  const [before, { recipe, notes }] = [fs.readFileSync(file, 'utf8'), openRecipeOrSource(file, args)];
  expect(notes).toMatchObject([{ cause: expect.stringContaining('house_style') }]);
  saveRecipe(recipe, file, { file, args });
  expect(fs.readFileSync(file, 'utf8').replace(/\s/g, '')).toBe(before.replace(/\s/g, ''));
});

test('a version 1 catalog is still ours to update, and to remove an Item from', async () => {
  const cwd = thawed();
  fs.rmSync(path.join(cwd, 'data', 'kite_20240101_red.tif'));
  const { code, stderr } = await stacsmith(['build', 'recipe.yaml', '--arg', 'folder=data'], { cwd });
  expect(code, stderr).toBe(0);
  expect(walkCatalog(path.join(cwd, 'catalog')).items).toMatchObject([
    { id: 'kite_20240202', bbox: [12.03, 50, 13, 51], properties: { platform: 'kite', gsd: 30 } },
  ]);
  expect(fs.readdirSync(path.join(cwd, 'catalog', 'scenes', '2024'))).toEqual(['2']);
});

test('version 1 traces still give their footprints', () => {
  const state = path.join(thawed(), 'catalog', '.stacsmith');
  const keys = [...linesOf(path.join(state, 'traces.tsv'))].map(([line]) => line.split('\t')[0]);
  const store = new TraceStore(state, temporaryFolder());
  expect(keys.map((key) => fit([store.get(key).trace], {}).bbox).sort()).toEqual([
    [10.03125, 50, 11, 51],
    [12.03125, 50, 13, 51],
  ]);
  store.close();
});
