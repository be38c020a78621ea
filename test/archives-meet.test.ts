import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isLocal } from '../electron/publish/as-sent.ts';
import { tarOf, whereverItLies, within, zipOf } from './support/archives.ts';
import { buildWith, jsonLines, stacsmith } from './support/cli.ts';
import { startS3 } from './support/emulators.ts';
import { degreeTile, folderWith, readJson, ROOT, snapshot, walkCatalog } from './support/files.ts';
import { INDEX, MESSAGES } from './support/grib.ts';
import { wrongOnPurpose } from './support/own-audit.ts';

const ON = { asset_storage: [{ uri: 'data', archives: true }] };
const UNPLACED = degreeTile(0, 0, () => 1, { transform: [1, 0, 0, 0, 1, 0] });
const WORLD_FILE = '0.03125\n0\n0\n-0.03125\n20.015625\n50.984375\n';
const SCENE = { 'a_20240101.tif': degreeTile(), 'b_20240102.tif': UNPLACED, 'b_20240102.tfw': WORLD_FILE };
const IDS = ['s_a_20240101', 's_b_20240102', 'z_20240103'];
const delivery = async () => ({ 's.zip': await zipOf(SCENE), 'z_20240103.tif.gz': gzipSync(degreeTile(30)) });

const itemsIn = (out) => walkCatalog(out).items;
const idsIn = (out) => itemsIn(out).map(({ id }) => id);
const hrefsOf = ({ assets }) => Object.fromEntries(Object.entries(assets).map(([key, { href }]) => [key, href]));
const UNPACKED = ['a_20240101', 'b_20240102', 'z_20240103'].map((name) => ({ data: `./${name}.tif` }));

async function succeeds(cwd, ...args) {
  const result = await stacsmith(args, { cwd });
  expect(result.code, result.stdout + result.stderr).toBe(0);
  return result;
}

async function built(files, collection, options) {
  const result = await buildWith(files, { ...ON, ...collection }, options);
  expect(result.code, result.stderr).toBe(0);
  const rebuilt = (...flags) => succeeds(result.folder, 'build', 'recipe.json', '-o', 'out', ...flags);
  return { ...result, rebuilt, data: path.join(result.folder, 'data') };
}

describe('tasks', () => {
  const MIRROR = (body) => `import { defineTask } from 'stacsmith/task';
export default defineTask({ name: 'm', version: '1', process: ({ each, download, upload }) => each(async (item) => ${body}) });`;

  test('the built-in ones read members, in a build and by themselves', async () => {
    const tasks = ['update-geometry', 'add-raster', 'thumbnail', 'cogify'].map((name) => ({
      name,
      ...(name === 'update-geometry' && { options: { merge: 'union', skip_errors: false } }),
    }));
    const { out, folder } = await built(await delivery(), { tasks });
    expect(itemsIn(out).map(({ bbox, assets }) => [bbox[0], assets.data.href, Object.keys(assets).sort()])).toEqual(
      [10, 20, 30].map((west) => [west, './data.tif', ['archive', 'data', 'thumbnail']]),
    );
    await succeeds(folder, 'build', 'data', '--archives', '-o', 'plain', '-t', 'ABSOLUTE_PUBLISHED');
    const features = itemsIn(`${folder}/plain`).map((item) => ({ ...item, geometry: null, bbox: undefined }));
    folderWith({ 'in.json': JSON.stringify({ type: 'FeatureCollection', features, process: [{}] }) }, folder);
    const { stdout } = await succeeds(folder, 'task', 'run', 'update-geometry', 'in.json');
    expect(JSON.parse(stdout).features.map(({ bbox }) => bbox[0])).toEqual([10, 20, 30]);
  });

  test.each(['download(item)', 'upload(item)', 'upload(await download(item))'])(
    '%s unpacks the members, and copies no archive',
    async (body) => {
      const { folder, again, out } = await built({ 's.tar': tarOf({ 'a_20240101.tif': degreeTile() }) });
      const collection = {
        id: 'c',
        ...ON,
        tasks: [{ name: './m.mjs' }],
        upload_options: { path_template: `${folder}/up/\${id}` },
      };
      const recipe = JSON.stringify({ id: 'r', collections: [collection] });
      folderWith({ 'm.mjs': MIRROR(body), 'recipe.json': recipe }, folder);
      const { code, stderr } = await again('--allow-modules');
      expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning:')]);
      const { items, files } = walkCatalog(out);
      expect(Object.keys(items[0].assets)).toEqual(['data']);
      expect(fs.readFileSync(path.resolve(files[0], '..', items[0].assets.data.href))).toEqual(
        Buffer.from(degreeTile()),
      );
      expect(Object.keys(snapshot(folder)).filter((name) => name.endsWith('.tar'))).toEqual(['data/s.tar']);
    },
  );

  test('an Item that only tasks make has its archive too', async () => {
    const { out } = await built(await delivery(), {
      item: { made_by_tasks: true },
      tasks: [{ name: 'update-geometry' }],
    });
    expect(itemsIn(out).map(({ bbox, assets }) => [bbox[0], path.basename(assets.archive.href)])).toEqual([
      [10, 's.zip'],
      [20, 's.zip'],
      [30, 'z_20240103.tif.gz'],
    ]);
  });
});

