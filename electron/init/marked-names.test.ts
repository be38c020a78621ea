import { expect, test } from 'vitest';
import { patternReader } from '../../shared/values/pattern.ts';
import { recipeFromWords, wordsOfName } from './marked-names.ts';

/** Marks the words of the first path, one click at a time, and reads every path. */
function afterClicks(paths, clicks, start = {}) {
  let recipe = start;
  for (const [text, use] of clicks) {
    const { words, extension } = wordsOfName(paths[0], recipe, { from: 0, use: 'id' });
    const { part } = words.find((word) => word.text === text);
    const marked = words.map((word) => ({
      ...word,
      use: word.text === text ? use : word.use,
      part: word.part === part ? undefined : word.part,
    }));
    recipe = { ...recipe, ...recipeFromWords(marked, extension, recipe, paths) };
  }
  const read = patternReader(recipe.pattern, undefined, undefined, recipe);
  return { recipe, read: paths.map((path) => read(path) && `${read(path).id} ${read(path).asset}`) };
}

const DATE = ['20240501', 'date'];
const ASSET = ['dsm', 'asset'];

test.each([
  [
    'folders',
    ['a/20240501/dsm.tif', 'north_field/20240602/ortho.tif'],
    ['a_20240501 dsm', 'north_field_20240602 ortho'],
  ],
  [
    'more words first',
    ['north_field_20240501_dsm.tif', 'quarry_20240602_dtm.tif'],
    ['north_field_20240501 dsm', 'quarry_20240602 dtm'],
  ],
  [
    'fewer words first',
    ['bog_20240501_dsm.tif', 'old_sand_pit_20240602_dtm.tif'],
    ['bog_20240501 dsm', 'old_sand_pit_20240602 dtm'],
  ],
  [
    'words before the asset',
    ['20240501_bog_dsm.tif', '20240602_sand_pit_dsm.tif'],
    ['20240501_bog dsm', '20240602_sand_pit dsm'],
  ],
])('parts are marked in either order over %s', (_, paths, expected) => {
  expect(afterClicks(paths, [DATE, ASSET]).read).toEqual(expected);
  expect(afterClicks(paths, [ASSET, DATE]).read).toEqual(expected);
});

test('names with as many words keep a part for each', () => {
  expect(afterClicks(['a_1_dsm.tif', 'b_2_dsm.tif'], [ASSET]).recipe.pattern).toBe('{part}_{part2}_{asset}.*');
});

test('a first folder that does not matter is left out, so that files may lie at any depth', () => {
  const { read } = afterClicks(['x/a_dsm.tif', 'b_dsm.tif', 'y/z/c_dsm.tif'], [['x', 'other'], ASSET]);
  expect(read).toEqual(['a dsm', 'b dsm', 'c dsm']);
});

test('a part keeps its name when its use changes, and a chosen id stays', () => {
  const start = {
    pattern: '{site}_{crew}_{asset}.*',
    parts: { site: '[a-z]+', crew: '[a-z]+' },
    group: ['site', 'crew'],
    id: 'survey-{site}',
  };
  expect(afterClicks(['bog_ann_dsm.tif'], [['ann', 'other']], start).recipe).toMatchObject({
    pattern: start.pattern,
    group: ['site'],
    id: 'survey-{site}',
  });
});

test('a folder that the pattern left out is taken in word by word, and a pointed date stays', () => {
  const computed = { datetime: '$file("info").filename.time' };
  const start = { pattern: '{run}/{asset}.*', parts: { run: '\\d+' }, group: ['run'], id: '{run}', computed };
  const clicks = ['north', 'field'].map((word) => [word, 'id']);
  const { read, recipe } = afterClicks(['north_field/1/dsm.tif', 'quarry/1/dsm.tif'], clicks, start);
  expect(read).toEqual(['north_field_1 dsm', 'quarry_1 dsm']);
  expect(recipe.computed).toEqual(computed);
});
