import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { buildWith, jsonLines, stacsmith } from '../test/support/cli.ts';
import { degreeTile, snapshot, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { CORPUS, python } from './support.ts';

const made = temporaryFolder();
let edge;
beforeAll(async () => (edge = await python('make_awkward.py', null, made)));

const NAMES = ['a b', 'a%20b', '100%', 'a#b', 'a+b', 'a;b?', 'Zürich 東京', 'x #y/z'];

test.each([[[]], [['--copy-assets']], [['-t', 'absolute_published']]])(
  'pystac and rasterio open every asset, also of a copy (%j)',
  async (flags) => {
    const { out, folder } = await buildWith(
      Object.fromEntries(NAMES.map((name, i) => [`${name}_20240101.tif`, degreeTile(i)])),
      {},
      { flags },
    );
    await stacsmith(['copy', 'out/catalog.json', 'linked'], { cwd: folder });
    await stacsmith(['copy', 'out/catalog.json', 'whole', '-a'], { cwd: folder });
    for (const each of [out, path.join(folder, 'linked'), path.join(folder, 'whole')])
      expect(await python('open_assets.py', null, path.join(each, 'catalog.json'))).toEqual(NAMES.map((_, i) => i));
  },
);

test.each(['1900', '1904'])('a workbook from openpyxl, with dates from %s, describes its Items', async (epoch) => {
  const table = { uri: path.join(made, `${epoch}.xlsx`) };
  const { out, stderr } = await buildWith({ 'a.tif': degreeTile(), 'b.tif': degreeTile() }, { item: { table } });
  expect(stderr).toBe('2 Items: 2 written.\n');
  expect(
    walkCatalog(out).items.map(({ properties }) => [
      properties.datetime,
      properties['eo:cloud_cover'],
      properties.title,
    ]),
  ).toEqual([
    ['2024-05-01T10:30:21Z', 12.5, 'Été'],
    ['2024-02-29T00:00:00Z', undefined, '7'],
  ]);
});

test.each(['tag.tif', 'rpb.tif', 'txt.tif', 'aux.img'])('the raw scene %s lies where GDAL puts it', async (name) => {
  const alone = temporaryFolder();
  // GDAL repeats a sidecar's RPCs in an .aux.xml file, which would answer for it.
  for (const file of fs
    .readdirSync(made)
    .filter((each) => each.startsWith(name.slice(0, 3)) && !each.endsWith('tif.aux.xml')))
    fs.copyFileSync(path.join(made, file), path.join(alone, file));
  const { stdout, stderr } = await stacsmith(['footprint', path.join(alone, name), '-d', 24, '-p', 9]);
  const [ring] = jsonLines(stdout)[0]?.geometry.coordinates ?? [stderr];
  // Each of GDAL's points is one of the 24 on each side. A millionth of a degree is 0.1 m.
  expect(
    Math.max(...edge.map(([lon, lat]) => Math.min(...ring.map(([x, y]) => Math.hypot(x - lon, y - lat))))),
  ).toBeLessThan(1e-6);
});

test('the public rasters, built twice and then with their folder emptied, leave the same catalog', async () => {
  const cwd = temporaryFolder();
  fs.cpSync(path.join(CORPUS, 'rasters', 'public'), path.join(cwd, 'data'), { recursive: true });
  const build = () =>
    stacsmith(['build', 'data', '-o', 'out', '--copy-assets', '--format', 'tree,ndjson,geoparquet'], { cwd });
  await build();
  const first = snapshot(path.join(cwd, 'out'));
  expect(walkCatalog(path.join(cwd, 'out')).items.length).toBeGreaterThan(5);
  await build();
  expect(snapshot(path.join(cwd, 'out'))).toEqual(first);
  fs.rmSync(path.join(cwd, 'data'), { recursive: true });
  fs.mkdirSync(path.join(cwd, 'data'));
  expect((await build()).code).toBe(2);
  expect(snapshot(path.join(cwd, 'out'))).toEqual(first);
});