test('cogify converts a member with its sidecar, and never writes over or into its archive', async () => {
  const folder = folderWith(await delivery());
  const before = snapshot(folder);
  for (const output of ['s.zip', 's.zip!/c.tif'])
    expect((await stacsmith(['cogify', 's.zip!/a_20240101.tif', output], { cwd: folder })).code).not.toBe(0);
  expect(snapshot(folder)).toEqual(before);
  await succeeds(folder, 'cogify', `/vsizip/${folder}/s.zip/b_20240102.tif`, 'b.tif');
  await succeeds(folder, 'cogify', 'z_20240103.tif.gz', 'z.tif');
  const { stdout } = await succeeds(folder, 'footprint', 'b.tif', 'z.tif');
  expect(jsonLines(stdout).map(({ bbox }) => bbox[0])).toEqual([20, 30]);
});

describe('exports', () => {
  test('asset_base_url puts the archive on the web, in the tree and in tables', async () => {
    const flags = ['--asset-base-url', 'https://example.com/d', '--format', 'tree,ndjson', '--stac-version', '1.0.0'];
    const { out } = await built({ 's 1.zip': await zipOf({ 'a b_20240101.tif': degreeTile() }) }, {}, { flags });
    const wanted = {
      data: '/vsizip//vsicurl/https://example.com/d/s%201.zip/a b_20240101.tif',
      archive: 'https://example.com/d/s%201.zip',
    };
    const rows = jsonLines(fs.readFileSync(`${out}/c/items.ndjson`, 'utf8'));
    expect([...itemsIn(out), ...rows].map(hrefsOf)).toEqual([wanted, wanted]);
  });

  test('item_assets has the archive unless the members are copied', async () => {
    const { out, rebuilt } = await built(
      { 's.zip': await zipOf(SCENE) },
      {},
      { flags: ['--format', 'tree,geoparquet'] },
    );
    const keys = () => Object.keys(walkCatalog(out).collections[0].item_assets);
    expect(keys()).toEqual(['data', 'archive']);
    await rebuilt('--copy-assets');
    expect(keys()).toEqual(['data']);
  });

  test('publish counts a member as local only where its archive is', () => {
    const hrefs = [
      '/vsizip//data/s.zip/a.tif',
      '/vsizip//vsis3/b/s.zip/a.tif',
      '/vsigzip//vsicurl/https://x.org/a.nc.gz',
    ];
    expect(hrefs.map(isLocal)).toEqual([true, false, false]);
  });
});

