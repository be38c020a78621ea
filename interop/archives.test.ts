import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { whereverItLies, zipOf } from '../test/support/archives.ts';
import { buildWith, run, stacsmith } from '../test/support/cli.ts';
import { folderWith, rampTile, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { CORPUS, PEERS, python } from './support.ts';

const ON = { asset_storage: [{ uri: 'data', archives: true }] };
const foldersIn = (folder) =>
  fs
    .readdirSync(path.join(CORPUS, folder), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() && entry.name !== 'published' ? `${folder}/${entry.name}` : []));
const DELIVERIES = [...foldersIn('products').flatMap(foldersIn), ...foldersIn('deliveries')];
/** Programs other than the libraries that read the archives. Each packs the current folder's files into "$0". */
const PACKERS = {
  '.zip': `${PEERS}/python -m zipfile -c "$0" *`,
  '.tar': 'tar -cf "$0" .',
  '.tar.gz': 'tar --format=pax -czf "$0" *',
};

async function pack(command, folder, archive) {
  expect(await run('sh', ['-c', command, archive], { cwd: folder })).toMatchObject({ code: 0 });
  return archive;
}

async function catalogOf(source) {
  const cwd = temporaryFolder();
  const proposed = await stacsmith(['init', source, '-o', 'recipe.yaml'], { cwd });
  if (proposed.code === 2) return { code: 2, items: [], files: [] };
  const { code } = await stacsmith(['build', 'recipe.yaml', '-o', 'out'], { cwd });
  return { code, ...walkCatalog(path.join(cwd, 'out')) };
}

test.each(DELIVERIES)('%s gives the same Items from a zip, a tar and a tar.gz', { timeout: 300_000 }, async (name) => {
  const folder = path.join(temporaryFolder(), path.basename(name));
  fs.cpSync(path.join(CORPUS, name), folder, { recursive: true });
  // An Item with no date takes its file's time, which a zip keeps to two seconds.
  for (const each of fs.readdirSync(folder, { recursive: true })) {
    fs.chmodSync(path.join(folder, each), 0o755);
    fs.utimesSync(path.join(folder, each), 1.6e9, 1.6e9);
  }
  fs.chmodSync(folder, 0o755);
  const wanted = await catalogOf(folder);
  if (name.startsWith('products')) expect([wanted.code, wanted.items.length > 0]).toEqual([0, true]);
  const checksums = await python('read_assets.py', wanted.files);
  for (const [ending, command] of Object.entries(PACKERS)) {
    const { code, items, files } = await catalogOf(await pack(command, folder, folder + ending));
    expect([code, items.map(whereverItLies)]).toEqual([wanted.code, wanted.items.map(whereverItLies)]);
    expect(await python('read_assets.py', files)).toEqual(checksums);
  }
});

test('GDAL and rasterio open every form of href, on a disk and on the web', async () => {
  const name = 'año 1+1 #2 %20_20240101.tif';
  const folder = folderWith({ [`${'long folder/'.repeat(10)}${name}`]: rampTile() });
  const files = {
    'p q_20240101.tif.gz': gzipSync(rampTile()),
    'macos.zip': await zipOf({ [name]: rampTile() }, { useUnicodeFileNames: false }),
    'outer.zip': await zipOf({ 'in.zip': await zipOf({ [name]: rampTile() }) }),
  };
  for (const [at, [ending, command]] of Object.entries(PACKERS).entries())
    files[`a b${at}${ending}`] = fs.readFileSync(
      await pack(command, folder, path.join(temporaryFolder(), `a${ending}`)),
    );
  const web = await startWebStore(files);
  try {
    const plain = await buildWith({ [name]: rampTile() });
    const [{ data: checksum }] = await python('read_assets.py', walkCatalog(plain.out).files);
    const remote = {
      asset_storage: Object.keys(files).map((each) => ({ uri: `${web.url}/${encodeURI(each)}`, archives: true })),
    };
    for (const [collection, flags] of [
      [ON, []],
      [remote, []],
      [ON, ['--asset-base-url', web.url]],
    ]) {
      const { out, code } = await buildWith(files, collection, { flags });
      const catalog = walkCatalog(out);
      expect([code, await python('read_assets.py', catalog.files)]).toEqual([0, Array(6).fill({ data: checksum })]);
      for (const { assets } of catalog.items)
        expect((await run('gdalinfo', ['-checksum', assets.data.href])).stdout).toContain(`Checksum=${checksum}`);
    }
  } finally {
    web.stop();
  }
});

/** Deflate64 differs from deflate only in its longest matches and its window, so a stream without those is both. */
test('a zip with the method Deflate64 is read', async () => {
  const script = `import sys, zipfile, zlib
zipfile._get_compressor = lambda *_: zlib.compressobj(6, zlib.DEFLATED, -15, 8, zlib.Z_HUFFMAN_ONLY)
zipfile._check_compression = lambda _: None
with zipfile.ZipFile(sys.argv[1], "w", 9) as archive: archive.write("a_20240101.tif")`;
  const folder = folderWith({ 'a_20240101.tif': rampTile() });
  expect(await run(`${PEERS}/python`, ['-c', script, 'a.zip'], { cwd: folder })).toMatchObject({ code: 0 });
  const { out, code } = await buildWith({ 'a.zip': fs.readFileSync(`${folder}/a.zip`) }, ON, {
    flags: ['--copy-assets'],
  });
  expect([code, fs.readFileSync(`${out}/c/a_a_20240101/a_20240101.tif`)]).toEqual([0, Buffer.from(rampTile())]);
});
