import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, folderWith, PICTURES, RASTERS, snapshot, walkCatalog } from '../../test/support/files.ts';
import { wrongOnPurpose } from '../../test/support/own-audit.ts';

const eastHalf = (x) => (x < 16 ? 0 : 5);
const SCENE = {
  'A_20240501_QA.tif': degreeTile(),
  'A_20240501_R.tif': degreeTile(10, 50, eastHalf, { declaresNodata: false }),
  'A_20240501_S.tif': degreeTile(10, 50, eastHalf),
  'A_20240501_meta.xml':
    '<n:m xmlns:n="x"><Cloud unit="%">12.50</Cloud><Zenith>30</Zenith><Version>1.10</Version></n:m>',
  'A_20240501_notes.txt':
    'GROUP = G\r\n  GAIN = 2.5E-01\r\n  NAME = "a = b"\r\n  LIST = (1,\r\n 2)\r\nEND_GROUP = G\r\nEND\r\n',
  'A_20240501_order.json': '{"order": {"id": 77}}',
  'A_20240501_look.png': PICTURES.png,
  'A_20240501_tmp.tif': 'never opened',
};
const NAMES = { pattern: '{site}_{day}_{asset}.*', parts: { site: '[A-Z]', day: '\\d{8}' } };
const SKIP = { match: 'tmp', skip: true };

async function itemOf(item, files = SCENE, more = {}) {
  const built = await buildWith(files, {
    item: { ...NAMES, ...item, assets: [SKIP, ...(item.assets ?? [])] },
    ...more,
  });
  return {
    ...built,
    ...(built.code < 2 && fs.existsSync(path.join(built.out, 'catalog.json')) && walkCatalog(built.out)),
  };
}

test('rules name, describe, order and skip assets, and their nodata decides the footprint', async () => {
  const { items, collections, stderr, again, out } = await itemOf({
    footprint_asset: 'red',
    assets: [
      { match: '*.tif', band: { scale: 0.5, unit: 'K' } },
      {
        match: 'R',
        key: 'red',
        title: 'Red',
        fields: { gsd: 10 },
        band: { common_name: 'red', center_wavelength: 0.66, nodata: 0 },
      },
      { match: 'red', title: 'Red of ${{ name.site }}', band: { offset: '${{ -$file("notes").G.GAIN }}' } },
      { match: 'S', band: { unit: null, nodata: null, classes: { 5: 'five' } } },
      {
        match: 'QA',
        key: 'flags',
        roles: 'cloud',
        bitfields: [{ offset: 1, name: 'cloud', classes: { 0: 'no', 1: 'yes' } }],
      },
      { match: 'look', key: 'thumbnail' },
      { match: '*.txt', skip: true },
      { match: 'R', where: { site: 'B' }, title: 'Not this one' },
    ],
  });
  expect(stderr).toBe('1 Item: 1 written.\n');
  const [{ id, bbox, assets, properties, stac_extensions: extensions }] = items;
  expect([id, bbox, properties.site]).toEqual(['A_20240501', [10.5, 50, 11, 51], undefined]);
  expect(Object.keys(assets).sort()).toEqual(['S', 'flags', 'meta', 'order', 'red', 'thumbnail']);
  expect(assets.red).toMatchObject({ title: 'Red of A', gsd: 10, roles: ['data'] });
  const band = { data_type: 'uint8', nodata: 0, unit: 'K' };
  expect(assets.red.bands).toEqual([
    {
      ...band,
      name: 'red',
      'raster:scale': 0.5,
      'raster:offset': -0.25,
      'eo:common_name': 'red',
      'eo:center_wavelength': 0.66,
    },
  ]);
  expect(assets.S.bands).toEqual([
    { name: 'S', data_type: 'uint8', 'raster:scale': 0.5, 'classification:classes': [{ value: 5, name: 'five' }] },
  ]);
  expect(assets.flags['classification:bitfields']).toEqual([
    {
      offset: 1,
      length: 1,
      name: 'cloud',
      classes: [
        { value: 0, name: 'no' },
        { value: 1, name: 'yes' },
      ],
    },
  ]);
  expect(extensions.map((url) => url.split('/')[3])).toEqual(['projection', 'raster', 'eo', 'classification']);
  expect(collections[0].item_assets.red.bands).toEqual(assets.red.bands);

  await again('--stac-version', '1.0.0');
  const [older] = walkCatalog(out).items;
  expect(older.assets.red['eo:bands']).toEqual([{ name: 'red', common_name: 'red', center_wavelength: 0.66 }]);
  expect(older.assets.red['raster:bands']).toEqual([{ ...band, scale: 0.5, offset: -0.25 }]);
  expect(older.assets.S['raster:bands'][0]['classification:classes']).toHaveLength(1);
});