describe('verbs', () => {
  test.each([
    ['copy', 'out/catalog.json', 'copy', '--copy-assets'],
    ['move-assets', 'out/catalog.json'],
    ['layout', 'out/catalog.json', '${year}/${id}', '--move-assets'],
  ])('%s unpacks members with their sidecars, and leaves the archives as they are', async (...args) => {
    const files = { ...(await delivery()), 'z_20240103.prj': 'EPSG:4326' };
    const flags = ['--format', 'tree,ndjson,geoparquet'];
    const { folder, data } = await built(files, { item: { file_size: true } }, { flags });
    const [before, result] = [snapshot(data), path.join(folder, args[0] === 'copy' ? 'copy' : 'out')];
    await succeeds(folder, ...args);
    await succeeds(folder, ...args);
    expect(itemsIn(result).map(hrefsOf)).toEqual(UNPACKED);
    expect(snapshot(data)).toEqual(before);
    fs.rmSync(data, { recursive: true });
    for (const check of ['audit', 'validate']) await succeeds(result, check, 'catalog.json');
    await succeeds(result, 'audit', 'c/items.parquet');
  });

  test('a Zarr store stays in its archive, which stays an asset, and the cause is given', async () => {
    const store = ['zarr.json', 'v/zarr.json', 'v/c/0/0'].map((name) => [
      `c_20240101.zarr/${name}`,
      fs.readFileSync(path.join(ROOT, 'test/faults/files/geozarr/geozarr.zarr', name)),
    ]);
    const { folder, out } = await built({ 's.tar': tarOf(store) }, { item: { include: ['cubes'] } });
    const before = itemsIn(out).map(hrefsOf);
    const { code, stderr } = await stacsmith(['move-assets', 'out/catalog.json'], { cwd: folder });
    expect([code, stderr, itemsIn(out).map(hrefsOf)]).toEqual([1, expect.stringContaining('it is a folder'), before]);
    expect(fs.readdirSync(`${folder}/data`)).toEqual(['s.tar']);
  });

  test('an archive that other Items need is copied, where another file is moved', async () => {
    const { folder, data } = await built({ ...(await delivery()), 'p_20240101.tif': degreeTile() });
    folderWith({ 'other.zip': await zipOf({ 'notes.txt': 'x' }) }, data);
    for (const name of ['s', 'other'])
      await succeeds(
        folder,
        'add-asset',
        'out/c/p_20240101/p_20240101.json',
        name,
        `data/${name}.zip`,
        '--move-assets',
      );
    expect(fs.readdirSync(data).filter((name) => name.endsWith('.zip'))).toEqual(['s.zip']);
    await succeeds(folder, 'audit', 'out/catalog.json');
  });

  test('those that read an asset read a member, and pass over its archive', async () => {
    const { folder, out } = await built(await delivery());
    const file = walkCatalog(out).files[1];
    fs.writeFileSync(file, JSON.stringify({ ...readJson(file), bbox: [0, 0, 1, 1] }));
    await succeeds(folder, 'update-geometry', file, '--merge', 'union');
    await succeeds(folder, 'add-raster', file);
    await succeeds(folder, 'add-asset', file, 'more', 'data/s.zip!/a_20240101.tif');
    const { bbox, assets } = readJson(file);
    expect([bbox, assets.data.bands[0].statistics.maximum, assets.more.href]).toEqual([
      [20, 50, 21, 51],
      1,
      `/vsizip/${folder}/data/s.zip/a_20240101.tif`,
    ]);
    for (const [given, id, href] of [
      ['data/s.zip!/a_20240101.tif', 'a_20240101', assets.more.href],
      ['data/z_20240103.tif.gz', 'z_20240103', `/vsigzip/${folder}/data/z_20240103.tif.gz`],
    ])
      expect(JSON.parse((await succeeds(folder, 'create-item', given)).stdout)).toMatchObject({
        id,
        assets: { data: { href } },
      });
  });

  test('audit --fix corrects an Item from its member, and explain names that member', async () => {
    const { folder, out, data } = await built(await delivery());
    folderWith({ 's.zip': await zipOf({ ...SCENE, 'a_20240101.tif': degreeTile(40) }) }, data);
    await stacsmith(['audit', 'out/catalog.json', '--fix', '-o', 'fixed'], { cwd: folder });
    const [fixed] = itemsIn(`${folder}/fixed`);
    expect([fixed.bbox[0], hrefsOf(fixed)]).toEqual([40, hrefsOf(itemsIn(out)[0])]);
    const { stdout } = await succeeds(folder, 'explain', 'recipe.json', IDS[0]);
    expect(stdout).toMatch(/from the location of a_20240101\.tif[^]*from the location of s\.zip/);
  });

  test('in a bucket they write GDAL’s names, and delete no archive', async () => {
    const s3 = await startS3();
    onTestFinished(s3.stop);
    for (const [name, bytes] of Object.entries(await delivery())) await s3.put(`in/${name}`, bytes);
    const folder = folderWith({});
    const run = (...args) => succeeds(folder, ...args, '--endpoint', s3.store.endpoint);
    await run('build', 's3://bucket/in', '--archives', '-o', 's3://bucket/out');
    const key = `out/in/${IDS[2]}/${IDS[2]}.json`;
    await run('add-asset', `s3://bucket/${key}`, 'more', 's3://bucket/in/s.zip!/a_20240101.tif', '-r', 'metadata');
    expect(hrefsOf(JSON.parse(await s3.get(key))).more).toBe('/vsizip//vsis3/bucket/in/s.zip/a_20240101.tif');
    await run('move-assets', 's3://bucket/out/catalog.json');
    expect(hrefsOf(JSON.parse(await s3.get(key)))).toEqual({ ...UNPACKED[2], more: './a_20240101.tif' });
    const { stdout } = await run('chunks', 's3://bucket/in', '--archives', '-o', 'chunks');
    expect(Object.values(snapshot(`${folder}/chunks`)).join(), stdout).toContain(
      's3://bucket/in/s.zip!/a_20240101.tif',
    );
    await run('cogify', 's3://bucket/in/s.zip!/b_20240102.tif', 'b.tif');
    await run('build', 's3://bucket/in/s.zip', '--archives', '-o', 'local', '--copy-assets');
    // The originals are still there, so no copy is the last.
    const { stderr } = await run('build', 's3://bucket/in/s.zip', '--archives', '-o', 'local');
    expect(stderr).not.toContain('last copy');
  });
});

