import path from 'node:path';
import { expect, test } from 'vitest';
import { degreeTile, folderWith } from '../../test/support/files.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { followItems } from './follow-items.ts';

const NAMES = ['a_1_dsm', 'a_1_rgb', 'a_2_dsm', 'a_2_rgb', 'b_1_dsm', 'b_1_rgb'];
const GROUPED = {
  pattern: '{site}_{run}_{asset}.*',
  parts: { site: '\\w', run: '\\d' },
  group: ['site', 'run'],
  id: '{site}{run}',
};
const titled = (title) => ({ properties: { title } });

function source(table = '') {
  const uri = folderWith({ ...Object.fromEntries(NAMES.map((name) => [`${name}.tif`, degreeTile()])), 't.csv': table });
  const of = (item, rest) => ({ collection: { id: 'c', asset_storage: [{ uri }], item, ...rest }, siblings: [] });
  return { of, table: { uri: path.join(uri, 't.csv') } };
}
const followed = (before, after) => followItems(before, after, new AbortController().signal);

test('an edit goes to each file of an Item that is parted, its assets with their files, and comes back whole', async () => {
  const { of } = source();
  const edits = { a1: { id: 'first', ...titled('Flood'), assets: { rgb: { title: 'Photo' } } } };
  const parted = await followed(of({ ...GROUPED, edits }, { overrides: { b1: { precision: 3 } } }), of({}));
  expect(parted.edits).toEqual({
    a_1_dsm: { id: 'first', ...titled('Flood') },
    a_1_rgb: { ...titled('Flood'), assets: { data: { title: 'Photo' } } },
  });
  expect(parted.overrides).toEqual({ b_1_dsm: { precision: 3 }, b_1_rgb: { precision: 3 } });
  expect((await followed(of({ edits: parted.edits }), of(GROUPED))).edits).toEqual(edits);
});

test('edits that contradict each other or name no Item are kept, and none lands on another Item', async () => {
  const { of } = source();
  const edits = { a_1_dsm: titled('One'), a_1_rgb: titled('Two'), gone: titled('Old') };
  expect((await followed(of({ edits }), of(GROUPED))).edits).toEqual({
    a1: titled('One'),
    a_1_rgb: titled('Two'),
    gone: titled('Old'),
  });
  const onlyB = { ...GROUPED, takes: 'matching', parts: { site: 'b', run: '\\d' }, id: 'a{run}' };
  expect((await followed(of({ ...GROUPED, edits: { a1: titled('Of a') } }), of(onlyB))).edits).toEqual({
    'a1 (1)': titled('Of a'),
  });
});

test('a table that is keyed by id keeps its rows, and one that is keyed by file is left alone', async () => {
  const { of, table } = source('id,crew\na1,Ann\nb1,Bob\n');
  const next = { pattern: '{id}_{asset}.*' };
  const kept = await followed(of({ ...GROUPED, table }), of({ ...next, table }));
  const crews = [];
  for await (const job of jobsOfCollection(of({ ...next, table: kept.table }).collection, {
    onProblem: () => undefined,
  }))
    crews.push([job.id, job.cells?.crew]);
  expect(crews).toEqual([
    ['a_1', 'Ann'],
    ['a_2', undefined],
    ['b_1', 'Bob'],
  ]);

  const byFile = source('file,crew\na_1_dsm.tif,Ann\n');
  const same = await followed(
    byFile.of({ ...GROUPED, table: byFile.table }),
    byFile.of({ ...next, table: byFile.table }),
  );
  expect(same.table).toEqual(byFile.table);
});

test('edits stay with their ids when the source is a copy, or the earlier one is gone', async () => {
  const [first, copy] = [source(), source()];
  const item = { ...GROUPED, edits: { a1: titled('Flood') } };
  const gone = first.of(item, { asset_storage: [{ uri: path.join(first.table.uri, '..', 'gone') }] });
  for (const before of [first.of(item), gone])
    expect((await followed(before, copy.of(item))).edits).toEqual(item.edits);
});
