import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tarOf } from '../test/support/archives.ts';
import { BIN, run, stacsmith, start, until } from '../test/support/cli.ts';
import { degreeTile, folderWith, ROOT, snapshot, temporaryFolder, walkCatalog } from '../test/support/files.ts';

const NODE = process.env.WINDOWS_NODE ?? path.join(ROOT, '.cache', 'windows-node', 'node.exe');
const prefix = temporaryFolder();
const env = {
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
  NODE_SKIP_PLATFORM_CHECK: '1',
  LC_ALL: 'C.UTF-8',
};
const onZ = (file) => `Z:${file.replaceAll('/', '\\')}`;
const tiles = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`data/é ${String(i).padStart(3, '0')}_20240101.tif`, degreeTile(i / 7)]),
  );

/** Node cannot use a Unix socket as a Windows handle, so its output goes to a file. */
function startOnWindows(...args) {
  const log = path.join(temporaryFolder(), 'log');
  const { child, finished } = start(
    'sh',
    ['-c', 'exec wine "$@" </dev/null >"$0" 2>&1', log, NODE, onZ(BIN), ...args],
    { env },
  );
  return { child, finished: finished.then(({ code }) => ({ code, output: fs.readFileSync(log, 'utf8') })) };
}
const onWindows = (...args) => startOnWindows(...args).finished;

/** Makes a folder a drive, like `e:`, or a share, like `unc/host/share`. */
function mount(name, folder) {
  fs.mkdirSync(path.dirname(path.join(prefix, 'dosdevices', name)), { recursive: true });
  fs.symlinkSync(folder, path.join(prefix, 'dosdevices', name));
  return folder;
}

beforeAll(async () => expect((await run('sh', ['-c', 'wineboot -i >/dev/null 2>&1'], { env })).code).toBe(0));
afterAll(() => run('sh', ['-c', 'wineserver -k; wineserver -w'], { env }));

test('vectors are read by WebAssembly on its thread', async () => {
  const geometry = { type: 'Point', coordinates: [10, 50] };
  const folder = folderWith({ 'é.geojson': JSON.stringify({ type: 'Feature', properties: {}, geometry }) });
  const { code, output } = await onWindows('footprint', onZ(path.join(folder, 'é.geojson')));
  expect([code, output]).toEqual([0, expect.stringMatching(/9\.99999/)]);
});

test('a build and its rebuilds give what they give here', async () => {
  const [there, here] = [folderWith(tiles(3)), folderWith(tiles(3))];
  const flags = ['--format', 'tree', '--copy-assets'];
  const build = () => onWindows('build', onZ(`${there}/data`), '-o', onZ(`${there}/out`), ...flags);
  expect(await build()).toMatchObject({ code: 0, output: expect.stringContaining('3 Items: 3 written.') });
  expect(await build()).toMatchObject({ code: 0, output: expect.stringContaining('0 written, 3 needed no reading') });
  await stacsmith(['build', 'data', '-o', 'out', ...flags], { cwd: here });
  expect(snapshot(path.join(there, 'out'))).toEqual(snapshot(path.join(here, 'out')));
  folderWith({ 'data/é 000_20240101.tif': '' }, there);
  fs.rmSync(path.join(there, 'data/é 001_20240101.tif'));
  expect(await build()).toMatchObject({ code: 1, output: expect.stringMatching(/2 Items.*1 last copy kept, 1 error/) });
  flags.push('--retry-failed');
  folderWith(tiles(1), there);
  expect((await build()).code).toBe(0);
});

test('a build that is killed resumes', async () => {
  const folder = folderWith(tiles(400));
  const args = ['build', onZ(`${folder}/data`), '-o', onZ(`${folder}/out`)];
  const { child, finished } = startOnWindows(...args);
  await until(() => fs.existsSync(path.join(folder, 'out/data/é_050_20240101')));
  child.kill('SIGKILL');
  await finished;
  expect(fs.existsSync(path.join(folder, 'out/catalog.json'))).toBe(false);
  const { code, output } = await onWindows(...args);
  expect(code, output).toBe(0);
  expect(Number(/(\d+) needed no reading/.exec(output)[1])).toBeGreaterThan(49);
  await stacsmith(['build', 'data', '-o', 'here'], { cwd: folder });
  expect(snapshot(path.join(folder, 'out'))).toEqual(snapshot(path.join(folder, 'here')));
});

