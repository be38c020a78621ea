import { expect, test } from 'vitest';
import { inPlainWords } from './plain-words.ts';

test.each([
  ['it would take the id “a”, as /data/my scenes/b/a.tif does', 'it would take the id “a”, as a.tif does'],
  ['C:\\Users\\me\\r.yaml, line 7: /x/y/a.xml is not well-formed XML', 'r.yaml, line 7: a.xml is not well-formed XML'],
  ['/a/b.tif and /a/c/d.tif differ', 'b.tif and d.tif differ'],
  ['none of its files has /a/b/0, so x is not set', 'none of its files has /a/b/0, so x is not set'],
  ['s3://bucket/a/b.tif does not exist', 's3://bucket/a/b.tif does not exist'],
  [
    'Supply one with --crs (crs in the recipe), such as EPSG:32632.',
    'Set the Source CRS, under Coordinates, such as EPSG:32632.',
  ],
  ['Supply another with --crs and --force-crs.', 'Set the Source CRS, under Coordinates, for every file.'],
  [
    'If you trust it, allow it in the app, or add --allow-modules to the command and to each worker.',
    'If you trust it, allow it in the app.',
  ],
  ['Start one with stacsmith worker --queue URL.', 'Start one from the command line.'],
])('%s', (given, plain) => expect(inPlainWords(given)).toBe(plain));
