import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildWith, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, walkCatalog } from '../../test/support/files.ts';
import { LANDSAT_ID, LANDSAT_STEM, smallLandsat } from '../../test/support/landsat.ts';
import { initAndBuild } from '../../test/support/products.ts';

const explain = (cwd, ...args) => stacsmith(['explain', 'recipe.json', ...args], { cwd });

async function explained(files, collection, id) {
  const { folder, out } = await buildWith(files, collection);
  const { code, stdout, stderr } = await explain(folder, id, '--json');
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), folder, item: walkCatalog(out).items.find((item) => item.id === id) };
}

/** A value with each source that offered one, the holder first. */
const story = ({ value, source, outranked }) => [
  [value, source],
  ...outranked.map((each) => [each.value, each.source]),
];

describe('a Landsat Item with a table, a constant, a rule and an edit', async () => {
  const MTL = `the sidecar ${LANDSAT_STEM}_MTL.xml, at LANDSAT_METADATA_FILE.IMAGE_ATTRIBUTES`;
  const PRESET = 'the preset landsat-c2-l2';
  let made;
  const landsat = () =>
    (made ??= explained(
      { ...smallLandsat(), 't.csv': `id,Cloud\n${LANDSAT_ID},42\n` },
      {
        preset: 'landsat-c2-l2',
        item: {
          incomplete: 'warning',
          table: { uri: 'data/t.csv', columns: { Cloud: 'eo:cloud_cover' } },
          properties: { gsd: 15 },
          assets: [{ keys: 'red', title: 'Rot' }],
          edits: {
            [LANDSAT_ID]: {
              properties: { 'view:sun_azimuth': 1, 'sci:doi': null },
              assets: { nir08: { title: 'NIR' } },
            },
          },
        },
      },
      LANDSAT_ID,
    ));

  test('names the source of each property, and what it outranked', async () => {
    const { properties } = await landsat();
    expect(story(properties['eo:cloud_cover'])).toEqual([
      [42, 'the table t.csv, column “Cloud”, by your recipe'],
      [1.55, `${MTL}.CLOUD_COVER, by ${PRESET}`],
    ]);
    expect(story(properties.gsd)).toEqual([
      [15, 'your recipe'],
      [30, PRESET],
    ]);
    expect(story(properties['view:sun_azimuth'])).toEqual([
      [1, 'your edit'],
      [164.9, `${MTL}.SUN_AZIMUTH, by ${PRESET}`],
    ]);
    expect(story(properties['sci:doi'])[0]).toEqual([null, 'your edit']);
    expect(properties.datetime.source).toBe(`${MTL}.DATE_ACQUIRED and SCENE_CENTER_TIME, by ${PRESET}`);
    expect(properties['landsat:wrs_path'].source).toBe(
      `the file name ${LANDSAT_STEM}_SR_B4.TIF, part {path}, by ${PRESET}`,
    );
    expect(story(properties['proj:code'])).toEqual([['EPSG:4326', `the header of ${LANDSAT_STEM}_SR_B4.TIF`]]);
    expect(properties['eo:cloud_cover'].setting).toBe('item.table');
  });

  test('names the source of each field of an asset', async () => {
    const { red, nir08 } = (await landsat()).assets;
    expect(story(red.title)).toEqual([
      ['Rot', 'your recipe, in the rule for red'],
      ['Red', `${PRESET}, in the rule for SR_B4`],
    ]);
    expect(red['bands[0].data_type'].source).toBe(`the header of ${LANDSAT_STEM}_SR_B4.TIF`);
    expect(story(red['bands[0].nodata'])).toEqual([[0, `${PRESET}, in the rule for SR_B*`]]);
    expect(nir08.title.source).toBe('your edit');
  });

  test('gives every value as the build wrote it', async () => {
    const { properties, assets, item } = await landsat();
    const values = (fields) => Object.entries(fields).map(([field, { value }]) => [field, value]);
    expect(Object.fromEntries(values(properties))).toEqual({ ...item.properties, 'sci:doi': null });
    expect(Object.keys(assets)).toEqual(Object.keys(item.assets));
    for (const [key, { href: _, bands = [], ...rest }] of Object.entries(item.assets)) {
      const ofBands = bands.flatMap((band, at) =>
        Object.entries(band).map(([name, each]) => [`bands[${at}].${name}`, each]),
      );
      expect(Object.fromEntries(values(assets[key]))).toEqual({
        ...rest,
        ...Object.fromEntries(ofBands),
        href: expect.any(String),
      });
    }
  });

  test('prints the same as text', async () => {
    const { stdout } = await explain((await landsat()).folder, LANDSAT_ID);
    expect(stdout).toContain(
      [
        '  eo:cloud_cover: 42',
        '      from the table t.csv, column “Cloud”, by your recipe (item.table)',
        `      outranks 1.55, from ${MTL}.CLOUD_COVER, by ${PRESET} (item.computed.eo:cloud_cover)`,
      ].join('\n'),
    );
  });
});

