import path from 'node:path';
import { expect, test } from 'vitest';
import { stacsmith } from '../../../test/support/cli.ts';
import { folderWith, snapshot } from '../../../test/support/files.ts';
import { previewChunks } from './preview.ts';

const NAMES = ['a/1.tif', 'a/1.tif.aux.xml', 'a/notes.txt', 'b/roads.gpkg', 'b/cloud.laz', 'b/2.tif', 'top.tif'];
const root = folderWith({
  ...Object.fromEntries(NAMES.map((name) => [name, 'x'])),
  'b/cube.zarr/.zgroup': '{"zarr_format":2}',
  'b/cube.zarr/t/0': 'x',
});

// A Zarr store is one line, so there are eight in all.
test.each([
  ['every kind of file', [{ uri: root, chunks: { options: { chunk_length: 3 } } }], [3, 3, 2]],
  ['splits', [{ uri: root, chunks: { splits: [{ depth: 1 }] } }], [1, 3, 4]],
  ['a filter and a limit', [{ uri: root, chunks: { options: { matches: 'tif', limit: 3 } } }], [3]],
  ['folders', [{ uri: root, chunks: { options: { list_folders: true, max_depth: 1 } } }], undefined],
  ['sources that overlap', [{ uri: path.join(root, 'a') }, { uri: root }], [3, 5]],
])('the preview of %s is what is written', async (_, sources, lengths) => {
  const cwd = folderWith({ 'r.json': JSON.stringify({ id: 'r', collections: [{ id: 'c', asset_storage: sources }] }) });
  await stacsmith(['chunks', 'r.json', '-o', 'out'], { cwd });
  const written = Object.values(snapshot(path.join(cwd, 'out'))).map((text) => text.split('\n').length);
  const preview = await previewChunks(sources);
  expect(preview.first.map(({ files }) => files).sort()).toEqual(written.sort());
  expect(preview).toMatchObject({ chunks: written.length, files: written.reduce((sum, each) => sum + each) });
  if (lengths) expect(written).toEqual(lengths.toSorted());
});
