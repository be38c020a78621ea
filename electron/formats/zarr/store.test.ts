import { expect, test } from 'vitest';
import { buildWith } from '../../../test/support/cli.ts';
import { zarrCube } from '../../../test/support/cubes.ts';
import { walkCatalog } from '../../../test/support/files.ts';

/** 20 × 20 doubles with NaN in the eastern half, as Python compresses them. */
const CHUNKS = {
  bz2: 'QlpoOTFBWSZTWYAAbe4AAARIgNAAAACAAMBAIABQYAFKjTTCYSnCU4ToEXhFoi0Ivi7kinChIQAA29w=',
  lzma: '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4Ax/ACNdAABpumEGWFQPzBsEdl5p6Yjgsnee3wBEdAwmWd5denQYHyfwAACKqDaty33mvAABP4AZAAAAIsmOqrHEZ/sCAAAAAARZWg==',
};
const RECIPE = { item: { include: ['cubes'] }, footprint: { max_error: '0.01px' } };
const near = (box) => box.map((side) => expect.closeTo(side, 2));

/** A store of one step, with these fields changed in its documents and these chunks in place of its own. */
function store(name, changes) {
  const files = zarrCube(`${name}.zarr`, { v: (_, x) => x }, [0]);
  for (const [key, change] of Object.entries(changes)) {
    const file = `${name}.zarr/${key}`;
    if (change === null) delete files[file];
    else if (typeof change === 'string' || Buffer.isBuffer(change)) files[file] = change;
    else files[file] = JSON.stringify({ ...JSON.parse(files[file] ?? '{}'), ...change });
  }
  return files;
}

test('sound stores are read, or refused for what they use', async () => {
  const compressed = (id) => ({
    'v/.zarray': { compressor: { id } },
    'v/0.0.0': Buffer.from(CHUNKS[id] ?? '', 'base64'),
  });
  const { out, stderr } = await buildWith(
    {
      ...store('bz2', compressed('bz2')),
      ...store('lzma', compressed('lzma')),
      ...store('zfpy', compressed('zfpy')),
      ...store('complex', { 'v/.zarray': { dtype: '<c8' } }),
      ...store('unwritten', { 'time/.zarray': { dtype: '<i8', fill_value: null }, 'time/0': null }),
      ...store('numpy', {
        'time/.zarray': { dtype: '<M8[D]', fill_value: 'NaT' },
        'time/.zattrs': '{"_ARRAY_DIMENSIONS":["time"]}',
        'time/0': Buffer.from(BigInt64Array.of(19_723n).buffer),
      }),
    },
    RECIPE,
  );
  const items = Object.fromEntries(
    walkCatalog(out).items.map(({ id, bbox, properties }) => [id, [bbox, properties.datetime]]),
  );
  const [west, whole] = [11, 12].map((east) => [near([10, 50, east, 52]), '2024-01-01T00:00:00Z']);
  expect(items).toEqual({ bz2: west, lzma: west, unwritten: whole, numpy: whole });
  expect(stderr).toMatch(/zfpy\.zarr: it uses the codec zfpy/);
  expect(stderr).toMatch(/complex\.zarr: it uses the data type <c8/);
  expect(stderr).not.toMatch(/damaged|Deprecat/);
});

test('GeoZarr’s attributes place an array, from its group or its level', async () => {
  const placed = (name, attributes) =>
    Object.entries(store(name, { '.zattrs': { 'proj:code': 'EPSG:4326', ...attributes } })).filter(
      ([key]) => !/\/(lon|lat)\//.test(key),
    );
  const transform = { 'spatial:dimensions': ['lat', 'lon'], 'spatial:transform': [1, 0, 10, 0, -1, 50] };
  const { out, stderr } = await buildWith(
    Object.fromEntries([
      ...placed('group', transform),
      ...placed('node', { ...transform, 'spatial:registration': 'node' }),
      ...placed('level', { multiscales: { layout: [{ asset: 'v', ...transform }] } }),
      ...placed('box', { 'spatial:bbox': [10, 30, 30, 50] }),
      ...placed('misfit', { ...transform, 'spatial:shape': [40, 40] }),
    ]),
    RECIPE,
  );
  const transforms = walkCatalog(out).items.map(({ id, properties }) => [id, properties['proj:transform']]);
  const stated = transform['spatial:transform'];
  expect(Object.fromEntries(transforms)).toEqual({
    group: stated,
    level: stated,
    box: stated,
    node: [1, 0, 9.5, 0, -1, 50.5],
  });
  expect(stderr).toMatch(/misfit\.zarr: its spatial:shape is 40 × 40, but v has 20 × 20 cells/);
});