test('lists all of a recipe’s own keys that lost, the nearest first', async () => {
  const { properties } = await explained(
    {
      'a_20240501.tif': degreeTile(),
      'a_20240501.json': '{"by":"lookup","n":{"x":"computed"}}',
      't.csv': 'id,platform\na_20240501,table\n',
    },
    {
      item: {
        pattern: '{platform}_{datetime}.*',
        properties: { platform: 'constant' },
        table: { uri: 'data/t.csv' },
        lookups: [{ property: 'platform', json: 'by' }],
        computed: { platform: '$file("*.json").n.x', title: '$column("platform") & properties.platform' },
      },
    },
    'a_20240501',
  );
  expect(
    story(properties.platform).map(([value, source]) => `${value}: ${source.replace(', by your recipe', '')}`),
  ).toEqual([
    'computed: the sidecar a_20240501.json, at n.x',
    'lookup: the sidecar a_20240501.json, at by',
    'table: the table t.csv, column “platform”',
    'a: the file name a_20240501.tif, part {platform}',
    'constant: your recipe',
  ]);
  expect(properties.title.origins.map(({ kind }) => kind)).toEqual(['table', 'property']);
});

test('tells a file’s own CRS, nodata and time from those that stand in for them', async () => {
  const { properties, assets, fields } = await explained(
    { 'undated.tif': degreeTile() },
    { footprint: { crs: 'EPSG:4258', force_crs: true, no_data: 9 } },
    'undated',
  );
  expect(story(properties['proj:code'])).toEqual([
    ['EPSG:4258', 'your recipe'],
    ['EPSG:4326', 'the header of undated.tif'],
  ]);
  expect(assets.data['bands[0].nodata']).toMatchObject({
    value: 9,
    setting: 'footprint.no_data',
    outranked: [{ value: 0 }],
  });
  expect(properties.datetime.source).toBe('the modification time of undated.tif');
  expect(fields.geometry).toMatchObject({ value: [10, 50, 11, 51], source: 'the data in undated.tif' });
});

test('says that a value was proposed', async () => {
  const files = ['2020', '2021'].flatMap((year) =>
    ['red', 'nir'].map((band) => [`cover_${year}_${band}.tif`, degreeTile()]),
  );
  const { cwd } = await initAndBuild(Object.fromEntries(files));
  const { stdout } = await stacsmith(['explain', 'recipe.yaml', 'cover_2020', '--json'], { cwd });
  expect(JSON.parse(stdout).properties.end_datetime).toMatchObject({
    value: '2020-12-31T23:59:59Z',
    author: 'proposal',
    origins: [{ kind: 'file-name', part: 'date' }],
  });
});

test('finds an Item by its edited id, and says why it cannot explain one', async () => {
  const { folder } = await buildWith(
    { 'a_20240501.tif': degreeTile(), 'broken_20240502.tif': 'no TIFF' },
    { item: { edits: { a_20240501: { id: 'renamed' } } } },
  );
  const renamed = JSON.parse((await explain(folder, 'renamed', '--json')).stdout);
  expect(story(renamed.fields.id).map(([value]) => value)).toEqual(['renamed', 'a_20240501']);
  expect(await explain(folder, 'RENAME')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean renamed?'),
  });
  expect(await explain(folder, 'broken_20240502')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('broken_20240502.tif'),
  });

  const file = path.join(folder, 'recipe.json');
  const recipe = JSON.parse(fs.readFileSync(file, 'utf8'));
  fs.writeFileSync(
    file,
    JSON.stringify({ ...recipe, collections: [...recipe.collections, { ...recipe.collections[0], id: 'd' }] }),
  );
  expect(await explain(folder, 'renamed')).toMatchObject({ code: 2, stderr: expect.stringContaining('--collection') });
  expect((await explain(folder, 'renamed', '--collection', 'd')).stdout).toContain('of the Collection d');
});

test('the date in a name is outranked once, though a setting reads it too', async () => {
  const item = {
    pattern: 'a_{datetime}.tif',
    id: 'a',
    edits: { a: { properties: { datetime: '2020-01-01T00:00:00Z' } } },
  };
  const { properties } = await explained({ 'a_20240501.tif': degreeTile() }, { item }, 'a');
  expect(properties.datetime.outranked).toMatchObject([{ value: '2024-05-01T00:00:00Z', setting: 'item.pattern' }]);
});
