import { expect, test } from 'vitest';
import { itemFollowing, renamesBy, withRenamedAsset } from './asset-keys.ts';
import { withPreset } from './preset.ts';

const META = { from: 'meta', to: 'record' };
const RED = { from: 'red', to: 'b4' };
const collection = (more) => ({ id: 'c', asset_storage: [], ...more });

test.each([
  ['$file("meta").a', '$file("record").a'],
  [`$file( 'META' ).a & "meta"`, `$file( "record").a & "meta"`],
  ['$tag("a, b", "meta")', '$tag("a, b", "record")'],
  ['$tag("meta")', '$tag("meta")'],
  ['$file("metadata").meta', '$file("metadata").meta'],
  ['$file("*").a', '$file("*").a'],
  ['$file("me*").a', '($file("me*") ?? $file("record")).a'],
  ['key = "meta" or name.key = "meta"', 'key = "record" or name.key = "meta"'],
  ['key in ["a", "meta"]', 'key in ["a", "record"]'],
])('the expression %s becomes %s', (before, after) => {
  expect(itemFollowing({ computed: { a: before } }, META)).toEqual({ computed: { a: after } });
});

test('every setting that names an asset follows its key, and plain text does not', () => {
  const written = (key) =>
    collection({
      title: 'red',
      fields: {
        item_assets: { [key]: { title: 'red' } },
        renders: { v: { assets: [key], expression: `${key}_b1/redder` } },
      },
      tasks: [
        { name: 'cogify', options: { asset_names: [key, 'nir'] } },
        { name: 'thumbnail', options: { asset_name: key, key: 'red' } },
      ],
      upload_options: { public_assets: [key] },
      item: {
        footprint_asset: key,
        id: `{tile}_\${{ $tag("ID", "${key}") }}`,
        values: { v: `$tag("V", "${key}")`, n: 3 },
        properties: { colour: 'red', renders: { v: { assets: ['nir', key] } } },
        lookups: [{ property: 'red', tag: 'red', asset: key }],
        links: [{ rel: 'via', href: `\${{ $tag("U", "${key}") }}`, title: '$file("red")' }],
        edits: { red: { assets: { [key]: { title: 'red' } }, properties: { red: 1 } } },
      },
    });
  const after = written('b4');
  expect(withRenamedAsset(written('red'), RED)).toEqual({
    ...after,
    item: { ...after.item, assets: [{ keys: 'red', key: 'b4' }] },
  });
});

test('a glob for the footprint keeps the renamed asset in its place among the choices', () => {
  expect(itemFollowing({ footprint_asset: ['nir', 're*'] }, RED).footprint_asset).toEqual(['nir', 'b4', 're*']);
});

test('renaming again leaves one rule, and renaming back leaves none', () => {
  const start = collection({ item: { footprint_asset: 'red' } });
  const twice = withRenamedAsset(withRenamedAsset(start, RED), { from: 'b4', to: 'r' });
  expect(twice.item).toEqual({ footprint_asset: 'r', assets: [{ keys: 'red', key: 'r' }] });
  expect(withRenamedAsset(twice, { from: 'r', to: 'red' })).toEqual(start);
});

test('a preset’s references follow two keys that change places, and none is copied into the recipe', () => {
  const preset = collection({ item: { computed: { a: '$file("a").x', b: '$file("b").x' }, footprint_asset: 'a' } });
  const renames = [
    { from: 'a', to: 't' },
    { from: 'b', to: 'a' },
    { from: 't', to: 'b' },
  ];
  const own = renames.reduce(withRenamedAsset, collection());
  expect(Object.keys(own.item)).toEqual(['assets']);
  expect(withPreset(own, preset).item).toMatchObject({
    computed: { a: '$file("b").x', b: '$file("a").x' },
    footprint_asset: 'b',
  });
});

test('a rule renames only where it holds for every Item', () => {
  const rules = [
    { match: 'red', key: 'b4' },
    { match: 'B5', key: 'nir' },
    { keys: 'blue', where: { size: '20' }, key: 'blue20' },
    { keys: 'green', key: '{key}_{size}' },
    { keys: ['x'], key: 'old_{key}' },
  ];
  expect(renamesBy(rules, [{ match: 'B4', key: 'red' }])).toEqual([RED, { from: 'x', to: 'old_x' }]);
});
