import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildWith, stacsmith } from './support/cli.ts';
import { degreeTile, folderWith, snapshot, temporaryFolder } from './support/files.ts';
import { startWebStore } from './support/web-store.ts';

const itemOf = (id, hrefs) => ({
  type: 'Feature',
  stac_version: '1.1.0',
  id,
  geometry: null,
  properties: { datetime: '2024-01-01T00:00:00Z' },
  links: [],
  assets: Object.fromEntries(hrefs.map((href, i) => [i, { href, roles: ['data'] }])),
});
const catalogOf = (item) => ({
  'catalog.json': Buffer.from(
    JSON.stringify({
      type: 'Catalog',
      stac_version: '1.1.0',
      id: 'c',
      description: 'd',
      links: [{ rel: 'item', href: 'i.json' }],
    }),
  ),
  'i.json': Buffer.from(JSON.stringify(item)),
});

async function serving(files) {
  const store = await startWebStore(files);
  onTestFinished(store.stop);
  return store;
}

test('no id, href or template value writes outside the output', async () => {
  const store = await serving({
    ...catalogOf(itemOf('../../x', ['..%2F..%2F..%2Fy.txt'])),
    '../../../y.txt': Buffer.from('y'),
  });
  const cwd = temporaryFolder();
  await stacsmith(['copy', `${store.url}/catalog.json`, 'a/b/out', '-a'], { cwd });
  expect(Object.keys(snapshot(cwd)).filter((name) => !name.startsWith('a/b/out'))).toEqual([]);
  expect(Object.keys(snapshot(path.join(cwd, 'a/b/out'))).length).toBeGreaterThan(1);
  const { folder, out } = await buildWith(
    { 'a_20240101.tif': degreeTile() },
    { item: { properties: { place: '../../..' } } },
    { flags: ['--layout', '${place}/..'] },
  );
  expect(fs.readdirSync(folder)).toEqual(['data', 'out', 'recipe.json']);
  expect(Object.keys(snapshot(out))).toHaveLength(3);
});

test.each([(file) => file, (file) => `file://${file}`, (file) => `${'../'.repeat(9)}${file}`])(
  'a remote catalog reaches no local file, at once or from its copy',
  async (hrefOf) => {
    const file = path.join(folderWith({ 'private.txt': 'private words' }), 'private.txt');
    const [store, cwd] = [await serving(catalogOf(itemOf('i', [hrefOf(file)]))), temporaryFolder()];
    expect((await stacsmith(['copy', `${store.url}/catalog.json`, 'one', '-a'], { cwd })).code).not.toBe(0);
    await stacsmith(['copy', `${store.url}/catalog.json`, 'two'], { cwd });
    await stacsmith(['move-assets', 'two/catalog.json', '-c'], { cwd });
    expect(Object.values(snapshot(cwd))).not.toContain('private words');
  },
);

test('a remote VRT cannot have GDAL read a local raster', async () => {
  const local = path.join(folderWith({ 'a.tif': degreeTile() }), 'a.tif');
  const vrt = `<VRTDataset rasterXSize="32" rasterYSize="32"><VRTRasterBand dataType="Byte" band="1"><SimpleSource><SourceFilename>${local}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`;
  const [store, cwd] = [await serving({ 'a.tif': Buffer.from(vrt) }), temporaryFolder()];
  expect(await stacsmith(['cogify', `${store.url}/a.tif`, 'out.tif'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('can name local files'),
  });
  expect(fs.readdirSync(cwd)).toEqual([]);
});

test('a token stays with its host, and an href cannot ask for a secret', async () => {
  const other = await serving({ 'a.txt': Buffer.from('a'), 'b.txt': Buffer.from('b') });
  const store = await serving(catalogOf(itemOf('i', [`${other.url}/a.txt`, `${other.url}/b.txt?\${{secrets.HUSH}}`])));
  expect(
    (
      await stacsmith(['copy', `${store.url}/catalog.json?sig=token`, temporaryFolder(), '-a'], {
        env: { HUSH: 'whisper' },
      })
    ).code,
  ).toBe(0);
  expect(store.requests.every(({ url }) => url.endsWith('sig=token'))).toBe(true);
  expect(JSON.stringify(other.requests)).not.toMatch(/token|whisper/);
});

test('a payload gives GDAL no option of its own', async () => {
  const payload = {
    features: [itemOf('i', ['a.tif'])],
    process: { tasks: { cogify: { profile: { tiling_scheme: '/some/file' } } } },
  };
  const { code, stderr } = await stacsmith(['task', 'run', 'cogify'], {
    cwd: folderWith({ 'a.tif': degreeTile() }),
    input: JSON.stringify(payload),
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('not a creation option')]);
});

test.runIf(process.platform !== 'win32')('a file’s name reaches GDAL as one absolute path', async () => {
  const name = '--config $(touch ran);.nc';
  const cwd = folderWith({ [name]: 'CDF', 'bin/gdalinfo': '#!/bin/sh\nprintf "%s\\n" "$@" > arguments\nexit 1\n' });
  fs.chmodSync(path.join(cwd, 'bin/gdalinfo'), 0o755);
  await stacsmith(['footprint', '--', name], { cwd, env: { PATH: path.join(cwd, 'bin') } });
  expect(snapshot(cwd).arguments.trim().split('\n').at(-1)).toBe(path.join(cwd, name));
  expect(snapshot(cwd).ran).toBeUndefined();
});
