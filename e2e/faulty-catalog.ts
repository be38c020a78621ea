import path from 'node:path';
import { degreeTile, folderWith, readJson } from '../test/support/files.ts';
import { collection, item } from '../test/support/stac-servers.ts';

export const TILE = degreeTile(10, 50);

/** An Item of the degree east of `west` and north of 50°. Its files all cover the degree east of 10°. */
function scene(id, parent, west, assets) {
  const ring = [0, 1, 1, 0, 0].map((east, at) => [west + east, [50, 50, 51, 51, 50][at]]);
  return {
    ...item(id),
    collection: parent,
    bbox: [west, 50, west + 1, 51],
    geometry: { type: 'Polygon', coordinates: [ring] },
    links: [{ rel: 'collection', href: './collection.json' }],
    assets,
  };
}

/**
 * A provider's catalog with eight findings, all in the Collection `north`. Both Collections have an Item `scene`. With
 * `missing`, `south` links Items of those names that are not there.
 */
export function faultyCatalog(missing = []) {
  const asset = (fields) => ({ href: '../tile.tif', ...fields });
  const linksTo = (rel, names) => names.map((name) => ({ rel, href: `./${name}.json` }));
  const parent = (id, items) =>
    collection(id, {
      extent: { spatial: { bbox: [[0, 40, 20, 60]] }, temporal: { interval: [['2024-01-01T00:00:00Z', null]] } },
      links: linksTo('item', items),
    });
  const documents = {
    catalog: {
      type: 'Catalog',
      stac_version: '1.1.0',
      id: 'provider',
      description: 'Scenes',
      links: linksTo('child', ['south/collection', 'north/collection']),
    },
    'south/collection': parent('south', ['scene', ...missing]),
    'south/scene': scene('scene', 'south', 10, { data: asset() }),
    'north/collection': parent('north', ['scene', 'sized']),
    'north/scene': scene('scene', 'north', 16, { data: asset() }),
    'north/sized': scene('sized', 'north', 10, {
      red: asset({ 'file:size': 1, 'proj:shape': [1, 1] }),
      green: asset({ 'file:size': 1, bands: [{ data_type: 'float64' }, { data_type: 'float64' }] }),
      notes: { href: '../gone.txt', roles: ['metadata'] },
    }),
  };
  const folder = folderWith({
    'tile.tif': TILE,
    ...Object.fromEntries(Object.entries(documents).map(([name, each]) => [`${name}.json`, JSON.stringify(each)])),
  });
  return { folder, root: path.join(folder, 'catalog.json'), read: (name) => readJson(folder, `${name}.json`) };
}