test('a quality layer gives no footprint unless it is told to, with or without rules', async () => {
  const files = { 'A_20240501_QA_PIXEL.tif': degreeTile(), 'A_20240501_S.tif': degreeTile(10, 50, eastHalf) };
  for (const footprint of [{}, { merge: 'union' }]) {
    const { out } = await buildWith(files, { item: { pattern: 'A_{datetime}_{asset}.tif' }, footprint });
    expect(walkCatalog(out).items[0].bbox[0]).toBe(10.5);
  }
  expect((await itemOf({ footprint_asset: 'QA*' }, files)).items[0].bbox[0]).toBe(10);
});

test('another band stands in for a damaged one', async () => {
  const { items, code, stderr } = await itemOf(
    { footprint_asset: 'A' },
    { ...SCENE, 'A_20240501_A.tif': 'damaged', 'A_20240501_R.tif': SCENE['A_20240501_S.tif'] },
  );
  expect([code, items[0].bbox[0]]).toEqual([1, 10.5]);
  expect(stderr).toContain('A_20240501_A.tif: it is not a');
});

test('values are worked out from names, sidecars, a table and one another', async () => {
  const table = path.join(folderWith({ 't.csv': 'id,Crew size\nA-77,4\n' }), 't.csv');
  const { items, stderr } = await itemOf({
    id: '{site}-${{ $file("order").order.id }}',
    table: { uri: table, columns: {} },
    values: { meta: '$file("*.xml").m', height: '90 - $meta.Zenith' },
    computed: {
      start_datetime: 'name.day',
      end_datetime: '$add($add(name.day, 1, "months"), -1, "seconds")',
      'eo:cloud_cover': '$meta.Cloud',
      'view:sun_elevation': '$height',
      unit: '$meta.Cloud.`@unit`',
      'x:version': '$meta.Version',
      'x:clear': 'properties.`eo:cloud_cover` < 9 or $meta.Zenith > "100"',
      'x:site': '$lookup({ "A": { "name": "Aach" } }, name.site).name',
      'x:notes': '$file("notes").G.[NAME, $sum(LIST)]',
      'x:crew': '$column("crew size") * 2',
      'x:never': 'name.day = 1 ? "yes"',
      title: 'Site ${{ { "a": { "b": name.site }}.a.b }}',
    },
    links: [
      { rel: 'via', href: 'https://example.org/${{ id }}' },
      { rel: 'related', href: '${{ null }}' },
    ],
    extensions: ['https://example.org/x/v1.0.0/schema.json'],
  });
  expect(stderr).toBe('1 Item: 1 written.\n');
  expect(Object.fromEntries(Object.entries(items[0].properties).filter(([key]) => !key.startsWith('proj:')))).toEqual({
    datetime: null,
    start_datetime: '2024-05-01T00:00:00Z',
    end_datetime: '2024-05-31T23:59:59Z',
    'eo:cloud_cover': 12.5,
    'view:sun_elevation': 60,
    unit: '%',
    'x:version': '1.10',
    'x:clear': false,
    'x:site': 'Aach',
    'x:notes': ['a = b', 3],
    'x:crew': 8,
    title: 'Site A',
  });
  expect(items[0].links.at(-1)).toEqual({ rel: 'via', href: 'https://example.org/A-77' });
  expect(items[0].stac_extensions).toContain('https://example.org/x/v1.0.0/schema.json');
});

async function withLine(line) {
  const cwd = folderWith({
    'r.yaml': `id: r\ncollections:\n  - id: c\n    asset_storage: [{ uri: data }]\n    item:\n      pattern: '{site}_{datetime}.*'\n      ${line}\n`,
    'data/A_20240501.tif': degreeTile(),
    'data/A_20240501.xml': '<a><b>1</a>',
  });
  return stacsmith(['build', 'r.yaml', '-o', 'out'], { cwd });
}

