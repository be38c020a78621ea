import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { PACKED_AT, PACKINGS, tarOf, whereverItLies, within, zipOf } from './support/archives.ts';
import { buildWith, jsonLines, stacsmith } from './support/cli.ts';
import { startS3 } from './support/emulators.ts';
import { degreeTile, folderWith, ROOT, snapshot, temporaryFolder, walkCatalog } from './support/files.ts';
import { LANDSAT_ID, LANDSAT_STEM, smallLandsat } from './support/landsat.ts';

const ON = { asset_storage: [{ uri: 'data', archives: true }] };
const UNPLACED = degreeTile(0, 0, () => 1, { transform: [1, 0, 0, 0, 1, 0] });
const WORLD_FILE = '0.03125\n0\n0\n-0.03125\n20.015625\n50.984375\n';
const sample = (name) => fs.readFileSync(path.join(ROOT, 'test', 'formats', name));
const idsIn = (out) => walkCatalog(out).items.map(({ id }) => id);
const errorsIn = (stderr) => stderr.split('\n').filter((line) => line.startsWith('error'));
/** One file of each reader, with sidecars and a folder that is one dataset. */
const mixed = () => ({
  'a_20240101.tif': degreeTile(),
  'deep/b_20240102.tif': UNPLACED,
  'deep/b_20240102.tfw': WORLD_FILE,
  ...Object.fromEntries(
    fs
      .readdirSync(path.join(ROOT, 'test', 'formats'))
      .flatMap((name) => (name.includes('2024') ? [[name, sample(name)]] : [])),
  ),
  ...Object.fromEntries(
    ['zarr.json', 'v/zarr.json', 'v/c/0/0'].map((name) => [
      `cube_20240101.zarr/${name}`,
      fs.readFileSync(path.join(ROOT, 'test/faults/files/geozarr/geozarr.zarr', name)),
    ]),
  ),
});
const EVERYTHING = { item: { include: ['vectors', 'points', 'cubes'], file_size: true, checksum: true } };

async function initAndBuild(source, flags = []) {
  const cwd = temporaryFolder();
  const proposed = await stacsmith(['init', source, '-o', 'recipe.yaml', ...flags], { cwd });
  expect(proposed.code, proposed.stderr).toBe(0);
  const out = path.join(cwd, 'out');
  return { out, ...(await stacsmith(['build', 'recipe.yaml', '-o', out], { cwd })) };
}

describe.each(Object.entries(PACKINGS))('%s', (_, [ending, pack]) => {
  test('gives the Items of its folder, whatever their formats', async () => {
    const bytes = await pack(mixed());
    const [plain, packed] = await Promise.all([
      buildWith(within('survey', mixed()), EVERYTHING),
      buildWith({ [`survey${ending}`]: bytes }, { ...ON, ...EVERYTHING }),
    ]);
    expect([plain.code, packed.code], packed.stderr).toEqual([0, 0]);
    const [wanted, items] = [plain, packed].map(({ out }) => walkCatalog(out).items);
    expect(wanted).toHaveLength(8);
    expect(items.map(whereverItLies)).toEqual(wanted.map(whereverItLies));
    const archive = path.join(packed.folder, 'data', `survey${ending}`);
    expect(items[0].assets.data.href).toBe(`/vsi${ending.slice(1, 4)}/${archive}/a_20240101.tif`);
    expect(items[0].assets.archive).toMatchObject({
      href: `../../../data/survey${ending}`,
      'file:size': fs.statSync(archive).size,
    });
    expect((await stacsmith(['validate', path.join(packed.out, 'catalog.json')])).code).toBe(0);
    expect((await packed.again()).stderr).toContain('0 written, 8 needed no reading');
  });

  test('is recognised by init, named by itself or with its folder in it', async () => {
    const folder = folderWith({
      ...within(`plain/${LANDSAT_STEM}`, smallLandsat()),
      [`flat/${LANDSAT_STEM}${ending}`]: await pack(smallLandsat()),
      [`rooted/download${ending}`]: await pack(within(LANDSAT_STEM, smallLandsat())),
    });
    const [wanted, ...others] = await Promise.all(
      ['plain', `flat/${LANDSAT_STEM}${ending}`, 'rooted'].map(async (source) =>
        walkCatalog((await initAndBuild(path.join(folder, source))).out).items.map(whereverItLies),
      ),
    );
    expect(wanted).toMatchObject([{ id: LANDSAT_ID, properties: { 'eo:cloud_cover': 1.55 } }]);
    expect(others).toEqual([wanted, wanted]);
  });

  test('that is cut is one error, stops no other file, and keeps the Items that it had', async () => {
    const whole = await pack({ 'a_20240101.tif': degreeTile(), 'b_20240101.tif': degreeTile(11) });
    const name = `order${ending}`;
    const { folder, out, again } = await buildWith({ [name]: whole, 'z_20240101.tif': degreeTile(12) }, ON);
    folderWith({ [name]: whole.subarray(0, whole.length * 0.6), 'y_20240101.tif': degreeTile(13) }, `${folder}/data`);
    for (const flags of [[], ['--prune']]) {
      const { code, stderr } = await again(...flags);
      expect([code, errorsIn(stderr)]).toEqual([1, [expect.stringMatching(`${name}: it is damaged or cut short`)]]);
      expect(idsIn(out).sort()).toEqual(['order_a_20240101', 'order_b_20240101', 'y_20240101', 'z_20240101']);
    }
    folderWith({ [name]: await pack({ 'a_20240101.tif': degreeTile(30) }) }, `${folder}/data`);
    expect((await again()).code).toBe(0);
    expect(walkCatalog(out).items.map(({ bbox }) => bbox[0])).toEqual([30, 13, 12]);
  });
});

