import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { buildWith, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, walkCatalog } from '../../test/support/files.ts';
import { LANDSAT_ID, smallLandsat } from '../../test/support/landsat.ts';
import { initAndBuild } from '../../test/support/products.ts';

async function built(files, collection, beside = {}) {
  const result = await buildWith({ ...files, ...beside }, collection);
  expect(result.code, result.stderr).toBe(0);
  return { ...result, properties: walkCatalog(result.out).items.map((item) => item.properties) };
}

const landsat = (item, beside) =>
  built(smallLandsat(), { preset: 'landsat-c2-l2', item: { incomplete: 'warning', ...item } }, beside);
const preset = (item, more = {}) => stringify({ version: 1, id: 'p', collections: [{ id: 'p', ...more, item }] });

describe('what the user supplies outranks a preset', () => {
  test('a table whose columns are not named, with the preset filling its gaps', async () => {
    const table = `id,eo:cloud_cover,datetime,view:sun_azimuth\n${LANDSAT_ID},42,2020-12-05T01:02:03Z,\n`;
    const { properties } = await landsat({ table: { uri: 'data/t.csv' } }, { 't.csv': table });
    expect(properties[0]).toMatchObject({
      'eo:cloud_cover': 42,
      datetime: '2020-12-05T01:02:03Z',
      'view:sun_azimuth': 164.9,
    });
  });

  test('a constant, over each kind of the preset’s settings', async () => {
    const item = {
      pattern: '{platform}_{datetime}.*',
      table: { uri: 't.csv' },
      lookups: [{ property: 'constellation', tag: 'NO_SUCH_TAG' }],
      computed: { gsd: '$error("never worked out")', title: '"of " & properties.platform' },
    };
    const properties = { platform: 'mine', mission: 'mine', constellation: 'mine', gsd: 2 };
    const result = await built(
      { 'sat_20240501.tif': degreeTile() },
      { preset: 'data/p.yaml', item: { properties } },
      { 'p.yaml': preset(item), 't.csv': 'file,mission\nsat_20240501.tif,theirs\n' },
    );
    expect(result.properties[0]).toMatchObject({ ...properties, title: 'of mine' });
    expect(result.stderr).not.toContain('warning');
  });

  test('a preset outranks the preset that it extends', async () => {
    const { properties } = await built(
      { 'a_20240501.tif': degreeTile() },
      { preset: 'data/near.yaml' },
      {
        'near.yaml': preset({ properties: { gsd: 5 } }, { preset: './far.yaml' }),
        'far.yaml': preset({ properties: { mission: 'constant' }, computed: { gsd: 9, mission: '"computed"' } }),
      },
    );
    expect(properties[0]).toMatchObject({ gsd: 5, mission: 'computed' });
  });
});

describe('what the user supplies outranks a proposal', () => {
  const YEARS = Object.fromEntries(
    ['2020', '2021'].flatMap((year) => ['red', 'nir'].map((band) => [`cover_${year}_${band}.tif`, degreeTile()])),
  );

  async function timesWith(item, beside = {}) {
    const { cwd, recipe } = await initAndBuild(YEARS, [], beside);
    const changed = parse(recipe);
    Object.assign(changed.collections[0].item, item);
    fs.writeFileSync(path.join(cwd, 'recipe.yaml'), stringify(changed));
    expect((await stacsmith(['build', 'recipe.yaml', '-o', 'out'], { cwd })).code).toBe(0);
    return walkCatalog(path.join(cwd, 'out')).items.map(
      ({ properties: { datetime, start_datetime, end_datetime } }) => [datetime, start_datetime, end_datetime],
    );
  }

  test('a table’s time, which takes away a proposed range only if it lies outside', async () => {
    const table = 'id,datetime\ncover_2020,2020-06-01\ncover_2021,1999-06-01\n';
    expect(await timesWith({ table: { uri: 't.csv' } }, { 't.csv': table })).toEqual([
      ['2020-06-01T00:00:00Z', '2020-01-01T00:00:00Z', '2020-12-31T23:59:59Z'],
      ['1999-06-01T00:00:00Z', undefined, undefined],
    ]);
  });

  test('a constant range, which takes away a proposed time outside it', async () => {
    const [start, end] = ['2020-01-01T00:00:00Z', '2020-02-01T00:00:00Z'];
    expect(await timesWith({ properties: { start_datetime: start, end_datetime: end } })).toEqual([
      [start, start, end],
      [null, start, end],
    ]);
  });
});

test('a recipe’s own keys keep their order, and a value that can never be used is named once', async () => {
  const item = {
    pattern: '{platform}_{datetime}.*',
    properties: { datetime: '2001-01-01T00:00:00Z', mission: 'constant' },
    table: { uri: 'data/t.csv' },
    computed: { gsd: 3 },
  };
  const { properties, stderr } = await built(
    { 'a_20240501.tif': degreeTile(), 'b_20240502.tif': degreeTile() },
    { item },
    { 't.csv': 'file,gsd,mission,platform\na_20240501.tif,7,cell,cell\nb_20240502.tif,8,,\n' },
  );
  expect(properties).toMatchObject([
    { datetime: '2024-05-01T00:00:00Z', gsd: 3, mission: 'cell', platform: 'cell' },
    { datetime: '2024-05-02T00:00:00Z', gsd: 3, mission: 'constant', platform: 'b' },
  ]);
  expect(stderr.match(/\w+ comes from .*? outranks [\w ]+/g)).toEqual([
    'datetime comes from the file name (item.pattern), which outranks the value that is set for every Item ',
    'gsd comes from the computed value (item.computed), which outranks the table ',
  ]);
});