test('init --like learns the same from an example with plain hrefs or with GDAL’s', async () => {
  const bands = { 'B01.tif': degreeTile(), 'B02.tif': degreeTile() };
  const folder = folderWith({ 'data/T_20240101.tar': tarOf(bands), 'data/T_20240102.tar': tarOf(bands) });
  const examples = {
    plain: { red: 'https://example.com/T_20240101/B01.tif', nir: 'https://example.com/T_20240101/B02.tif' },
    packed: {
      red: '/vsitar//elsewhere/T_20240101.tar/B01.tif',
      nir: '/vsitar//elsewhere/T_20240101.tar/B02.tif',
      archive: '/elsewhere/T_20240101.tar',
    },
  };
  for (const [name, hrefs] of Object.entries(examples)) {
    const assets = Object.entries(hrefs).map(([key, href]) => [
      key,
      { href, roles: [key === 'archive' ? key : 'data'] },
    ]);
    const example = {
      type: 'Feature',
      stac_version: '1.1.0',
      id: 'T_20240101',
      geometry: null,
      properties: { datetime: '2024-01-01T00:00:00Z' },
      assets: Object.fromEntries(assets),
      links: [],
    };
    folderWith({ 'example.json': JSON.stringify(example) }, folder);
    await succeeds(folder, 'init', 'data', '--like', 'example.json', '-o', `${name}.yaml`);
    await succeeds(folder, 'build', `${name}.yaml`, '-o', name);
    expect(itemsIn(`${folder}/${name}`).map((item) => [item.id, ...Object.keys(item.assets)])).toEqual(
      ['T_20240101', 'T_20240102'].map((id) => [id, 'red', 'nir', 'archive']),
    );
  }
});

