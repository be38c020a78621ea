import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { parseCrs } from '../../shared/crs/parse.ts';
import { startS3 } from '../../test/support/emulators.ts';
import { degreeTile, folderWith } from '../../test/support/files.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { readText } from '../storage/common/storage.ts';
import { createItem } from '../workers/one-file.ts';
import { FORMATS } from './registry.ts';

/** A folder of points with no pixels, as a new format would be written. */
const survey = {
  extensions: /\.survey$/,
  open: async () => undefined,
  folders: {
    identify: (storage, folder) => storage.stat(`${folder}survey.json`),
    async open({ storage, file }) {
      const ring = JSON.parse(await readText(storage, await storage.stat(`${file.path}/survey.json`)));
      const grid = {
        width: 100,
        height: 100,
        transform: [0.01, 0, 5, 0, 0.01, 40],
        isNominal: true,
        crs: parseCrs('EPSG:4326'),
      };
      return {
        mediaType: 'application/x-survey',
        bands: [],
        tags: {},
        notes: [],
        outline: async () => ({ grid, rings: [ring], convex: true }),
        contents: async () => ({
          fields: { 'pc:count': 3 },
          times: { datetime: '1999-01-01T00:00:00Z', properties: { mission: 'm' } },
        }),
      };
    },
  },
};
FORMATS.unshift(survey);
afterAll(() => FORMATS.shift());

const FILES = {
  'x/a/survey.json': '[[0,0],[100,0],[0,100]]',
  'x/a/inner/b.tif': degreeTile(),
  'x/c.tif': degreeTile(),
};

async function idsIn(source) {
  const ids = [];
  for await (const { id } of jobsOfCollection({ asset_storage: [source] }, { onProblem: expect.unreachable }))
    ids.push(id);
  return ids;
}

test('a folder that a format claims is one dataset, on a disk, in splits and in a bucket', async () => {
  const [uri, bucket] = [folderWith(FILES), await startS3()];
  for (const [name, contents] of Object.entries(FILES)) await bucket.put(name, contents);
  const found = [
    await idsIn({ uri }),
    await idsIn({ uri, chunks: { splits: [{ depth: 2 }] } }),
    await idsIn(bucket.store),
  ];
  await bucket.stop();
  expect(found).toEqual(Array(3).fill(['x_a', 'x_c']));
});

test('a dataset with no pixels gives its Item a footprint, times and fields', async () => {
  expect(await createItem(path.join(folderWith(FILES), 'x', 'a'))).toMatchObject({
    bbox: [5, 40, 6, 41],
    properties: { datetime: '1999-01-01T00:00:00Z', mission: 'm', 'pc:count': 3 },
    assets: { data: { type: 'application/x-survey' } },
  });
});