test.each([
  ['computed: { a: "1 +" }', 2, 'a: unexpected end of expression'],
  ['id: "{tile}"', 2, 'the pattern has no part {tile}'],
  ['assets: [{ match: a, band: { common_name: rot } }]', 2, 'common_name: it is "rot"'],
  ['assets: [{ match: a, band: { scal: 1 } }]', 2, 'did you mean “scale”?'],
  ['assets: [{ match: a, classes: [{ value: 1, name: two words }] }]', 2, 'entry [0].name is "two words"'],
  ['computed: { a: name.site + 1 }', 1, 'must evaluate to a number'],
  ['computed: { "eo:cloud_cover": "150 + 0" }', 1, 'eo:cloud_cover: it is 150'],
  ['computed: { a: $file().b }', 1, 'A_20240501.xml is not well-formed XML'],
  ['computed: { a: "($f := function() { $f() }; $f())" }', 1, 'limit of 2 s'],
  ['computed: { a: "($f := function() { 1 + $f() }; $f())" }', 1, 'deeper than the limit of 300'],
  ['computed: { a: "[1..5000000]" }', 1, 'limit of 1,000,000'],
  ['computed: { a: \'$contains($pad("", 50, "a") & "!", /^(a+)+$/)\' }', 1, 'runs past the limit'],
  ['computed: { a: \'$eval("1")\' }', 1, 'runs no code from elsewhere'],
  ['computed: { a: name.missing }', 0, 'nothing was found for a'],
])('%s is reported with its line', async (line, code, cause) => {
  const result = await withLine(line);
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(cause) });
  expect(result.stderr).toContain('r.yaml, line 7: ');
  expect(result.stderr.includes('A_20240501.tif')).toBe(code < 2);
});

test('an incomplete delivery is named, and written or left out as the recipe says', async () => {
  const files = { ...SCENE, 'B_20240501_S.tif': degreeTile(20) };
  const assets = [
    { match: 'R', key: 'red', required: true },
    { match: ['S', '*.xml'], required: true },
  ];
  for (const [incomplete, code, count] of [
    [undefined, 1, 2],
    ['warning', 0, 2],
    ['skip', 1, 1],
  ]) {
    const built = await itemOf({ assets, incomplete }, files);
    expect([built.code, built.items.length]).toEqual([code, count]);
    expect(built.stderr).toMatch(/B_20240501_S.tif: its Item is incomplete: it lacks red, \*\.xml/);
  }
  expect((await itemOf({ assets: [...assets, { match: ['red', '*.xml'], required: false }] }, files)).code).toBe(0);
});

test.each([
  ['"POLYGON Z((1 2 0, 3 2 0, 3 4 0, 1 2 0))"', [1, 2, 3, 4]],
  [
    '{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[179, 0], [-179, 0], [-179, 1], [179, 1], [179, 0]]]}}',
    [179, 0, -179, 1],
  ],
  ['[170, -10, -170, 10]', [170, -10, -170, 10]],
  ['"-180, -60, 180, 60"', [-180, -60, 180, 60]],
  ['[[0, 80], [120, 80], [-120, 80]]', [-180, 80, 180, 90]],
])('the geometry %s stands in where no pixels are placed', async (shape, bbox) => {
  const files = {
    'A_20240501_meta.json': `{"shape": ${shape}}`,
    'B_20240501_meta.json': `{"shape": ${shape}}`,
    'B_20240501_raw.tif': fs.readFileSync(path.join(RASTERS, 'no-crs.tif')),
    'C_20240501_meta.json': `{"shape": ${shape}}`,
    'C_20240501_R.tif': degreeTile(),
  };
  const { items, code } = await itemOf({ geometry: '$file("meta").shape' }, files);
  expect([code, ...items.map((item) => item.bbox)]).toEqual([0, bbox, bbox, [10, 50, 11, 51]]);
  expect(items[1].assets.raw).toMatchObject({ type: 'image/tiff; application=geotiff', roles: ['data'] });
});