describe('formats', () => {
  const GRIB = Buffer.concat(MESSAGES);

  test.each([
    ['beside it', async () => ({ 'f.grib2.gz': gzipSync(GRIB), 'f.grib2.idx': INDEX })],
    ['gzipped too', async () => ({ 'f.grib2.gz': gzipSync(GRIB), 'f.grib2.idx.gz': gzipSync(INDEX) })],
    ['in the same zip', async () => ({ 'f.grib2.zip': await zipOf({ 'f.grib2': GRIB, 'f.grib2.idx': INDEX }) })],
  ])('a packed GRIB file has its layers and its index, which is %s', async (_, files) => {
    const plain = await built({ 'f.grib2': GRIB, 'f.grib2.idx': INDEX });
    const { out, folder, rebuilt } = await built(await files());
    expect(itemsIn(out).map(whereverItLies)).toEqual(itemsIn(plain.out).map(whereverItLies));
    const [mine, theirs] = await Promise.all(
      [itemsIn(out)[0].assets.data.href, `${plain.data}/f.grib2`].map((href) => succeeds(folder, 'grib', href)),
    );
    expect(mine.stdout).toBe(theirs.stdout);
    await Promise.all([rebuilt('--copy-assets'), plain.rebuilt('--copy-assets')]);
    expect(snapshot(out)).toEqual(snapshot(plain.out));
  });

  test('a packed cube is split by time, and packed vectors by layer', async () => {
    const sample = (name) => fs.readFileSync(path.join(ROOT, 'test', 'formats', name));
    for (const [name, split] of [
      ['netcdf_20240501.nc', 'time'],
      ['vector_20240501.fgb', 'layer'],
    ]) {
      const item = { include: ['cubes', 'vectors'], split };
      const [plain, packed] = await Promise.all([
        built({ [name]: sample(name) }, { item }),
        built({ [`${name}.gz`]: gzipSync(sample(name)) }, { item }),
      ]);
      expect(itemsIn(packed.out).map(whereverItLies)).toEqual(itemsIn(plain.out).map(whereverItLies));
    }
  });

  test('a joined table may be packed and may name members, is no data, and is read again when it changes', async () => {
    const table = (site) =>
      `file,site,lon,lat\na_20240101.tif,${site},1,2\ns/b_20240102.tif,B,1,2\nz_20240103.tif.gz,Z,1,2\n`;
    const item = (uri) => ({ include: ['tables'], table: { uri, key: 'file', columns: { site: 'site' } } });
    const sitesIn = (out) => itemsIn(out).map(({ properties }) => properties.site);
    const gzipped = await built(
      { ...(await delivery()), 't.csv.gz': gzipSync(table('A')) },
      { item: item('data/t.csv.gz') },
    );
    expect(sitesIn(gzipped.out)).toEqual(['A', 'B', 'Z']);
    const { folder, out, rebuilt } = gzipped;
    fs.rmSync(`${folder}/data/t.csv.gz`);
    const recipe = { id: 'r', collections: [{ id: 'c', ...ON, item: item('t.tar!/t.csv') }] };
    folderWith({ 'recipe.json': JSON.stringify(recipe) }, folder);
    for (const site of ['first', 'second']) {
      folderWith({ 't.tar': tarOf({ 't.csv': table(site) }) }, folder);
      await rebuilt();
      await rebuilt();
      expect(sitesIn(out)[0]).toBe(site);
    }
  });
});

