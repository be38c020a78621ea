import fs from 'node:fs';
import path from 'node:path';
import { compressors } from 'hyparquet-compressors';
import { parquetReadObjects } from 'hyparquet';
import { ITEM_TABLES } from '../shared/stac/layout.ts';
import { buildWith } from '../test/support/cli.ts';
import { degreeTile, folderWith, readJson, snapshot } from '../test/support/files.ts';
import { expect, test } from './app.ts';
import { itemWith, smallCatalog } from './small-catalog.ts';

test('an edit of one Item or of a Collection changes only the part that was touched', async ({ app, page }) => {
  const own = {
    title: 'Two\nlines',
    description: '    code\r\n\r\nText\r\n',
    keywords: ['Houston, Texas', 'a;b'],
    created: '2017-09-01T00:00:00.120000+00:00',
    'house:row': '42',
    'house:strip_id': 7,
    'house:nested': { code: '007', none: null, size: 1 },
  };
  const provider = { name: 'Planet', description: 'One\nTwo', roles: ['producer'], 'house:contact': 'desk' };
  const catalog = smallCatalog({ one: own, two: own }, { keywords: own.keywords, providers: [provider] });
  const before = snapshot(catalog.folder);
  await app.start([catalog.root]);
  await app.row('two').click();
  await app.press('Other properties');
  for (const field of await page.getByRole('tabpanel').getByRole('textbox').all()) {
    await field.press('x');
    await field.press('Backspace');
    await field.blur();
  }
  await expect(page.getByText('Unsaved', { exact: true })).toBeHidden();

  await app.row('one').click();
  await app.press('Other properties');
  await app.retype('Time', ':57', ':58');
  await app.retype('Created', '09-01', '09-02');
  await app.retype('Title', 'lines', 'rows');
  await app.retype('Keywords', /$/, ', flood');
  await app.retype('house:row', '2', '3');
  await app.retype('house:strip_id', '7', '8');
  await app.retype('house:nested', ':1', ':2');
  await app.row('2017').click();
  await app.retype('Keywords', /$/, ', storm');
  await app.press('Providers');
  await app.retype('Provider description', 'Two', 'Three');
  await app.row('one').click();
  await app.field('Description').fill('    code\n\nWords\n');
  await page.keyboard.press('Control+S');
  await app.notice('Saved 2 documents');
  expect(catalog.read('one')).toEqual(
    itemWith('one', {
      datetime: '2017-08-31T17:24:58.555491Z',
      title: 'Two\nrows',
      description: '    code\r\n\r\nWords\r\n',
      keywords: ['Houston, Texas', 'a;b', 'flood'],
      created: '2017-09-02T00:00:00.120000+00:00',
      'house:row': '43',
      'house:strip_id': 8,
      'house:nested': { code: '007', none: null, size: 2 },
    }),
  );
  expect(catalog.read('collection')).toEqual({
    ...catalog.collection,
    keywords: ['Houston, Texas', 'a;b', 'storm'],
    providers: [{ ...provider, description: 'One\nThree' }],
  });
  expect(snapshot(catalog.folder)['two.json']).toEqual(before['two.json']);
});

test('an edit of several Items leaves each what is its own', async ({ app, page }) => {
  const first = { name: 'First', roles: ['producer'] };
  const second = { name: 'Second', url: 'https://example.org' };
  const catalog = smallCatalog({
    one: { title: 'One', keywords: ['old', 'Houston, Texas'], providers: [first], 'house:at': { site: 'a', run: 1 } },
    two: { title: 'Two', keywords: ['x', 'old'], providers: [second], 'house:at': { site: 'a', run: 2 } },
    three: { keywords: ['old'], 'house:at': { site: 'a' } },
  });
  await app.start([catalog.root]);
  await page.getByText('3 Items listed').click();
  await expect(app.field('Title')).toHaveAttribute('placeholder', 'Differs between Items');
  await app.field('Title').fill('x');
  await app.enter('Title', '');
  await app.retype('Keywords', 'old', 'new');
  await app.press('Providers');
  await app.press('Add a provider');
  await app.enter('Provider name', 'Host');
  await app.choose('host');
  await app.press('Other properties');
  await app.retype('house:at', '"a"', '"b"');
  await app.press('Save catalog');
  await app.notice('Saved 3 documents');
  const host = { name: 'Host', roles: ['host'] };
  expect(['one', 'two', 'three'].map(catalog.read)).toEqual([
    itemWith('one', {
      title: 'One',
      keywords: ['Houston, Texas', 'new'],
      providers: [first, host],
      'house:at': { site: 'b', run: 1 },
    }),
    itemWith('two', {
      title: 'Two',
      keywords: ['x', 'new'],
      providers: [second, host],
      'house:at': { site: 'b', run: 2 },
    }),
    itemWith('three', { keywords: ['new'], providers: [host], 'house:at': { site: 'b' } }),
  ]);
});

const RECIPE = `id: r
collections:
  - id: c
    keywords: ['Houston, Texas'] # places
    asset_storage:
      - uri: data
    footprint: {max_error: 0.37px}
    item:
      properties:
        created: 2017-09-01T00:00:00.123456Z
        house:row: '42'
        house:at: {site: a, run: 1}
      assets:
        - keys: data
          classes:
            0: water # deep
            1: {name: veg, description: Trees}
`;

