import { expect, test } from 'vitest';
import { unknownParts } from './check-names.ts';
import { withPattern } from './name-parts.ts';

const recipeWith = (part) => ({
  pattern: [`{${part}}_{day}_{asset}.*`, `{${part}}.xml`],
  parts: { [part]: '\\w+', day: '\\d{8}' },
  group: [part, 'day'],
  id: `s-{${part}}-\${{ $uppercase(name.${part}) }}`,
  values: { same: `name.tiles & "name.tile" & $file("m").name.tile & name.${part}` },
  computed: { datetime: '$date(name.day, "%Y%m%d")', 'grid:code': `it's \${{ name.${part} }}` },
  assets: [{ where: { [part]: 'a*' }, key: `{${part}}-{key}`, title: `name.tile \${{ name.${part} }}` }],
  links: [{ rel: 'via', href: `https://example.org/\${{ name.${part} }}` }],
});

test('every reference follows a part that is renamed, and nothing else changes', () => {
  const before = recipeWith('tile');
  expect(withPattern(before, ['{site}_{day}_{asset}.*', before.pattern[1]])).toEqual(recipeWith('site'));
});

test('a typed pattern leaves no reference that was made for the last one', () => {
  const before = {
    pattern: '{tile}_{day}_{asset}.*',
    parts: { tile: '\\w+', day: '\\d{8}' },
    group: ['tile', 'day'],
    id: '{tile}_{day}',
    computed: { datetime: '$date(name.day, "%Y%m%d")', gsd: '3' },
  };
  const after = withPattern(before, '{tile}-{run}_*_{asset}.*');
  expect(after).toMatchObject({ group: ['tile', 'run'], id: '{tile}-{run}' });
  expect([after.parts, after.computed]).toEqual([{ tile: '\\w+' }, { gsd: '3' }]);
  for (const pattern of ['{id}.*', undefined]) expect(unknownParts(withPattern(before, pattern))).toEqual([]);
});