describe('large builds', () => {
  test('a chunk set names members, and gives the Items of a listing', async () => {
    const { folder, out, rebuilt, data, again } = await built(await delivery());
    const wanted = snapshot(out);
    await succeeds(folder, 'chunks', 'recipe.json', '-o', 'chunks');
    fs.rmSync(out, { recursive: true });
    await rebuilt('--use-existing-chunks', 'chunks');
    expect(snapshot(out)).toEqual(wanted);
    fs.truncateSync(`${data}/s.zip`, 99);
    expect((await again('--use-existing-chunks', 'chunks')).code).toBe(1);
    expect(idsIn(out).sort()).toEqual(IDS);
  });

  test('splits and a limit count members', async () => {
    const files = { ...within('x', await delivery()), 'y/t.tar': tarOf(SCENE), 'top.tar': tarOf(SCENE) };
    const idsBy = async (chunks) =>
      idsIn((await built(files, { asset_storage: [{ uri: 'data', archives: true, chunks }] })).out).sort();
    const all = await idsBy({});
    expect(all).toHaveLength(7);
    expect(await idsBy({ splits: [{ depth: 1 }] })).toEqual(expect.arrayContaining(all.slice(2)));
    expect(await idsBy({ options: { limit: 3 } })).toHaveLength(3);
  });

  test.each(['data', 'data/s.zip'])('since keeps the Items of an older archive, with the source %s', async (uri) => {
    const source = (chunks) => ({ asset_storage: [{ uri, archives: true, chunks }] });
    const { folder, out, rebuilt } = await built(await delivery(), source());
    const before = idsIn(out);
    const collection = { id: 'c', ...source({ options: { since: '2999-01-01' } }) };
    folderWith({ 'recipe.json': JSON.stringify({ id: 'r', collections: [collection] }) }, folder);
    await rebuilt();
    expect(idsIn(out)).toEqual(before);
  });

  test('--retry-failed reads a mended archive again, also for the members that were sound', async () => {
    const files = {
      's.zip': await zipOf({ ...SCENE, 'a_20240101.tif': 'II*\0cut' }),
      'z_20240103.tif.gz': gzipSync(degreeTile(30)).subarray(0, 60),
    };
    const { folder, out, code, again } = await buildWith(files, ON);
    expect([code, idsIn(out)]).toEqual([1, [IDS[1]]]);
    folderWith(await delivery(), `${folder}/data`);
    const retried = await again('--retry-failed');
    expect([retried.code, idsIn(out)], retried.stderr).toEqual([0, IDS]);
  });
});

