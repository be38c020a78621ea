import { expect, test } from 'vitest';
import { causeInApp, fixInApp } from './plain-words.ts';

test.each([
  ['it would take the id “a”, as /data/my scenes/b/a.tif does', 'It would take the id “a”, as a.tif does.'],
  ['C:\\Users\\me\\r.yaml, line 7: /x/y/a.xml is not well-formed XML', 'r.yaml, line 7: a.xml is not well-formed XML.'],
  ['the files /a/b.tif and /a/c/d.tif differ', 'The files b.tif and d.tif differ.'],
  ['none of its files has /a/b/0, so x is not set', 'none of its files has /a/b/0, so x is not set.'],
  ['the file s3://bucket/a/b.tif does not exist', 'The file s3://bucket/a/b.tif does not exist.'],
])('%s', (cause, shown) => expect(causeInApp({ cause })).toBe(shown));

test.each([
  [{ code: 'no-crs' }, 'Set the Source CRS, under Coordinates, such as EPSG:32632.'],
  [{ code: 'assumed-crs' }, 'Set the Source CRS, under Coordinates, for every file.'],
  [{ code: 'consent-needed' }, 'If you trust it, allow it in the app.'],
  [{ code: 'no-valid-pixels', setting: 'footprint.min_area' }, 'Other words.'],
  [{ code: 'damaged-file' }, 'Other words.'],
])('the fix of %o does not depend on the engine’s words', (details, shown) =>
  expect(fixInApp({ ...details, fix: 'Other words.' })).toBe(shown),
);

test.each([
  ['subdataset-chosen', 'Choose with --subdataset: red, nir.', 'Choose with the Subdataset setting: red, nir.'],
  [
    'unsupported-format',
    'Convert it with nccopy -d 4, or use --shape extent.',
    'Convert it with nccopy -d 4, or use the shape Extent.',
  ],
  [
    'invalid-georeference',
    'Give it with --crs and --force-crs (crs and force_crs in the recipe).',
    'Give it with the Source CRS, under Coordinates, for every file.',
  ],
  ['layers-merged', 'Set item.split to table for an Item of each.', 'Choose an Item for each table, under Items.'],
  ['queue-failed', 'Start one with stacsmith worker --queue URL.', 'Start one with the command line’s worker command.'],
])('%s keeps what its fix says, without the flag', (code, fix, shown) => expect(fixInApp({ code, fix })).toBe(shown));
