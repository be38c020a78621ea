import fs from 'node:fs';
import path from 'node:path';
import { stacsmith } from './cli.ts';
import { folderWith, walkCatalog } from './files.ts';

/** Runs init and then build on these files, in `data`. */
export async function initAndBuild(files, flags = [], beside = {}) {
  const cwd = folderWith(beside);
  folderWith(files, path.join(cwd, 'data'));
  const started = await stacsmith(['init', 'data', '-o', 'recipe.yaml', ...flags], { cwd });
  if (started.code !== 0) return { cwd, started };
  const built = await stacsmith(['build', 'recipe.yaml', '-o', 'out'], { cwd });
  const recipe = fs.readFileSync(path.join(cwd, 'recipe.yaml'), 'utf8');
  return { cwd, started, built, recipe, ...(built.code < 2 && walkCatalog(path.join(cwd, 'out'))) };
}
