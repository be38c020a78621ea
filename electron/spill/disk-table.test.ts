import fs from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../test/support/files.ts';
import { DiskTable } from './disk-table.ts';

test('a table keeps its entries as it moves to a file, and leaves nothing behind', () => {
  const folder = temporaryFolder();
  const table = new DiskTable(folder, 1024);
  const numbers = Array.from({ length: 5000 }, (_, i) => i);
  expect(numbers.every((i) => table.set(`key ${i}`, i))).toBe(true);
  expect(fs.readdirSync(folder)).toHaveLength(1);
  expect(numbers.map((i) => table.get(`key ${i}`))).toEqual(numbers);
  expect([table.set('key 7', 1), table.get('key 7'), table.get('other')]).toEqual([false, 1, undefined]);
  table.close();
  expect(fs.readdirSync(folder)).toEqual([]);
});