test('a gzipped file is the file that it unpacks to, with its sidecars beside it and its true size', async () => {
  const files = {
    'a_20240101.tif': UNPLACED,
    'a_20240101.tfw': WORLD_FILE,
    'b_20240501.nc': sample('netcdf_20240501.nc'),
  };
  const packed = {
    'a_20240101.tif.gz': gzipSync(UNPLACED),
    'a_20240101.tfw': WORLD_FILE,
    // Two gzip streams end to end, as bgzip writes, state only the size of the last.
    'b_20240501.nc.gz': Buffer.concat(
      [0, 1].map((half) => gzipSync(files['b_20240501.nc'].subarray(half * 99, half ? undefined : 99))),
    ),
  };
  const [plain, { out, folder }] = await Promise.all([
    buildWith(files, EVERYTHING),
    buildWith(packed, { ...ON, ...EVERYTHING }),
  ]);
  const { items } = walkCatalog(out);
  expect(items.map(whereverItLies)).toEqual(walkCatalog(plain.out).items.map(whereverItLies));
  expect(items[0].assets.data.href).toBe(`/vsigzip/${folder}/data/a_20240101.tif.gz`);
  const { stdout } = await stacsmith(['footprint', `${folder}/data/a_20240101.tif.gz`, items[0].assets.data.href]);
  expect(jsonLines(stdout).map(({ bbox }) => bbox)).toEqual([0, 1].map(() => [20, 50, 21, 51]));
});

test('archives within archives are read to the limit, and a Zarr store may be a zip’s root', async () => {
  const zarr = Object.entries(mixed()).flatMap(([name, bytes]) =>
    name.includes('.zarr/') ? [[name.split('.zarr/')[1], bytes]] : [],
  );
  const inner = await zipOf({ 'a_20240101.tif.gz': gzipSync(degreeTile()) });
  const files = {
    'order.tar': tarOf({ 'part.zip': inner }),
    'cube_20240101.zarr.zip': await zipOf(Object.fromEntries(zarr)),
  };
  const { out, folder, code, again } = await buildWith(files, { ...ON, ...EVERYTHING });
  expect(code).toBe(0);
  expect(walkCatalog(out).items.map(({ id, assets }) => [id, assets.data.href, assets.archive.type])).toEqual([
    ['cube_20240101', `/vsizip/${folder}/data/cube_20240101.zarr.zip`, 'application/zip'],
    [
      'order_part_a_20240101',
      `/vsigzip//vsizip//vsitar/${folder}/data/order.tar/part.zip/a_20240101.tif.gz`,
      'application/x-tar',
    ],
  ]);
  folderWith({ 'deep.zip': await zipOf({ 'order.tar': files['order.tar'] }) }, `${folder}/data`);
  expect(errorsIn((await again()).stderr)).toEqual([expect.stringMatching(/deep\.zip: .*limit of 3 archives/)]);
});

