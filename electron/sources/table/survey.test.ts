import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../../test/support/files.ts';
import { row, workbook } from '../../../test/support/workbook.ts';
import { proposeTable, surveyTable } from './survey.ts';

const SEEKERS = ['a', 'b', 'c'].map((id) => ({ id, names: [id, `${id}.tif`] }));
const fileOf = (contents, name = 't.csv') => path.join(folderWith({ [name]: contents }), name);

test('the column that matches most is proposed over one headed id, and no column is taken', async () => {
  const uri = fileOf('id\tName\tPrice\n1\tA.tif\t5\na\tb\t6\n');
  expect(await proposeTable({ uri, columns: {} }, SEEKERS)).toEqual({ uri, key: 'Name', columns: {} });
});

test('the sheet that matches most is proposed, with those chosen columns that it has', async () => {
  const uri = fileOf(
    workbook({
      Notes: row(1, 'Read me'),
      Clients: row(1, 'id', 'Name') + row(2, 'x', 'Acme'),
      Flights: row(1, 'GSD', 'Ortho') + row(2, '1', 'a') + row(3, '2', 'b'),
    }),
    't.xlsx',
  );
  expect(await proposeTable({ uri, key: 'id', columns: { gsd: 'gsd', Name: 'title' } }, SEEKERS)).toEqual({
    uri,
    sheet: 'Flights',
    key: 'Ortho',
    columns: { gsd: 'gsd' },
  });
  expect(await proposeTable({ uri, sheet: 'clients' }, SEEKERS)).toMatchObject({ sheet: 'Clients', key: 'id' });
});

test('a survey names the Items and the rows that are left over, by the spreadsheet’s row numbers', async () => {
  const { contents } = await surveyTable({ uri: fileOf('Title\n\nid,gsd,GSD\na,1,1\na,1,1\nz,2,2\n,3,3') }, SEEKERS);
  expect(contents.repeatedHeadings).toEqual(['GSD']);
  expect(contents.match).toEqual({
    key: 'id',
    matched: 1,
    itemsWithoutRow: { total: 2, first: ['b', 'c'] },
    rowsWithoutItem: {
      total: 2,
      first: [
        { number: 6, key: 'z' },
        { number: 7, key: '' },
      ],
    },
  });
});

test.each([
  [{ key: 'file' }, 'has no column “file”'],
  [{ columns: { price: 'price' } }, 'has no column “price”'],
  [{ key: 'site' }, 'has two rows for “x”'],
])('with %o, a survey has the fault that would stop a build, and still the columns', async (more, cause) => {
  const uri = fileOf('id,site\na,x\nb,x');
  expect(await surveyTable({ uri, ...more }, SEEKERS)).toMatchObject({
    error: { cause: `${uri} ${cause}`, setting: 'item.table' },
    contents: { bestKey: 'id', columns: [{ matches: 2 }, { matches: 0 }] },
  });
});

test.each([
  ['missing', undefined],
  ['empty', ''],
  ['a picture', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x8d, 0x8f, 0x90, 0x9d])],
  ['a broken archive', Buffer.from('PK\u0003\u0004 and no more')],
])('a file that is %s is a fault of the table that names it', async (_, contents) => {
  const uri = contents === undefined ? path.join(folderWith({}), 't.csv') : fileOf(contents);
  const { error } = await surveyTable({ uri }, SEEKERS);
  expect(error).toMatchObject({ cause: expect.stringContaining(uri), setting: 'item.table' });
});
