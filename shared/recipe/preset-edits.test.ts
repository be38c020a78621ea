import { describe, expect, test } from 'vitest';
import { parseRecipe } from './parse.ts';
import { clearAfter, departuresOf, withPresetValue, withWholeValue } from './preset-edits.ts';
import { withPreset } from './preset.ts';
import { rewritten } from './rewrite.ts';
import { settingIn } from './settings.ts';

const BY = 'https://spdx.org/licenses/CC-BY-4.0.html';
const PROVIDERS = [{ name: 'ESA' }, { name: 'USGS' }];
const [LICENCE, DOI, ABOUT] = [
  { rel: 'license', href: BY },
  { rel: 'cite-as', href: 'https://doi.org/10.1234/a' },
  { rel: 'about', href: 'https://a.test' },
];
const PRESET = {
  id: 'p',
  asset_storage: [],
  title: 'Cover',
  license: 'CC-BY-4.0',
  license_url: BY,
  keywords: ['land'],
  providers: PROVIDERS,
  links: [DOI, ABOUT],
  fields: { 'sci:doi': '10.1234/a', 'a.b': 1 },
  item: {
    centroid: true,
    properties: { gsd: 10, providers: PROVIDERS },
    computed: { platform: 'name.p' },
    links: [LICENCE, ABOUT],
  },
  footprint: { shape: 'extent', densification_factor: 4 },
};
const OWN = { id: 'c', preset: 'p', asset_storage: [{ uri: 'a' }] };
const whole = (more) => withPreset({ ...OWN, ...more }, PRESET);

test.each([
  ['title', undefined],
  ['title', 'Mine'],
  ['keywords', undefined],
  ['license_url', undefined],
  ['providers', undefined],
  ['providers', [PROVIDERS[1]]],
  ['links', undefined],
  ['links', [ABOUT]],
  ['fields', undefined],
  ['fields', { 'sci:doi': '10.1234/a' }],
  ['item.links', [LICENCE]],
  ['item.centroid', undefined],
  ['item.properties.gsd', undefined],
  ['footprint.shape', undefined],
])('%s can be made %j, and restored', (setting, value) => {
  const own = withWholeValue(OWN, PRESET, setting, value);
  expect(settingIn(withPreset(own, PRESET), setting)).toEqual(value);
  expect(withPreset(own, PRESET)).not.toHaveProperty('clear');
  expect(departuresOf(own, PRESET)).not.toEqual([]);
  expect(
    departuresOf(own, PRESET).reduce((each, { setting: name }) => withPresetValue(each, PRESET, name), own),
  ).toEqual(OWN);
  expect(withWholeValue(own, PRESET, setting, settingIn(PRESET, setting))).toEqual(OWN);
});

test('an added link is all that the recipe holds, and outlasts restoring the preset’s', () => {
  const mine = { rel: 'via', href: 'https://b.test' };
  const added = withWholeValue(OWN, PRESET, 'links', [DOI, ABOUT, mine]);
  expect(added).toEqual({ ...OWN, links: [mine] });
  expect(withPresetValue(withWholeValue(added, PRESET, 'links', [ABOUT, mine]), PRESET, 'links')).toEqual(added);
});

test('a proposed value that is edited becomes the user’s own', () => {
  const own = { ...OWN, item: { properties: { a: 1, b: 2 }, proposed: ['properties.a', 'properties.b'] } };
  expect(withWholeValue(own, undefined, 'item.properties.a', 3).item).toEqual({
    properties: { a: 3, b: 2 },
    proposed: ['properties.b'],
  });
});

test('a switch that is turned off clears the preset’s, and an emptied list of the recipe’s own does not', () => {
  expect(clearAfter(OWN, PRESET, 'item', { centroid: undefined, links: undefined, checksum: undefined })).toEqual([
    'item.centroid',
  ]);
  expect(clearAfter({ ...OWN, clear: ['item.centroid'] }, PRESET, 'item', { centroid: true })).toBeUndefined();
});

