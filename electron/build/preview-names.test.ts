import { expect, test } from 'vitest';
import { degreeTile, folderWith } from '../../test/support/files.ts';
import { previewNames } from './preview-names.ts';

test('a pattern that gives one end of a range previews as the error that a build would give', async () => {
  const source = { uri: folderWith({ 'a_20240501.tif': degreeTile() }) };
  const preview = async (item) =>
    (await previewNames(source, { pattern: 'a_{end_datetime}.*', ...item }, new AbortController().signal)).items[0];
  expect((await preview({})).error.cause).toContain('start_datetime');
  expect((await preview({ properties: { start_datetime: '2024-01-01T00:00:00Z' } })).properties).toEqual({
    end_datetime: '2024-05-01T23:59:59Z',
  });
});

test('a Collection that takes the rest previews its own files, however many of a sibling’s come first', async () => {
  const theirs = Array.from({ length: 450 }, (_, i) => [`a_${i}.tif`, '']);
  const source = { uri: folderWith({ ...Object.fromEntries(theirs), 'overview.tif': '' }) };
  const siblings = [{ id: 'a', asset_storage: [source], item: { pattern: 'a_{id}.*', takes: 'matching' } }];
  const { items, samples } = await previewNames(source, { takes: 'rest' }, new AbortController().signal, siblings);
  expect(items.map(({ id }) => id)).toEqual(['overview']);
  expect(samples).toHaveLength(1);
});
