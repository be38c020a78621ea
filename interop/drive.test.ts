import fs from 'node:fs';
import path from 'node:path';
import { booleanPointInPolygon } from '@turf/turf';
import { zipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { run, stacsmith } from '../test/support/cli.ts';
import { startS3 } from '../test/support/emulators.ts';
import { folderWith, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { CORPUS, python } from './support.ts';

let drive, truths, built, close;
const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .toSorted();
const only = (...names) => {
  const folder = temporaryFolder();
  for (const name of fs.readdirSync(drive).filter((each) => names.some((start) => each.startsWith(start))))
    fs.cpSync(path.join(drive, name), path.join(folder, name), { recursive: true });
  return folder;
};

async function build(source, item = { include: ['cubes', 'vectors', 'points'] }, more = {}) {
  const folder = folderWith({
    'recipe.json': JSON.stringify({
      version: 1,
      id: 'd',
      collections: [{ id: 'c', asset_storage: [source], item }],
      ...more,
    }),
  });
  const result = await stacsmith(['build', 'recipe.json', '-o', 'out'], { cwd: folder });
  return { ...result, output: path.join(folder, 'out'), items: walkCatalog(path.join(folder, 'out')).items };
}

async function initAndBuild(source, ...flags) {
  const cwd = temporaryFolder();
  expect((await stacsmith(['init', source, '-o', 'recipe.yaml'], { cwd })).code).toBe(0);
  const result = await stacsmith(['build', 'recipe.yaml', '-o', 'out', ...flags], { cwd });
  return { ...result, output: path.join(cwd, 'out'), items: walkCatalog(path.join(cwd, 'out')).items };
}

beforeAll(async () => {
  drive = temporaryFolder();
  truths = await python('make_drive.py', drive);
  built = await initAndBuild(drive);
  // By default a grid's footprint may stray by a whole cell, and so miss a centre.
  close = await initAndBuild(drive, '--max-error', '0.2px');
}, 300_000);

test('a mixed drive gives valid Items with the places, times and counts that its writers know', async () => {
  expect(built.code, built.stderr).toBe(0);
  expect(built.items.map(({ id }) => id).toSorted()).toEqual(Object.keys(truths).toSorted());
  const items = built.items.map((item, at) => (item.properties['proj:shape'] ? close.items[at] : item));
  for (const { id, geometry, properties } of items) {
    const { inside, outside, properties: stated } = truths[id];
    expect.soft(properties, id).toMatchObject(stated);
    expect.soft(inside.filter((point) => !booleanPointInPolygon(point, geometry)).slice(0, 3), id).toEqual([]);
    expect
      .soft(
        outside.filter((point) => booleanPointInPolygon(point, geometry)),
        id,
      )
      .toEqual([]);
  }
  expect((await stacsmith(['validate', path.join(built.output, 'catalog.json')])).code).toBe(0);
});

test('a bucket gives the same Items', async () => {
  const [bucket, folder] = [await startS3(), only('fields', 'store', 'classic', 'polar', 'cloud-new')];
  for (const name of filesIn(folder)) await bucket.put(name, fs.readFileSync(path.join(folder, name)));
  const { items, stderr } = await build({ ...bucket.store, archives: true }).finally(() => bucket.stop());
  expect(items.length, stderr).toBe(13);
  for (const { id, geometry } of items)
    expect(geometry, id).toEqual(built.items.find((item) => item.id === id).geometry);
});

test('real files agree with their own descriptions', async () => {
  const { items } = await initAndBuild(path.join(CORPUS, 'formats'));
  const named = (start) => items.find(({ id }) => id.startsWith(start));
  expect(named('nclimgrid').properties.start_datetime).toBe('1895-01-01T00:00:00Z');
  expect(named('seaice').properties).toMatchObject({ datetime: '2021-12-31T00:00:00Z', 'proj:shape': [448, 304] });
  expect(named('seaice').bbox[3]).toBe(90);
  expect(named('example').properties['table:row_count']).toBe(5);
  expect(named('autzen').properties['pc:count']).toBe(106);
});

test('a recipe splits a cube by time or by variable, and a GeoPackage by layer', async () => {
  const folder = only('calendar-360', 'fields-package');
  const [file, layer] = [path.join(folder, 'fields-package.gpkg'), path.join(drive, 'lone.geojson')];
  await run('ogr2ogr', ['-update', '-nln', 'wells', file, layer]);
  const facts = async (split) =>
    (await build({ uri: folder }, { include: ['vectors'], split })).items.map(({ id, properties }) => [
      id,
      properties['table:row_count'] ?? properties.datetime,
    ]);
  expect(await facts('time')).toEqual([
    ['calendar-360_day_18500116T120000', '1850-01-16T12:00:00Z'],
    ['calendar-360_day_18500230T000000', '1850-02-28T00:00:00Z'],
    ['calendar-360_day_19610211T060000', '1961-02-11T06:00:00Z'],
    ['fields-package', 6],
  ]);
  expect((await facts('variable'))[0]).toEqual(['calendar-360_day_tas', null]);
  expect((await facts('layer')).slice(1)).toEqual([
    ['fields-package_things', 5],
    ['fields-package_wells', 1],
  ]);
});

test('a copy has every file of its dataset', async () => {
  const folder = only('fields-shape', 'fields-esri', 'store-two');
  const { output, items } = await build({ uri: folder }, undefined, { export: { copy_assets: true } });
  const copied = items.flatMap(({ id }) => filesIn(path.join(output, 'c', id)).filter((name) => name !== `${id}.json`));
  expect(copied.toSorted()).toEqual(filesIn(folder));
});

test('a recipe that does not include the new kinds is told what it left out', async () => {
  const { items, stdout, stderr } = await build({ uri: only('classic', 'fields-shape', 'store-two', 'cloud') }, {});
  expect(items.map(({ id }) => id)).toEqual(['classic']);
  for (const words of [
    /1 file \(1 \.zarr.*add cubes/,
    /1 file \(1 \.shp.*add vectors/,
    /3 files \(2 \.laz, 1 \.las.*add points/,
  ])
    expect(stdout + stderr).toMatch(words);
});

test('each cut file is one problem, an archive that unpacks too far is refused, and the build goes on', async () => {
  const folder = only('classic', 'polar', 'fields', 'cloud', 'store-two', 'lone');
  const cut = [
    'classic.nc',
    'polar.nc',
    'cloud-old.las',
    'cloud-new.laz',
    'cloud-packed.laz',
    'fields-json.geojson',
    'fields-shape.shp',
    'fields-package.gpkg',
    'fields-flat.fgb',
    'fields-table.parquet',
    'fields-zipped.zip',
    'fields-esri.gdb/a00000009.gdbtable',
    'store-two.zarr/tas/0.0.0',
  ];
  for (const name of cut)
    fs.truncateSync(path.join(folder, name), Math.floor(0.7 * fs.statSync(path.join(folder, name)).size));
  fs.writeFileSync(path.join(folder, 'bomb.zip'), zipSync({ 'a.shp': new Uint8Array(120e6) }));
  const { code, items, stderr } = await build({ uri: folder });
  expect([code, items.map(({ id }) => id)], stderr).toEqual([1, ['lone']]);
  for (const name of cut)
    expect
      .soft(
        stderr.split('\n').filter((line) => line.includes(name.split('/')[0])),
        name,
      )
      .toEqual([expect.stringContaining('damaged or cut short')]);
  expect(stderr).toMatch(/bomb\.zip.*unpacks past the limit/);
});
