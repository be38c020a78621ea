import { expect, test } from 'vitest';
import { refusedAmong, renamesOf } from './renames.ts';

async function* listed(ids) {
  yield* ids;
}

test.each([
  ['a free id', { a: 'x' }, []],
  ['its own id in another case', { a: 'A' }, []],
  ['two Items that swap ids', { a: 'b', b: 'a' }, []],
  ['an id that another edit frees', { a: 'b', b: 'x' }, []],
  ['an edit of no Item', { gone: 'a', b: 'gone' }, []],
  ['the id of an Item that is listed later', { a: 'c' }, ['a']],
  ['another Item’s id in another case', { c: 'A' }, ['c']],
  ['one new id twice', { b: 'x', a: 'X' }, ['a']],
  ['an id that a refused edit does not free', { a: 'b', b: 'c' }, ['a', 'b']],
])('renaming to %s', async (_, wanted, refused) => {
  const edits = Object.fromEntries(Object.entries(wanted).map(([own, id]) => [own, { id }]));
  expect(Object.keys(await refusedAmong(renamesOf({ edits }), listed(['a', 'b', 'c']))).sort()).toEqual(refused);
});