describe('a second build', () => {
  const COPIES = { flags: ['--copy-assets'] };
  const copiesIn = (out) => Object.keys(snapshot(out)).filter((name) => /\.t[fi][fw]$/.test(name));

  test.each([
    ['deleted', (file) => fs.rmSync(file), 0],
    ['replaced', async (file) => fs.writeFileSync(file, await zipOf({ 'n_20240105.tif': degreeTile() })), 0],
    ['cut', (file) => fs.truncateSync(file, 99), 1],
  ])('keeps the last copies of the members of an archive that was %s', async (_, change, code) => {
    const { out, data, again } = await built(await delivery(), {}, COPIES);
    const before = copiesIn(out);
    expect(before).toHaveLength(4);
    await change(`${data}/s.zip`);
    for (const flags of [['--dry-run'], [], []]) {
      const result = await again('--copy-assets', ...flags);
      expect(result.code, result.stderr).toBe(code);
      expect(copiesIn(out)).toEqual(expect.arrayContaining(before));
    }
  });

  test.each([[[]], [['--copy-assets']]])(
    'keeps ids and edits as files are unpacked and packed, with %j',
    async (flags) => {
      const edits = { [IDS[0]]: { properties: { title: 'Mine' } } };
      const { out, data, again } = await built(await delivery(), { item: { edits } }, { flags });
      const file = walkCatalog(out).files[1];
      fs.writeFileSync(file, JSON.stringify({ ...readJson(file), note: 'by hand' }));
      for (const step of [
        () => folderWith(within('s', SCENE), data),
        () => fs.rmSync(`${data}/s.zip`),
        () => (folderWith({ 's.tar': tarOf(within('s', SCENE)) }, data), fs.rmSync(`${data}/s`, { recursive: true })),
      ]) {
        step();
        const { stderr } = await again(...flags);
        const items = itemsIn(out);
        expect([idsIn(out), items[0].properties.title, items[1].note], stderr).toEqual([IDS, 'Mine', 'by hand']);
        expect(stderr).not.toContain('last copy');
      }
    },
  );

  test('takes no archive that it wrote itself as an input', async () => {
    const task = `import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { defineTask } from 'stacsmith/task';
export default defineTask({ name: 'pack', version: '1', process: ({ each, fileFor }) => each((item) => {
  const href = fileFor(item, 'packed_20240101.tif.gz');
  fs.writeFileSync(href, gzipSync(fs.readFileSync('data/p_20240101.tif')));
  return { ...item, assets: { ...item.assets, packed: { href, roles: ['metadata'] } } };
}) });`;
    const recipe = JSON.stringify({ id: 'r', collections: [{ id: 'c', ...ON, tasks: [{ name: './m.mjs' }] }] });
    const folder = folderWith({ 'm.mjs': task, 'recipe.json': recipe, 'data/p_20240101.tif': degreeTile() });
    folderWith(await delivery(), `${folder}/data`);
    for (let run = 0; run < 2; run++) {
      await succeeds(folder, 'build', 'recipe.json', '-o', 'data/stac', '--allow-modules', '--copy-assets');
      expect(idsIn(`${folder}/data/stac`)).toEqual(['p_20240101', ...IDS]);
    }
  });

  test.each(['data', 'data/s.zip'])('follows a catalog that has moved with its source %s', async (uri) => {
    const { folder, out } = await built(await delivery(), { asset_storage: [{ uri, archives: true }] }, COPIES);
    const [ids, moved] = [idsIn(out), `${folder}-moved`];
    fs.renameSync(folder, moved);
    const { stderr } = await succeeds(moved, 'build', 'recipe.json', '-o', 'out');
    expect([idsIn(`${moved}/out`), copiesIn(`${moved}/out`)], stderr).toEqual([ids, []]);
  });

  test('follows a moved table’s rows that it only keeps', async () => {
    wrongOnPurpose('its archive is cut', /leads to a damaged file/);
    const flags = ['--format', 'ndjson'];
    const { folder } = await built(await delivery(), {}, { flags });
    const moved = `${folder}-moved`;
    fs.renameSync(folder, moved);
    fs.truncateSync(`${moved}/data/s.zip`, 99);
    await stacsmith(['build', 'recipe.json', '-o', 'out', ...flags], { cwd: moved });
    const rows = jsonLines(fs.readFileSync(`${moved}/out/c/items.ndjson`, 'utf8'));
    expect(rows.find(({ id }) => id === IDS[0]).assets.data.href).toBe(`/vsizip/${moved}/data/s.zip/a_20240101.tif`);
  });

  test('removes nothing while the archives’ drive is gone', async () => {
    const { folder, out, data, again, rebuilt } = await built({
      ...within('drive', await delivery()),
      'p_20240101.tif': degreeTile(),
    });
    folderWith({ 'far/t.tar': tarOf(SCENE), 'far/u_20240101.tif.gz': gzipSync(degreeTile()) }, folder);
    for (const name of fs.readdirSync(`${folder}/far`)) fs.symlinkSync(`${folder}/far/${name}`, `${data}/${name}`);
    await rebuilt();
    const before = idsIn(out).sort();
    expect(before).toHaveLength(7);
    fs.rmSync(`${folder}/far`, { recursive: true });
    const unlinked = await again();
    expect([unlinked.code, idsIn(out).sort()], unlinked.stderr).toEqual([2, before]);
    for (const name of ['t.tar', 'u_20240101.tif.gz']) fs.unlinkSync(`${data}/${name}`);
    for (const name of fs.readdirSync(`${data}/drive`)) fs.rmSync(`${data}/drive/${name}`);
    expect([(await again()).code, idsIn(out).sort()]).toEqual([2, before]);
  });
});
