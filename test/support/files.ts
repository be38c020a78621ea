import fs from 'node:fs';
import path from 'node:path';
import { epsgKeys, writeGeoTiff } from '../../electron/sample/write-geotiff.ts';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const RASTERS = path.join(ROOT, 'test', 'rasters');

export const FAULTS = path.join(ROOT, 'test', 'faults');

export const temporaryFolder = () => fs.mkdtempSync(path.join(process.env.STACSMITH_TEST_SANDBOX, 'case-'));
export const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));

/** Makes a folder from paths and their contents. */
export function folderWith(files, folder = temporaryFolder()) {
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

/** A lon/lat raster that covers exactly one degree each way from its south-west corner. */
export function degreeTile(west = 10, south = 50, pixel = () => 1, more = {}) {
  return writeGeoTiff({
    width: 32,
    height: 32,
    tileSize: 16,
    transform: [1 / 32, 0, west, 0, -1 / 32, south + 1],
    geoKeys: epsgKeys(4326),
    pixel,
    ...more,
  });
}

/** The text of every file in a folder, by its path with forward slashes, leaving out build state. */
export function snapshot(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => !name.startsWith('.stacsmith') && fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

/** Follows a catalog's links as a client would. */
export function walkCatalog(folder) {
  const follow = (file, rel) =>
    readJson(file)
      .links.filter((link) => link.rel === rel)
      .map(({ href }) => path.resolve(path.dirname(file), href));
  const collections = follow(path.join(folder, 'catalog.json'), 'child');
  const files = collections.flatMap((file) => follow(file, 'item'));
  return { collections: collections.map((file) => readJson(file)), items: files.map((file) => readJson(file)), files };
}

export const rampTile = (west = 10, south = 50) => degreeTile(west, south, (x) => x);

/** How a picture's file starts, which is all that is read of one that only goes with the data. */
export const PICTURES = { png: Buffer.from('89504e470d0a1a0a', 'hex'), jpeg: Buffer.from('ffd8ffe0', 'hex') };
