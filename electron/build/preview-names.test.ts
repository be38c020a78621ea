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
