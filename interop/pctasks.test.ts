import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { openRecipeOrSource } from '../electron/recipe/files.ts';
import { CORPUS } from './support.ts';

const folder = path.join(CORPUS, 'pctasks');

// These name real buckets, so they are only parsed.
test.each(fs.readdirSync(folder))('%s loads, with a note on the keys that are ignored', (name) => {
  const written = parse(fs.readFileSync(path.join(folder, name), 'utf8'));
  const args = Object.fromEntries((written.args ?? []).map((arg) => [arg, '2020']));
  const { recipe, notes } = openRecipeOrSource(path.join(folder, name), args);
  const urisOf = ({ collections }) =>
    collections.flatMap((collection) =>
      collection.asset_storage.map(({ uri }) => uri.replace(/\$\{\{.*?\}\}/g, '2020')),
    );
  expect(urisOf(recipe)).toEqual(urisOf(written));
  expect(notes.map(({ cause }) => cause).join()).toMatch(/PCTasks keys are ignored:.*image.*class/);
});