test('a table’s geometry can be in a map projection, and can outrank the pixels', async () => {
  wrongOnPurpose('the table’s geometry lies far from the pixels, to tell the two apart', /geometry|bbox/);
  const table = path.join(
    folderWith({
      't.csv': 'id,wkt,gsd\nA_20240501,"POLYGON((0 0,111319.49079 0,111319.49079 111325.14287,0 111325.14287))",3\n',
    }),
    't.csv',
  );
  const { items } = await itemOf({
    table: { uri: table },
    geometry: '$column("wkt")',
    geometry_crs: 'EPSG:3857',
    footprint_asset: [],
  });
  expect([items[0].bbox, items[0].properties.gsd, items[0].properties.wkt]).toEqual([[0, 0, 1, 1], 3, undefined]);
});

test('a file whose name lacks a part joins every Item that has the others', async () => {
  const files = {
    'T1_2020_a.tif': degreeTile(),
    'T1_2021_a.tif': degreeTile(),
    'T2_2021_a.tif': degreeTile(12),
    'z/T1_dem.tif': degreeTile(),
  };
  const { items } = await itemOf(
    {
      pattern: ['{tile}_{year}_{asset}.tif', '{tile}_{asset}.tif'],
      parts: { tile: 'T\\d', year: '\\d{4}' },
      group: ['tile', 'year'],
      computed: { datetime: 'name.year' },
    },
    files,
  );
  expect(items.map(({ id, assets }) => `${id} ${Object.keys(assets)}`)).toEqual([
    'T1_2020 a,dem',
    'T1_2021 a,dem',
    'T2_2021 a',
  ]);
});

test('edits of one Item and the Collection’s own fields survive a rebuild', async () => {
  wrongOnPurpose('the edited geometry lies far from the pixels, to tell the two apart', /geometry|bbox/);
  const geometry = {
    type: 'Polygon',
    coordinates: [
      [
        [1, 1],
        [2, 1],
        [2, 3],
        [1, 1],
      ],
    ],
  };
  const edits = {
    A_20240501: { geometry, properties: { gsd: null, 'view:azimuth': 3 }, assets: { QA: null, S: { title: 'Mine' } } },
    gone: {},
  };
  const more = {
    fields: { 'sci:doi': '10.1000/a', summaries: { gsd: [1] } },
    assets: { guide: { href: 'https://example.org/g.pdf' } },
    links: [{ rel: 'about', href: 'https://example.org' }],
  };
  const { items, collections, stderr, again, out } = await itemOf({ properties: { gsd: 5 }, edits }, SCENE, more);
  expect(items[0]).toMatchObject({ geometry, bbox: [1, 1, 2, 3], assets: { S: { title: 'Mine', roles: ['data'] } } });
  expect([items[0].properties.gsd, items[0].assets.QA]).toEqual([undefined, undefined]);
  expect(items[0].stac_extensions.join()).toContain('/view/v1.1.0/');
  expect(collections[0]).toMatchObject({
    ...more.fields,
    assets: more.assets,
    links: expect.arrayContaining(more.links),
    extent: { spatial: { bbox: [[1, 1, 2, 3]] } },
  });
  expect(collections[0].stac_extensions.join()).toContain('/scientific/');
  expect(stderr).toContain('gone: c has no Item with this id');
  const before = snapshot(out);
  await again();
  expect(snapshot(out)).toEqual(before);
  expect((await itemOf({ edits: { A_20240501: { properties: { gsd: -1 } } } })).stderr).toContain(
    'with the edit of A_20240501, its Item would not be valid: properties.gsd',
  );
});

test.each(['elsewhere', null])('an edit cannot make an Item’s collection %s', async (collection) => {
  const { code, stderr } = await itemOf({ edits: { A_20240501: { collection } } });
  expect(code).toBe(1);
  expect(stderr).toContain('collection must be “c”');
});

test('a prefix that an extension has is still a recipe’s own to use', async () => {
  const { code, out } = await buildWith(
    { 'a_20240501.tif': degreeTile() },
    { item: { properties: { 'grid:code': 'my cell', 'table:legs': 4 } } },
  );
  expect([code, walkCatalog(out).items[0].stac_extensions.join().includes('/grid/')]).toEqual([0, false]);
});
