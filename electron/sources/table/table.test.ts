import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith } from '../../../test/support/cli.ts';
import { degreeTile, FAULTS, folderWith, walkCatalog } from '../../../test/support/files.ts';
import { row, workbook } from '../../../test/support/workbook.ts';
import { readTable } from './table.ts';

async function rowOf(contents, name = 't.csv', more = {}) {
  const faults = [];
  const rowFor = await readTable({ uri: path.join(folderWith({ [name]: contents }), name), ...more });
  return { fields: rowFor(['a'], (_, { cause }) => faults.push(cause.replace(/^.*?, /, ''))), faults };
}

test('cells that mean blank are left out, and any other that does not fit names its row and column', async () => {
  const table = fs.readFileSync(path.join(FAULTS, 'cells.csv'), 'utf8');
  const rasters = Object.fromEntries(table.match(/^\w_\d+/gm).map((id) => [`${id}.tif`, degreeTile()]));
  const { code, stderr, out } = await buildWith(
    { ...rasters, 't.csv': table },
    { item: { table: { uri: 'data/t.csv' } } },
  );
  expect(walkCatalog(out).items.map(({ properties }) => [properties['eo:cloud_cover'], properties.gsd])).toEqual(
    [12.5, undefined, undefined, 12.5, undefined, undefined].map((cover) => [cover, 0.3]),
  );
  expect([code, stderr.match(/row \d.*?cover”/g)]).toEqual([
    1,
    ['row 4 (c_20240103)', 'row 6 (e_20240105)', 'row 7 (f_20240106)'].map((row) => `${row}, column “eo:cloud_cover”`),
  ]);
});

test.each(['#N/A', 'NULL', '-', 'n/a', 'N/A', '—', ' '])('“%s” is blank in any column', async (cell) => {
  expect(await rowOf(`id,gsd,title,datetime,mine\na,${Array(4).fill(cell)}`)).toEqual({ fields: {}, faults: [] });
});

test.each([
  ['eo:cloud_cover', 'NaN'],
  ['eo:cloud_cover', '0x10'],
  ['view:sun_elevation', '91'],
  ['sat:relative_orbit', '1.5'],
  ['sat:orbit_state', 'up'],
  ['gsd', '0'],
  ['created', 'soon'],
  ['mine', '#REF!'],
])('%s cannot be %s', async (column, cell) => {
  expect(await rowOf(`A title\n\nid,${column},mission\n\na,${cell},NA`)).toEqual({
    fields: { mission: 'NA' },
    faults: [expect.stringContaining(`row 5 (a), column “${column}”`)],
  });
});

test('a field’s own type wins over how its cell looks, and a bad date fails its Item', async () => {
  const { out, stderr } = await buildWith(
    {
      'a.tif': degreeTile(),
      'b.tif': degreeTile(),
      't.csv': 'id,datetime,processing:level,sat:relative_orbit,eo:clouds\na,２０２４-05-01,2,007,1\nb,soon,2,7,1',
    },
    { item: { table: { uri: 'data/t.csv' } } },
  );
  expect(walkCatalog(out).items).toMatchObject([
    { properties: { datetime: '2024-05-01T00:00:00Z', 'processing:level': '2', 'sat:relative_orbit': 7 } },
  ]);
  expect(stderr).toMatch(/warning: .*eo:clouds is not a field[^]*row 3 \(b\), column “datetime”/);
});

test('a workbook with a title, empty rows, dates and a failed formula', async () => {
  const bytes = workbook({
    Notes: row(1, 'Read me'),
    // Day 45413 is 1 May 2024.
    Scenes:
      row(2, 'Our scenes') +
      row(4, 'id', 'datetime', 'created', 'gsd', 'eo:cloud_cover') +
      row(
        7,
        'a',
        's="1"><v>45413.437743055554</v>',
        's="1"><v>45413</v>',
        't="n"><v>0.30000000000000004</v>',
        't="e"><v>#DIV/0!</v>',
      ),
    Other: row(1, 'id', 'gsd') + row(2, 'a', '5'),
  });
  expect(await rowOf(bytes, 't.xlsx')).toEqual({
    fields: { datetime: '2024-05-01T10:30:21Z', created: '2024-05-01', gsd: '0.3' },
    faults: [expect.stringContaining('row 7 (a), column “eo:cloud_cover”: “#DIV/0!”')],
  });
  expect((await rowOf(bytes, 't.xlsx', { sheet: 'other' })).fields).toEqual({ gsd: '5' });
  await expect(rowOf(bytes.subarray(0, 200), 't.xlsx')).rejects.toThrow(/t.xlsx is not a workbook that can be read/);
});

test('the jobs that a failed build keeps for a retry hold no cell that the recipe does not use', async () => {
  const { out } = await buildWith(
    {
      'a_20240101.tif': degreeTile(),
      'b.tif': 'damaged',
      't.csv': 'id,cm,client\na_20240101,50,Confidential\nb,70,Confidential',
    },
    { item: { table: { uri: 'data/t.csv', columns: {} }, computed: { gsd: '$column("CM") / 100' } } },
  );
  expect(walkCatalog(out).items[0].properties.gsd).toBe(0.5);
  const files = fs.readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const holding = (text) =>
    files.filter((each) => fs.readFileSync(path.join(each.parentPath, each.name)).includes(text));
  expect([holding('"cm"').length > 0, holding('Confidential')]).toEqual([true, []]);
});

test('a row is still found by a raster that is left out, and such a raster alone makes no Item', async () => {
  const files = ['a_20240101_dsm', 'a_20240101_ortho', 'b_20240202_dsm', 'b_20240202_ortho', 'c_20240303_dsm'];
  const { stderr, out } = await buildWith(
    {
      ...Object.fromEntries(files.map((name) => [`${name}.tif`, degreeTile()])),
      't.csv': 'file,site\na_20240101_dsm.tif,Farm\nb_20240202_dsm,Quarry\n',
    },
    {
      item: {
        pattern: '{id}_{datetime}_{asset}.tif',
        assets: [{ keys: 'dsm', skip: true }],
        table: { uri: 'data/t.csv' },
      },
    },
  );
  expect(stderr).not.toContain('warning');
  expect(walkCatalog(out).items.map(({ properties, assets }) => [properties.site, Object.keys(assets)])).toEqual([
    ['Farm', ['ortho']],
    ['Quarry', ['ortho']],
  ]);
});

test('an expression that reads a column which is gone names that column', async () => {
  const { stderr } = await buildWith(
    { 'a_20240101.tif': degreeTile(), 't.csv': 'file,Resolution\na_20240101.tif,30\n' },
    { item: { table: { uri: 'data/t.csv', columns: {} }, computed: { gsd: '$column("Res") / 100' } } },
  );
  expect(stderr).toContain('Check that the table has the column “Res”');
});