test('an archive beside its unpacked files gives each Item once, from those files', async () => {
  const scene = { 'a_20240101.tif': degreeTile(), 'b_20240101.tif': degreeTile(11) };
  const { out, stderr, code } = await buildWith(
    {
      'folder.zip': await zipOf(scene),
      ...within('folder', scene),
      'half.tar': tarOf(within('half', scene)),
      'half/a_20240101.tif': degreeTile(10, 50, () => 1, { tileSize: 32 }),
      'here/x.tgz': gzipSync(tarOf(scene)),
      ...within('here', scene),
      'one_20240101.tif': degreeTile(),
      'one_20240101.tif.gz': gzipSync(degreeTile()),
    },
    ON,
  );
  const { items } = walkCatalog(out);
  expect([code, items.length]).toEqual([0, 7]);
  expect(items.filter(({ assets }) => assets.archive).map(({ id }) => id)).toEqual(['half_b_20240101']);
  expect(stderr).toMatch(/half\.tar: it lies beside its unpacked files.*half\/a_20240101\.tif has another size/);
});

test('copy_assets unpacks the members and their sidecars, and no name leads outside', async () => {
  const members = [
    ['./s/a_20240101.tif', UNPLACED],
    ['s\\a_20240101.tfw', WORLD_FILE],
    ['__MACOSX/s/._a_20240101.tif', 'x'],
    ['__MACOSX/s/b_20240101.tif', 'x'],
    ['../../up_20240101.tif', degreeTile()],
    ['/tmp/root_20240101.tif', degreeTile()],
    ['link_20240101.tif', { linkTo: '../elsewhere.tif' }],
  ];
  const { out, folder, stderr } = await buildWith({ 'pack.tar': tarOf(members) }, ON, { flags: ['--copy-assets'] });
  expect(errorsIn(stderr)).toEqual([
    expect.stringMatching(/pack\.tar: it holds names that lead outside it.*up_2024.*root_2024/),
  ]);
  expect(stderr).toMatch(/pack\.tar: it holds links/);
  expect(walkCatalog(out).items.map(({ assets }) => assets)).toEqual([
    { data: expect.objectContaining({ href: './a_20240101.tif' }) },
  ]);
  expect(Object.keys(snapshot(folder)).filter((name) => /\.t[if]\w$/.test(name))).toEqual(
    ['tfw', 'tif'].map((ending) => `out/c/pack_s_a_20240101/a_20240101.${ending}`),
  );
  expect(fs.readFileSync(`${out}/c/pack_s_a_20240101/a_20240101.tif`)).toEqual(Buffer.from(UNPLACED));
});

test('a recipe that does not switch archives on keeps its Items, and says how to', async () => {
  const files = {
    'a_20240101.tif': degreeTile(),
    'b.tar': tarOf({ 'b_20240101.tif': degreeTile() }),
    'roads_20240501.zip': await zipOf({ 'v_20240501.fgb': sample('vector_20240501.fgb') }),
  };
  const { out, folder, stderr, again } = await buildWith(files, { item: { include: ['vectors'] } });
  expect(idsIn(out)).toEqual(['a_20240101', 'roads_20240501']);
  expect(stderr).toMatch(/1 \.tar.* are archives.*archives: true/);
  await again('--archives');
  expect(idsIn(out)).toEqual(['a_20240101', 'b_b_20240101', 'roads_20240501_v_20240501']);
  for (const [name, id] of [
    ['b.tar', 'b_20240101'],
    ['roads_20240501.zip', 'roads_20240501'],
  ]) {
    await stacsmith(['build', `data/${name}`, '-o', name], { cwd: folder });
    expect(idsIn(path.join(folder, name))).toEqual([id]);
  }
});

test('filters see members as unpacked, since goes by the archive, and a member has its own time', async () => {
  const files = {
    'new.tar': tarOf({ 'x.tif': degreeTile(), 'skip.tif': degreeTile() }),
    'private.zip': await zipOf({ 'x.tif': degreeTile() }, { password: 'secret' }),
  };
  const options = { matches: '^new/x', folder_matches: '^(?!private)', since: '2024-01-01' };
  const { out, code } = await buildWith(files, {
    asset_storage: [{ uri: 'data', archives: true, chunks: { options } }],
  });
  expect([code, walkCatalog(out).items.map(({ id, properties }) => [id, Date.parse(properties.datetime)])]).toEqual([
    0,
    [['new_x', PACKED_AT.getTime()]],
  ]);
});

test('init on an archive that cannot be read gives the cause', async () => {
  const folder = folderWith({ 'a.zip': await zipOf({ 'x.tif': degreeTile() }, { password: 'secret' }) });
  const { code, stderr } = await stacsmith(['init', folder]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('a.zip: it is encrypted')]);
  expect(errorsIn(stderr)).toHaveLength(1);
  const built = await stacsmith(['build', folder, '--archives', '-o', temporaryFolder()]);
  expect(errorsIn(built.stderr).at(-1)).toMatch(/no Item was made, since .*a\.zip cannot be read/);
});

