import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildWith, jsonLines, stacsmith } from '../../test/support/cli.ts';
import { degreeTile, folderWith, readJson, snapshot, temporaryFolder, walkCatalog } from '../../test/support/files.ts';
import { wrongOnPurpose } from '../../test/support/own-audit.ts';

const tiles = (...names) => Object.fromEntries(names.map((name, i) => [`${name}_20240101.tif`, degreeTile(10 + i)]));
const BY_NAME = { item: { pattern: '{id}_{date}.tif' } };
const idsIn = (out) => walkCatalog(out).items.map(({ id }) => id);
const withoutIndex = (out) => fs.rmSync(path.join(out, '.stacsmith', 'index.ndjson'));

function changeCollection(folder, change) {
  const recipe = readJson(folder, 'recipe.json');
  change(recipe.collections[0]);
  fs.writeFileSync(path.join(folder, 'recipe.json'), JSON.stringify(recipe));
}

function empty(folder, clutter = {}) {
  fs.rmSync(folder, { recursive: true });
  fs.mkdirSync(folder);
  folderWith(clutter, folder);
}

test.each([
  [{}, true],
  [{}, false],
  [{ copy_assets: true }, false],
  [{ format: 'geoparquet' }, false],
  [{ asset_base_url: 'https://example.org/data' }, false],
])('a folder that held two Items and is empty stops the build (%j, index: %s)', async (options, hasIndex) => {
  const files = tiles('disk1/a', 'disk2/2023/b', 'disk2/2024/c');
  const { folder, out, again } = await buildWith(files, BY_NAME, { more: { export: options } });
  if (!hasIndex) withoutIndex(out);
  const before = snapshot(out);
  empty(path.join(folder, 'data', 'disk2'), { '.DS_Store': '', 'Thumbs.db': '' });
  folderWith(tiles('disk1/d'), path.join(folder, 'data'));
  for (const flags of [['--dry-run'], [], []])
    expect(await again(...flags)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/data.disk2 is empty.* 2 Items .*nothing is removed.*--prune/),
    });
  expect(snapshot(out)).toEqual(before);
  expect(await again('--prune')).toMatchObject({ code: 0, stderr: expect.stringContaining('2 Items removed (b, c)') });
  expect((await again()).code).toBe(0);
});

test('a folder that is deleted, or held one Item, or still holds a file, loses its Items', async () => {
  const { folder, out, again } = await buildWith(tiles('1/a', '1/b', '2/c', '3/d', '3/e', '3/f', 'g'), BY_NAME);
  fs.rmSync(path.join(folder, 'data', '1'), { recursive: true });
  empty(path.join(folder, 'data', '2'));
  empty(path.join(folder, 'data', '3'), { 'readme.txt': 'moved' });
  expect((await again('--dry-run')).stderr).toContain('6 Items would be removed (a, b, c, d, e, …).');
  expect((await again()).stderr).toMatch(
    /^1 Item: 0 written, 1 needed no reading, 6 Items removed \(a, b, c, d, e, …\)\.$/m,
  );
  expect(idsIn(out)).toEqual(['g']);
});

test('a drive that holds one band of each Item stops the build before an Item is written without it', async () => {
  const drive = folderWith({ 'a_20240101_nir.tif': degreeTile() });
  const item = { pattern: '{id}_{date}_{asset}.tif' };
  const { folder, out, again } = await buildWith({ 'red/a_20240101_red.tif': degreeTile() }, { item });
  fs.symlinkSync(drive, path.join(folder, 'data', 'nir'));
  await again();
  const before = snapshot(out);
  fs.rmSync(drive, { recursive: true });
  expect(await again()).toMatchObject({ code: 2, stderr: expect.stringMatching(/data.nir cannot be reached/) });
  expect(snapshot(out)).toEqual(before);
});

test('an emptied folder is noticed after the whole project has moved, and its collection been renamed', async () => {
  const { folder } = await buildWith(tiles('disk1/a', 'disk2/b', 'disk2/c'), BY_NAME);
  const cwd = path.join(temporaryFolder(), 'moved');
  fs.renameSync(folder, cwd);
  changeCollection(cwd, (collection) => (collection.id = 'renamed'));
  empty(path.join(cwd, 'data', 'disk2'));
  expect((await stacsmith(['build', 'recipe.json', '-o', 'out'], { cwd })).code).toBe(2);
});