describe('values that only hold together', () => {
  test.each([
    { license: 'CC0-1.0' },
    { clear: ['license'] },
    { clear: ['license_url'] },
    { fields: { license: 'MIT' } },
    { links: [{ rel: 'license', href: 'https://b.test' }] },
  ])('%j leaves no link to the preset’s licence', (more) => expect(JSON.stringify(whole(more))).not.toContain(BY));

  test('a licence that is repeated keeps its links, and Items with one of their own lose theirs', () => {
    expect(whole({ license: 'CC-BY-4.0' })).toEqual(whole());
    const { license_url: url, item } = whole({ item: { properties: { license: 'MIT' } } });
    expect([url, item.links]).toEqual([BY, [ABOUT]]);
  });

  test('another DOI drops the citation of the preset’s', () => {
    expect(whole({ fields: { 'sci:doi': '10.1234/b' } }).links).toEqual([ABOUT]);
  });

  test('a densification distance takes the place of the preset’s factor', () => {
    expect(whole({ footprint: { densification_distance: 5 } }).footprint).toEqual({
      shape: 'extent',
      densification_distance: 5,
    });
  });

  test('a provider that is removed from the Collection leaves the Items that repeat them', () => {
    expect(whole({ clear: ['providers'] }).item.properties).toEqual({ gsd: 10 });
    expect(whole(withWholeValue(OWN, PRESET, 'providers', [PROVIDERS[0]])).item.properties.providers).toEqual([
      PROVIDERS[0],
    ]);
  });
});

describe('in a recipe’s text', () => {
  const HEAD = 'id: a\ncollections:\n  - id: c\n    preset: p\n    asset_storage: [{ uri: a }]\n';
  const read = (lines) => parseRecipe(HEAD + lines, 'r.yaml').recipe.collections[0];
  const saved = (lines, change) => {
    const original = { ...parseRecipe(HEAD + lines, 'r.yaml'), text: HEAD + lines };
    const { recipe } = original;
    return rewritten({ ...recipe, collections: recipe.collections.map(change) }, false, original).replace(HEAD, '');
  };

  test('null clears a value', () => {
    const merged = withPreset(
      read('    title: null\n    item: { links: ~, properties: { gsd: null, platform: null } }\n'),
      PRESET,
    );
    expect([merged.title, merged.item.links, merged.item.computed]).toEqual([undefined, undefined, undefined]);
    expect(merged.item.properties).toEqual({ providers: PROVIDERS });
  });

  test.each(['    title:\n', '    links: []\n', '    <<: { title: Mine }\n    title: null\n'])(
    '%j clears nothing',
    (lines) => {
      expect(withPreset(read(lines), PRESET)).toEqual(whole());
    },
  );

  test('a misspelt setting is an error with its line', () => {
    expect(() => read('    clear: [item.lnks]\n')).toThrow('line 6: clear: “item.lnks” is not a setting');
  });

  test('a save keeps a null until its setting is given again', () => {
    const lines = '    title: null # none\n';
    expect(saved(lines, (own) => own)).toBe(lines);
    expect(saved(lines, (own) => withPresetValue(own, PRESET, 'title'))).toBe('');
    expect(saved(lines, (own) => withWholeValue(own, PRESET, 'title', 'Mine'))).toBe('    title: Mine # none\n');
    expect(read(saved(lines, (own) => withWholeValue(own, PRESET, 'keywords', undefined))).clear).toEqual([
      'title',
      'keywords',
    ]);
  });

  test('restoring a value in one collection leaves another that shares its anchor', () => {
    const lines =
      '    item: &i { centroid: null, checksum: true }\n  - { id: d, preset: p, asset_storage: [{ uri: b }], item: *i }\n';
    for (const id of ['c', 'd']) {
      const text = saved(lines, (own) => (own.id === id ? withPresetValue(own, PRESET, 'item.centroid') : own));
      const cleared = parseRecipe(HEAD + text, 'r.yaml').recipe.collections.map(({ clear }) => Boolean(clear));
      expect(cleared).toEqual([id !== 'c', id !== 'd']);
    }
  });
});