test.each([['init'], ['footprint'], ['build', '-o', 'out']])('%s on a 7z says what it is', async (verb, ...flags) => {
  const { stderr } = await stacsmith([verb, 'a.7z', ...flags], { cwd: folderWith({ 'a.7z': '7z' }) });
  expect(errorsIn(stderr)[0]).toContain('a.7z: it is an archive of a kind that is not opened');
});

test('an encrypted archive is an error until it is unpacked, and loses no Item meanwhile', async () => {
  const [a, b] = [{ 'a_20240101.tif': degreeTile() }, { 'b_20240101.tif': degreeTile(11) }];
  const { folder, out, again } = await buildWith({ 's.zip': await zipOf({ ...a, ...b }) }, ON);
  folderWith({ 's.zip': await zipOf({ ...a, ...b }, { password: 'secret' }) }, `${folder}/data`);
  fs.mkdirSync(`${folder}/data/s`);
  expect((await again()).code).toBe(1);
  folderWith(a, `${folder}/data/s`);
  const { code, stderr } = await again();
  expect([code, stderr]).toEqual([0, expect.stringMatching(/warning: .*s\.zip: it is encrypted; the folder s\//)]);
  expect(idsIn(out).sort()).toEqual(['s_a_20240101', 's_b_20240101']);
});

test('collections that share a folder tell of each archive once, and of no note of GDAL’s', async () => {
  const collections = ['a', 'b'].map((id) => ({ id, ...ON }));
  const cwd = folderWith({
    'recipe.yaml': JSON.stringify({ version: 1, id: 'x', collections }),
    'data/a_20240101.tif.gz': gzipSync(degreeTile()),
    'data/a_20240101.tif.gz.properties': 'compressed_size=1',
    'data/cut.zip': 'PK',
    'data/parts.zip.001': 'PK',
  });
  const { stderr } = await stacsmith(['build', 'recipe.yaml', '-o', 'out'], { cwd });
  expect(stderr.match(/cut\.zip|parts\.zip|properties|\d+ errors?/g)).toEqual(['cut.zip', 'parts.zip', '1 error']);
});

test('audit finds a member that has changed or gone', async () => {
  const { out, folder } = await buildWith(
    { 's.zip': await zipOf({ 'a_20240101.tif': degreeTile(), 'b_20240101.tif': degreeTile() }) },
    ON,
  );
  folderWith({ 's.zip': await zipOf({ 'a_20240101.tif': degreeTile(40) }) }, `${folder}/data`);
  const { code, stdout } = await stacsmith(['audit', `${out}/catalog.json`]);
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/s_a_20240101[^]*proj:transform[^]*s_b_20240101[^]*is dead/),
  ]);
  expect((await stacsmith(['validate', `${out}/catalog.json`])).stdout).toContain('b_20240101.tif');
});

test('a bucket’s archives are read in place, and an Item’s hrefs name the bucket', async () => {
  const s3 = await startS3();
  try {
    const scene = (day) => ({ [`a b_2024010${day}.tif`]: degreeTile() });
    await s3.put('in/k4.zip', await zipOf(scene(4)));
    await s3.put('in/k5.tar', tarOf(scene(5)));
    await s3.put('in/k7.tar.gz', gzipSync(tarOf(scene(7))));
    await s3.put('in/k5/a b_20240105.tif', degreeTile());
    await s3.put('in/z_20240101.tif.gz', gzipSync(degreeTile()));
    const { out, code } = await initAndBuild('s3://bucket/in', ['--endpoint', s3.store.endpoint]);
    expect([
      code,
      ...walkCatalog(out)
        .items.map(({ assets }) => assets.data.href)
        .sort(),
    ]).toEqual([
      0,
      '/vsigzip//vsis3/bucket/in/z_20240101.tif.gz',
      '/vsitar//vsis3/bucket/in/k7.tar.gz/a b_20240107.tif',
      '/vsizip//vsis3/bucket/in/k4.zip/a b_20240104.tif',
      's3://bucket/in/k5/a b_20240105.tif',
    ]);
    const audit = await stacsmith(['audit', `${out}/catalog.json`, '--endpoint', s3.store.endpoint, '--json']);
    expect([audit.code, audit.stdout + audit.stderr]).toEqual([0, expect.not.stringMatching(/not checked|"reason"/)]);
  } finally {
    await s3.stop();
  }
});