/** Builds two old Items, and then asks only for what is new. */
async function withSince(collection, options = {}, more = {}) {
  const bands = tiles('a_red', 'a_nir', 'b_red');
  const item = { pattern: '{id}_{asset}_{date}.tif' };
  const built = await buildWith(bands, { item, ...collection }, { more: { export: options } });
  const old = (files) => {
    folderWith(files, path.join(built.folder, 'data'));
    for (const name of Object.keys(files)) fs.utimesSync(path.join(built.folder, 'data', name), 1e9, 1e9);
  };
  old({ ...bands, ...tiles('never_red') });
  changeCollection(
    built.folder,
    (each) => (each.asset_storage[0].chunks = { options: { since: '2020-01-01', ...more } }),
  );
  return { ...built, add: (...names) => folderWith(tiles(...names), path.join(built.folder, 'data')) };
}

test.each([
  [{}, {}, true],
  [{}, {}, false],
  [{}, { copy_assets: true }, false],
  [{ tasks: [{ name: 'cogify' }] }, {}, true],
  [{ tasks: [{ name: 'cogify' }] }, {}, false],
])(
  'since keeps the older Items, and takes only new files (%j, %j, index: %s)',
  async (collection, options, hasIndex) => {
    const { out, again, add } = await withSince(collection, options);
    if (!hasIndex) withoutIndex(out);
    const before = snapshot(out);
    expect((await again()).code).toBe(0);
    expect(snapshot(out)).toEqual(before);
    add('c_red');
    for (const flags of [[], ['--prune']]) {
      expect((await again(...flags)).code).toBe(0);
      expect(idsIn(out).sort()).toEqual(['a', 'b', 'c']);
      expect({ ...snapshot(out), 'c/collection.json': before['c/collection.json'] }).toMatchObject(before);
    }
  },
);

test('under since, an older Item gains a new band, follows the recipe, counts for no limit, and goes with its files', async () => {
  const { folder, out, again, add } = await withSince({}, {}, { limit: 2 });
  add('a_blue', 'aa_red', 'ab_red');
  changeCollection(folder, (each) => (Object.assign(each, { id: 'renamed' }).item.properties = { gsd: 5 }));
  expect((await again()).stderr).not.toContain('Items removed');
  expect(walkCatalog(out).items.map(({ id, assets, properties }) => [id, Object.keys(assets), properties.gsd])).toEqual(
    [
      ['a', ['blue', 'nir', 'red'], 5],
      ['aa', ['red'], 5],
      ['b', ['red'], 5],
    ],
  );
  fs.rmSync(path.join(folder, 'data', 'b_red_20240101.tif'));
  expect((await again()).stderr).toContain('1 Item removed (b)');
});

test('since keeps the older Items in a build from a chunk set', async () => {
  const { folder, out, again, add } = await withSince({});
  add('c_red');
  await stacsmith(['chunks', 'recipe.json', '-o', 'set'], { cwd: folder });
  expect((await again('--use-existing-chunks', 'set')).code).toBe(0);
  expect(idsIn(out).sort()).toEqual(['a', 'b', 'c']);
});

test('a kept Item keeps the sidecars of its copies', async () => {
  const files = { ...tiles('a', 'b'), 'a_20240101.tif.aux.xml': '<PAMDataset/>' };
  const { folder, out, again } = await buildWith(files, BY_NAME, { more: { export: { copy_assets: true } } });
  const before = snapshot(out);
  folderWith({ 'data/a_20240101.tif': 'damaged' }, folder);
  expect((await again()).code).toBe(1);
  expect(snapshot(out)).toEqual(before);
});

async function withEditedItem() {
  const built = await buildWith(tiles('a', 'b'), BY_NAME, { more: { export: { copy_assets: true } } });
  const item = readJson(built.out, 'c/a/a.json');
  item.properties.title = 'By hand';
  item.links.push({ rel: 'about', href: './notes.txt' });
  folderWith({ 'c/a/a.json': JSON.stringify(item), 'c/a/notes.txt': 'mine' }, built.out);
  return built;
}

test('an edit to an Item is in its row when only tables are written, and in the tree again after that', async () => {
  wrongOnPurpose('the link that is added by hand leads nowhere', /notes\.txt/);
  const { folder, out, again } = await withEditedItem();
  for (const format of ['ndjson', 'geoparquet', 'ndjson']) expect((await again('--format', format)).code).toBe(0);
  const titles = (items) => items.map(({ properties }) => properties.title);
  expect(titles(jsonLines(snapshot(out)['c/items.ndjson']))).toEqual(['By hand', undefined]);
  expect((await again()).code).toBe(0);
  expect(titles(walkCatalog(out).items)).toEqual(['By hand', undefined]);
  folderWith({ 'data/a_20240101.tif': degreeTile(30) }, folder);
  expect(await again('--format', 'ndjson')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/a.json has been edited/),
  });
});

