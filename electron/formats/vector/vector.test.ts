import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folderWith } from '../../../test/support/files.ts';
import { createItem } from '../../workers/one-file.ts';

const collectionOf = (...geometries) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: geometries.map((geometry) => ({ type: 'Feature', properties: { depth: 1.5 }, geometry })),
  });
const points = (...coordinates) => ({ type: 'MultiPoint', coordinates });
const itemOf = (name, contents) => createItem(path.join(folderWith({ [name]: contents }), name));

test.each([
  ['apart', points([10, 50, 300], [12, 51, 200]), [10, 50, 12, 51]],
  ['near the origin', points([1e-7, -2e-8], [1, 1]), [0, 0, 1, 1]],
  ['on both sides of the antimeridian', points([178, -17], [-179, -19]), [178, -19, -179, -17]],
  ['in longitudes to 360', points([170, 0], [190, 5]), [170, 0, -170, 5]],
  [
    'on a line over the antimeridian',
    {
      type: 'LineString',
      coordinates: [
        [179, 1],
        [-179, 2],
      ],
    },
    [179, 1, -179, 2],
  ],
  ['around a pole', points([0, 80], [120, 82], [-120, 81]), [-180, 80, 180, 90]],
])('features %s are covered closely', async (_name, geometry, bbox) => {
  const item = await itemOf('a.geojson', collectionOf(geometry, null));
  expect(item.bbox).toEqual(bbox.map((side) => expect.closeTo(side, 1)));
  expect(item.properties).toMatchObject({
    'table:row_count': 2,
    'table:columns': [{ name: 'depth', type: 'double' }, { name: 'geometry' }],
  });
});

test.each([
  ['a.geojson', collectionOf(points([500_000, 4_000_000])), /CRS is in degrees.*500000/],
  ['a.geojson', collectionOf(), /no features/],
  ['a.geojson', collectionOf(points([1, 2])).slice(0, -20), /damaged or cut short/],
  ['a.zip', zipSync({ 'letter.txt': new Uint8Array(9) }), /holds no vectors/],
])('%s that cannot be an Item says why (%#)', async (name, contents, cause) => {
  await expect(itemOf(name, contents)).rejects.toThrow(cause);
});