test('a catalog goes to a drive’s root, and names files on a share', async () => {
  const [drive, share] = [mount('e:', temporaryFolder()), mount('unc/host/share', folderWith(tiles(1)))];
  const hrefIn = (folder) => walkCatalog(folder).items[0].assets.data.href;
  for (const output of ['E:\\', 'E:\\', '\\\\host\\share\\out']) {
    const { code, output: said } = await onWindows('build', '\\\\host\\share\\data', '-o', output);
    expect(code, said).toBe(0);
  }
  expect([hrefIn(drive), hrefIn(path.join(share, 'out'))]).toEqual([
    '//host/share/data/é 000_20240101.tif',
    '../../../data/é 000_20240101.tif',
  ]);
  expect(await onWindows('validate', 'E:\\catalog.json', '--offline')).toMatchObject({
    code: 0,
    output: expect.stringContaining('3 valid'),
  });
});

test('originals stay where their folder and their Collection’s differ only in letter case', async () => {
  const scene = (id, west) => ({ [`Scenes/${id}/${id}_20240101_B1.tif`]: degreeTile(west) });
  const collection = { id: 'scenes', asset_storage: [{ uri: 'SCENES' }], item: { pattern: '{id}_{date}_{asset}.tif' } };
  const folder = folderWith({ ...scene('a', 10), 'r.json': JSON.stringify({ id: 'r', collections: [collection] }) });
  const build = (...flags) => onWindows('build', onZ(`${folder}/r.json`), '-o', onZ(folder), ...flags);
  expect(await build('--copy-assets')).toMatchObject({ code: 0 });
  folderWith(scene('b', 12), folder);
  for (const flags of [['--copy-assets'], ['--prune']]) {
    expect(await build(...flags)).toMatchObject({ code: 0, output: expect.stringContaining('2 Items') });
    for (const [name, bytes] of Object.entries({ ...scene('a', 10), ...scene('b', 12) }))
      expect(fs.readFileSync(path.join(folder, name))).toEqual(bytes);
  }
});

test('members of archives are read, joined to a gzipped table, and unpacked by move-assets', async () => {
  const item = { include: ['tables'], table: { uri: 'data/t.csv.gz', columns: { site: 'site' } } };
  const collection = { id: 'c', asset_storage: [{ uri: 'data', archives: true }], item };
  const folder = folderWith({
    'recipe.json': JSON.stringify({ id: 'r', collections: [collection] }),
    'data/s.tar': tarOf({ 'x/a_20240101.tif': degreeTile() }),
    'data/z_20240101.tif.gz': gzipSync(degreeTile(11)),
    'data/t.csv.gz': gzipSync('file,site,lon,lat\na_20240101.tif,A,1,2\nz_20240101.tif,Z,1,2\n'),
  });
  mount('p:', folder);
  const after = async (...args) => {
    const { code, output } = await onWindows(...args);
    expect(code, output).toBe(0);
    return walkCatalog(`${folder}/out`).items.map(({ properties, assets }) => [properties.site, assets.data.href]);
  };
  expect(await after('build', 'P:\\recipe.json', '-o', 'P:\\out')).toEqual([
    ['A', '/vsitar/P:/data/s.tar/x/a_20240101.tif'],
    ['Z', '/vsigzip/P:/data/z_20240101.tif.gz'],
  ]);
  await after('audit', 'P:\\out\\catalog.json');
  expect(await after('move-assets', 'P:\\out\\catalog.json')).toEqual([
    ['A', './a_20240101.tif'],
    ['Z', './z_20240101.tif'],
  ]);
  expect(fs.readdirSync(`${folder}/data`)).toHaveLength(3);
});