test('a renamed collection takes its own edits and its edited Item along, with that Item’s files', async () => {
  const { folder, out, again } = await withEditedItem();
  const collection = readJson(out, 'c/collection.json');
  collection.links.push({ rel: 'about', href: './a/notes.txt' });
  folderWith({ 'c/collection.json': JSON.stringify({ ...collection, title: 'Mine' }) }, out);
  changeCollection(folder, (each) => (each.id = 'renamed'));
  for (let time = 0; time < 2; time++) {
    expect(await again()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('Items removed') });
    const { collections, items, files } = walkCatalog(out);
    expect(collections).toMatchObject([{ id: 'renamed', title: 'Mine' }]);
    expect(items).toMatchObject([{ collection: 'renamed', properties: { title: 'By hand' } }, { id: 'b' }]);
    const follow = (from, { href }) => fs.readFileSync(path.resolve(path.dirname(from), href));
    const about = ({ links }) => links.find(({ rel }) => rel === 'about');
    expect(follow(files[0], items[0].assets.data)).toEqual(degreeTile(10));
    expect(String(follow(files[0], about(items[0])))).toBe('mine');
    expect(String(follow(path.join(out, 'renamed/collection.json'), about(collections[0])))).toBe('mine');
    expect(fs.readdirSync(path.join(out, 'c/a'))).toEqual(['a.json', 'a_20240101.tif', 'notes.txt']);
  }
});

test('a file of somebody else’s in the place of a kept row is one error, and the rest is finished', async () => {
  const { out, again } = await buildWith(tiles('a', 'b'), BY_NAME, { flags: ['--format', 'ndjson'] });
  folderWith({ 'c/a/a.json': '{}' }, out);
  expect(await again()).toMatchObject({ code: 1, stderr: expect.stringContaining('a.json was not written by') });
  expect([idsIn(out), snapshot(out)['c/a/a.json']]).toEqual([['b'], '{}']);
});

const setTitle = (out, file, title) => {
  const item = readJson(out, file);
  folderWith({ [file]: JSON.stringify({ ...item, properties: { ...item.properties, title } }) }, out);
};

test('an edit follows its own Item alone, where two renamed collections share an id', async () => {
  const cwd = folderWith(tiles('1/a', '2/a'));
  const build = (...ids) => {
    const collections = ids.map((id, i) => ({ id, asset_storage: [{ uri: String(i + 1) }], ...BY_NAME }));
    return stacsmith(['build', 'r.json', '-o', 'out'], {
      cwd: folderWith({ 'r.json': JSON.stringify({ id: 'r', collections }) }, cwd),
    });
  };
  await build('x', 'y');
  setTitle(cwd, 'out/x/a/a.json', 'By hand');
  expect((await build('x2', 'y2')).code).toBe(0);
  expect(walkCatalog(path.join(cwd, 'out')).items.map(({ bbox, properties }) => [bbox[0], properties.title])).toEqual([
    [10, 'By hand'],
    [11, undefined],
  ]);
});

test('a rename does not hide that an edited Item’s file has changed', async () => {
  wrongOnPurpose('an edited Item is kept whose file has moved east', /^(a|renamed)\b/);
  const { folder, again } = await withEditedItem();
  folderWith({ 'data/a_20240101.tif': degreeTile(30) }, folder);
  changeCollection(folder, (each) => (each.id = 'renamed'));
  expect([(await again()).code, (await again()).code]).toEqual([1, 1]);
});

test('a collection that gets its old id back has its latest edits, and the earlier ones are saved', async () => {
  const { folder, out, again } = await withEditedItem();
  changeCollection(folder, (each) => (each.id = 'renamed'));
  await again();
  setTitle(out, 'renamed/a/a.json', 'Later');
  changeCollection(folder, (each) => (each.id = 'c'));
  expect((await again()).code).toBe(0);
  expect(walkCatalog(out).items[0]).toMatchObject({ collection: 'c', properties: { title: 'Later' } });
  expect(Object.values(snapshot(path.join(out, 'c'))).filter((text) => text.includes('By hand'))).toHaveLength(1);
});

test('a row that is kept follows its project to another folder', async () => {
  wrongOnPurpose('a row is kept whose file is damaged', /^a, asset data: type/);
  const { folder } = await buildWith(tiles('a', 'b'), BY_NAME, { more: { export: { format: 'ndjson' } } });
  const cwd = path.join(fs.realpathSync(temporaryFolder()), 'moved');
  fs.renameSync(folder, cwd);
  folderWith({ 'data/a_20240101.tif': 'damaged' }, cwd);
  await stacsmith(['build', 'recipe.json', '-o', 'out'], { cwd });
  expect(jsonLines(snapshot(cwd)['out/c/items.ndjson']).map(({ assets }) => assets.data.href)).toEqual(
    ['a', 'b'].map((id) => path.join(cwd, 'data', `${id}_20240101.tif`)),
  );
});
