import fs from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../test/support/files.ts';
import { DiskList } from './disk-list.ts';

test('values are found by place and in order, on disk and not yet', () => {
  const [folder, values] = [temporaryFolder(), Array.from({ length: 5000 }, (_, i) => [i, 'é'.repeat(i % 2000)])];
  const list = new DiskList(folder);
  const places = values.map((value) => list.add(value));
  expect(fs.readdirSync(folder)).toHaveLength(1);
  expect(places.map((place) => list.at(place))).toEqual(values);
  expect([...list.entries()]).toEqual(places.map((place, i) => [place, values[i]]));
  list.close();
  expect(fs.readdirSync(folder)).toEqual([]);
});