test('an edit in a recipe changes only its own line', async ({ app, page }) => {
  const file = path.join(folderWith({ 'r.yaml': RECIPE, 'data/a_20240101.tif': degreeTile() }), 'r.yaml');
  await app.start([file]);
  await app.settled(1);
  await page.getByRole('slider', { name: 'Max error' }).click();
  await app.tab('Metadata');
  await app.retype('Keywords', /$/, ', flood');
  await app.tab('Items');
  await app.retype('Created', ':00.', ':01.');
  await app.press('Other properties');
  await app.retype('house:row', '2', '3');
  await app.tab('Assets');
  await app.asset('data').getByRole('button').first().click();
  await app.retype('Name of class 1', 'Trees', 'Tall trees');
  await app.press('Save recipe');
  await app.notice('Saved r.yaml');
  const expected = RECIPE.replace("Texas']", "Texas', flood]")
    .replace(':00.', ':01.')
    .replace("'42'", "'43'")
    .replace('Trees', 'Tall trees');
  expect(fs.readFileSync(file, 'utf8')).toBe(expected);

  await app.settled(1);
  await app.tab('Item card');
  await page.getByTitle('house:at').click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.type('{"site":"a"}\n');
  await app.press('Save recipe');
  await expect
    .poll(() => fs.readFileSync(file, 'utf8'))
    .toBe(
      `${expected}      edits:\n        a_20240101:\n          properties:\n            house:at:\n              run: null\n`,
    );
});

test('an edit of a payload keeps the form of its process', async ({ app, page }) => {
  const process = (size, name, age) => ({
    upload_options: {
      headers: { ContentType: 'text/plain; charset=utf-8', Metadata: { by: 'us' }, CacheControl: `max-age=${age}` },
      collections: { [name]: '$[?(@.id)]' },
    },
    tasks: [{ name: 'theirs', image: 'v2', parameters: { size, tags: ['a, b', size] } }],
  });
  const payload = { type: 'FeatureCollection', features: [], process: process('1', 'old', 1) };
  const file = path.join(folderWith({ 'p.json': JSON.stringify(payload) }), 'p.json');
  await app.start([file]);
  await app.retype('Collection 1', 'old', 'new');
  await app.press('Upload');
  await app.retype('Headers', 'age=1', 'age=2');
  await page.getByText('1. theirs').click();
  for (const name of ['size', 'tags']) await app.retype(name, '1', '2');
  await app.press('Save payload');
  await app.notice('Saved the payload');
  expect(readJson(file).process).toEqual(process('2', 'new', 2));
});

test('an extent only grows until it is recomputed, and Items follow their Collection’s id', async ({ app }) => {
  const catalog = smallCatalog({ one: {}, two: { datetime: '2018-01-01T00:00:00Z', 'house:serial': 1, gsd: 3 } });
  const numbers = (text) => text.replace('serial": 1', 'serial": 5221366315540807681').replace('gsd": 3', 'gsd": 3.0');
  const two = numbers(fs.readFileSync(catalog.fileOf('two'), 'utf8'));
  fs.writeFileSync(catalog.fileOf('two'), two);
  await app.start([catalog.root]);
  await app.row('one').click();
  await app.enter('Time', '2016-01-01T00:00:00Z');
  await app.row('2017').click();
  await app.press('Other properties');
  await app.enter('id', '2018');
  await app.press('Save catalog');
  await app.notice('Saved 2 documents');
  expect(catalog.read('collection').extent).toEqual({
    spatial: { bbox: [[-180, -90, 180, 90]] },
    temporal: { interval: [['2016-01-01T00:00:00Z', null]] },
  });
  expect(fs.readFileSync(catalog.fileOf('two'), 'utf8')).toBe(two.replace('"2017"', '"2018"'));

  await app.row('two').click();
  await app.enter('Time', '2019-01-01T00:00:00Z');
  await app.row('2018').click();
  await app.tab('Update');
  await app.press('Recompute the extent');
  await expect(app.figure('extent')).toContainText('to 2019-01-01T00:00:00Z');
  await app.press('Save catalog');
  await expect
    .poll(() => catalog.read('collection').extent)
    .toEqual({
      spatial: { bbox: [[10, 50, 10, 50]] },
      temporal: { interval: [['2016-01-01T00:00:00Z', '2019-01-01T00:00:00Z']] },
    });
  expect(fs.readFileSync(catalog.fileOf('two'), 'utf8')).toBe(
    two.replace('"2017"', '"2018"').replace('2018-01', '2019-01'),
  );
});

for (const format of ['ndjson', 'geoparquet'])
  test(`the Items of a catalog made only of ${format} are listed, edited and saved`, async ({ app }) => {
    const tiles = { 'a_20240101.tif': degreeTile(10), 'b_20240102.tif': degreeTile(12) };
    const { out } = await buildWith(tiles, {}, { flags: ['--format', format] });
    const rows = async () => {
      if (format === 'ndjson') {
        const lines = fs
          .readFileSync(path.join(out, 'c', ITEM_TABLES.ndjson), 'utf8')
          .trim()
          .split('\n');
        return lines.map((line) => JSON.parse(line)).map(({ properties, ...rest }) => ({ ...rest, ...properties }));
      }
      const file = new Uint8Array(fs.readFileSync(path.join(out, 'c', ITEM_TABLES.geoparquet))).buffer;
      return parquetReadObjects({ file, compressors });
    };
    const [a, b] = await rows();
    await app.start([path.join(out, 'catalog.json')]);
    await app.row(b.id).click();
    await app.press('Basics');
    for (const title of ['First', 'Second']) {
      await app.enter('Title', title);
      await app.press('Save catalog');
      await expect(app.page.getByText('Unsaved', { exact: true })).toBeHidden();
    }
    const [first, second] = await rows();
    expect([{ ...first, title: first.title ?? undefined }, second]).toEqual([a, { ...b, title: 'Second' }]);
  });
