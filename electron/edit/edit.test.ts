import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, folderWith, readJson, snapshot, walkCatalog } from '../../test/support/files.ts';
import { Reader } from '../documents/reader.ts';
import { openHoldings } from './holdings.ts';

const FILES = { 'a_20240101.tif': degreeTile(10, 50, (x) => Number(x < 16)), 'b_20240202.tif': degreeTile(12) };
const assetsExist = (out) =>
  walkCatalog(out).files.map((file) => fs.existsSync(path.resolve(file, '..', readJson(file).assets.data.href)));

test.each(['catalog.json', 'c/items.ndjson', 'c/items.parquet', 'features.json', 'c/a_20240101/a_20240101.json'])(
  '%s is edited and saved in its own form, and unknown fields survive',
  async (name) => {
    const { out } = await buildWith(FILES, {}, { flags: ['--format', 'tree,ndjson,geoparquet'] });
    folderWith(
      { 'features.json': JSON.stringify({ type: 'FeatureCollection', features: walkCatalog(out).items }) },
      out,
    );
    const open = () => openHoldings(new Reader({ uri: path.join(out, name) }), expect.unreachable);
    const firstItem = ({ nodes }) => nodes.find(({ kind }) => kind === 'Item').document;
    const holdings = await open();
    const edited = Object.assign(firstItem(holdings), { house: { style: [1, 2] } });
    edited.properties.title = 'Edited';
    await holdings.save();
    expect(firstItem(await open())).toEqual(edited);
  },
);

test('a save refuses to overwrite what someone else has changed', async () => {
  const [file] = walkCatalog((await buildWith(FILES)).out).files;
  const holdings = await openHoldings(new Reader({ uri: file }), expect.unreachable);
  holdings.nodes[0].document.id = 'mine';
  fs.writeFileSync(file, JSON.stringify({ ...readJson(file), id: 'theirs' }));
  await expect(holdings.save()).rejects.toThrow(/has changed since/);
  expect(readJson(file).id).toBe('theirs');
});

test('create-item and update-geometry go from the grid to the data', async () => {
  const cwd = folderWith(FILES);
  const { stdout } = await stacsmith(['create-item', 'a_20240101.tif', 'image', '-r', 'visual'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({
    bbox: [10, 50, 11, 51],
    assets: { image: { href: 'a_20240101.tif', roles: ['visual'] } },
  });
  folderWith({ 'item.json': stdout }, cwd);
  expect((await stacsmith(['update-geometry', 'item.json', '-a', 'image', '-p', '3'], { cwd })).code).toBe(0);
  expect(readJson(cwd, 'item.json').bbox).toEqual([10, 50, 10.5, 51]);
});

test('a move that fails half way loses no asset, and runs through once the obstacle is gone', async () => {
  const { out, folder } = await buildWith(FILES);
  const obstacle = path.join(out, 'c/b_20240202/data');
  fs.writeFileSync(obstacle, '');
  const move = () => stacsmith(['move-assets', path.join(out, 'catalog.json'), '-s', 'data']);
  expect((await move()).code).toBe(2);
  expect(assetsExist(out)).toEqual([true, true]);
  expect(fs.readdirSync(path.join(folder, 'data'))).toHaveLength(2);
  fs.rmSync(obstacle);
  expect((await move()).code).toBe(0);
  expect(assetsExist(out)).toEqual([true, true]);
  expect(fs.readdirSync(path.join(folder, 'data'))).toEqual([]);
});

test('an asset is never pointed at another file of the same name', async () => {
  const { out } = await buildWith(FILES);
  folderWith({ 'c/2024/b_20240202.tif': 'something else' }, out);
  const before = snapshot(out);
  const { code, stderr } = await stacsmith(['layout', path.join(out, 'catalog.json'), '${year}', '-a']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('a different file')]);
  expect(snapshot(out)).toEqual(before);
});

test('an extent across the antimeridian stays narrow', async () => {
  const { out } = await buildWith({ 'a_20240101.tif': degreeTile(178), 'b_20240101.tif': degreeTile(-179) });
  const { stdout } = await stacsmith(['update-extent', path.join(out, 'c/collection.json')]);
  expect(JSON.parse(stdout).extent.spatial.bbox).toEqual([[178, 50, -178, 51]]);
});
