import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { audit, build, init } from '../electron/library.ts';
import { changeItems } from './support/audits.ts';
import { buildWith, jsonLines, stacsmith } from './support/cli.ts';
import { startS3 } from './support/emulators.ts';
import { degreeTile, folderWith, readJson, temporaryFolder, walkCatalog } from './support/files.ts';
import { at, BARE_JPEG, flying, photo, PHOTOS } from './support/photos.ts';

const UNZONED = { OffsetTimeOriginal: undefined };
const WALK = {
  'IMG_1.jpg': photo({ ...at(8, 47), Model: 'Pixel 8', DateTimeOriginal: '2024:05:01 15:00:00' }),
  'IMG_2.jpg': photo({ ...at(8.01, 47), Model: 'iPhone 15' }),
  'IMG_3.JPG': photo({ ...at(8.004, 47.002), Model: 'Pixel 8', DateTimeOriginal: '2024:05:02 09:30:00' }),
  'IMG_4.jpg': photo({ ...at(8, 47.01), Model: 'Pixel 8' }),
};
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]));

/** Proposes a recipe for these files, or for a store, and gives a function that builds it with more `item` settings. */
async function proposed(files) {
  const source = files.uri ? files : path.join(folderWith(within('site', files)), 'site');
  const [{ recipe }, out] = [await init(source), temporaryFolder()];
  const built = async (item = {}, more = {}) => {
    const problems = [];
    const collections = recipe.collections.map((each) => ({ ...each, item: { ...each.item, ...item } }));
    await build({ ...recipe, collections, ...more }, { output: out, onProblem: (each) => problems.push(each) });
    const catalog = walkCatalog(out);
    return { ...catalog, problems, byId: Object.fromEntries(catalog.items.map((each) => [each.id, each])) };
  };
  return { source, out, recipe, built };
}
const builtFrom = async (files, item, more) => (await proposed(files)).built(item, more);

test('a folder is one Item with the hull, the range of times and every camera, and grows with the folder', async () => {
  const { source, built } = await proposed(WALK);
  const { items, problems, collections } = await built();
  expect([items.length, problems, collections[0].item_assets ?? {}]).toEqual([1, [], {}]);
  expect(items[0].geometry.coordinates[0].slice(1).sort()).toEqual([
    [8, 47],
    [8, 47.01],
    [8.01, 47],
  ]);
  expect(items[0]).toMatchObject({
    id: 'site',
    properties: {
      datetime: null,
      start_datetime: '2024-05-01T12:00:00Z',
      end_datetime: '2024-05-02T07:30:00Z',
      instruments: ['Pixel 8', 'iPhone 15'],
    },
    assets: { IMG_2: { roles: ['data'], 'photo:position': [8.01, 47], instruments: ['iPhone 15'] } },
  });
  folderWith({ 'IMG_0.jpg': photo(at(7.99, 46.99)) }, source);
  const [grown, ...others] = (await built()).items;
  expect([grown.id, grown.bbox, Object.keys(grown.assets).length, others]).toEqual([
    'site',
    [7.99, 46.99, 8.01, 47.01],
    5,
    [],
  ]);
});

test('one photo is a point, a line gets a thin hull, and the antimeridian cuts one', async () => {
  const folder = (name, ...places) => places.map((place, i) => [`${name}/${i}.jpg`, photo(at(...place))]);
  const { byId } = await builtFrom(
    Object.fromEntries([
      ...folder('one', [8, 47]),
      ...folder('one/twice', [9, 47], [9, 47]),
      ...folder('line', [8, 47], [8.001, 47.001], [8.002, 47.002]),
      ...folder('fiji', [179.99, -16.8], [-179.98, -16.8], [179.995, -16.7]),
    ]),
  );
  expect(byId.one.geometry).toEqual({ type: 'Point', coordinates: [8, 47] });
  expect(byId.one_twice.geometry).toEqual({ type: 'Point', coordinates: [9, 47] });
  expect(byId.line.bbox).toEqual([7.999995, 46.999995, 8.002005, 47.002005]);
  expect([byId.fiji.geometry.type, byId.fiji.bbox]).toEqual(['MultiPolygon', [179.99, -16.8, -179.98, -16.7]]);
});

test('a photo with no position, and a cut one, are reported and stop no other', async () => {
  const whole = photo(at(20, 20));
  const { items, problems } = await builtFrom({
    'A.jpg': photo({ Make: 'Canon' }),
    'B.jpg': whole.subarray(0, 100),
    'C.jpg': whole.subarray(0, -30),
    'D.jpg': Buffer.concat([whole.subarray(0, -2), Buffer.from(Array.from({ length: 40_000 }, (_, i) => i % 255))]),
    'DSC_0001.jpg': BARE_JPEG,
    ...WALK,
  });
  expect(problems.map(({ severity, code, file }) => [severity, code, path.basename(file)])).toEqual([
    ['warning', 'no-georeference', 'A.jpg'],
    ['warning', 'no-georeference', 'DSC_0001.jpg'],
    ['error', 'damaged-file', 'B.jpg'],
    ['error', 'damaged-file', 'C.jpg'],
    ['error', 'damaged-file', 'D.jpg'],
  ]);
  expect(items).toMatchObject([{ bbox: [8, 47, 8.01, 47.01], assets: { A: { roles: ['data'] } } }]);
});

test.each([undefined, 'photo'])('an unknown zone is one remark on the folder, with split: %s', async (split) => {
  const files = Array.from({ length: 8 }, (_, i) => [`${i}.jpg`, photo({ ...at(8 + i / 100, 47), ...UNZONED })]);
  const { source, built } = await proposed(Object.fromEntries(files));
  for (const { problems, items } of [await built({ split }), await built({ split })]) {
    expect(problems).toMatchObject([{ code: 'unknown-time-zone', file: source }]);
    expect(items.map(({ properties }) => properties['photo:time_zone'])).toEqual(Array(split ? 8 : 1).fill('unknown'));
  }
});

test('a fault of many photos is one warning that counts them', async () => {
  const files = Array.from({ length: 8 }, (_, i) => [`${i}.jpg`, photo({ ...at(8 + i / 100, 47), ...flying(0, -5) })]);
  const { problems } = await builtFrom(Object.fromEntries(files));
  expect(problems).toMatchObject([{ cause: expect.stringMatching(/8 of its 8 photos \(0\.jpg.*3 more.*horizon/) }]);
});

test('split photos take their rows of a table, thumbnails and copies, and a JPEG keeps its DNG', async () => {
  const table = path.join(folderWith({ 't.csv': 'file,title\nIMG_1.jpg,Gate\nraw.jpg,Field\n' }), 't.csv');
  const { byId, files, problems } = await builtFrom(
    {
      'IMG_1.jpg': photo({ ...at(8, 47), Model: 'Pixel 8', Orientation: 6 }),
      'raw.dng': fs.readFileSync(path.join(PHOTOS, 'nadir.tif')),
      'raw.jpg': fs.readFileSync(path.join(PHOTOS, 'nadir.jpg')),
    },
    { split: 'photo', thumbnail: 48, table: { uri: table }, properties: { instruments: ['mine'] } },
    { export: { copy_assets: true } },
  );
  expect(problems).toEqual([]);
  expect(byId.IMG_1.properties).toMatchObject({ title: 'Gate', instruments: ['mine'] });
  expect(Object.keys(byId.raw.assets)).toEqual(['data', 'data.jpg', 'thumbnail']);
  const beside = (key) => fs.readFileSync(path.resolve(files[0], '..', byId.IMG_1.assets[key].href));
  expect([beside('thumbnail').readUInt32BE(16), beside('thumbnail').readUInt32BE(20)]).toEqual([32, 48]);
  expect(byId.IMG_1.assets.data.href).toBe('./IMG_1.jpg');
});

test('rasters beside photos keep their Items and their thumbnails', async () => {
  const tiff = fs.readFileSync(path.join(PHOTOS, 'nadir.tif'));
  const { byId, problems } = await builtFrom({
    ...WALK,
    'IMG_1.jpg.aux.xml': '<PAMDataset><PAMRasterBand band="1"/></PAMDataset>',
    'site.tif': degreeTile(10, 50),
    ...within('bands', { 'IMG_0001_1.tif': tiff, 'IMG_0001_2.tif': tiff }),
    ...within('plots', {
      'plot_20200101_red.tif': degreeTile(),
      'plot_20200101_nir.tif': degreeTile(),
      'plot_20200101_thumb.jpg': photo(at(10.5, 50.5)),
    }),
  });
  expect(problems.filter(({ code }) => code !== 'no-date')).toEqual([]);
  const kinds = Object.values(byId).map(({ assets }) =>
    Object.values(assets)
      .map(({ roles }) => roles[0])
      .join(),
  );
  expect(kinds.sort()).toEqual(['data', 'data,data', 'data,data,data,data', 'data,data,thumbnail']);
  expect(byId.site.bbox).toEqual([10, 50, 11, 51]);
});

test('pictures with no position are no data, and a recipe that does not include photos gains none', async () => {
  const { recipe } = await proposed({
    'a_20200101.tif': degreeTile(),
    'logo.jpg': BARE_JPEG,
    'me.jpg': photo({ Make: 'X' }),
  });
  expect(recipe.collections.map(({ item }) => item?.include)).toEqual([undefined]);
  const named = { asset_storage: [{ uri: 'data', chunks: { options: { extensions: ['.jpg'] } } }] };
  const { code, stderr } = await buildWith(WALK, named);
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(/IMG_1\.jpg.*Add photos to item\.include/s)]);
});

test('a bucket gives the Item that a disk does', async () => {
  const bucket = await startS3();
  for (const [name, bytes] of Object.entries(within('walk', WALK))) await bucket.put(name, bytes);
  const { items } = await builtFrom(bucket.store).finally(() => bucket.stop());
  expect(items).toMatchObject([{ id: 'walk', bbox: [8, 47, 8.01, 47.01] }]);
});

test('audit finds a hull that misses a photo, and a point in the wrong place', async () => {
  const { out, built } = await proposed({ ...within('walk', WALK), 'alone.jpg': photo(at(9, 48)) });
  await built();
  const ring = [
    [7.999, 46.999],
    [8.001, 46.999],
    [8, 47.001],
    [7.999, 46.999],
  ];
  changeItems(out, (item) =>
    Object.assign(
      item,
      item.id === 'walk'
        ? { geometry: { type: 'Polygon', coordinates: [ring] }, bbox: [7.999, 46.999, 8.001, 47.001] }
        : { geometry: { type: 'Point', coordinates: [48, 9] }, bbox: [48, 9, 48, 9] },
    ),
  );
  const { findings } = await audit(path.join(out, 'catalog.json'));
  expect(
    findings
      .filter(({ field }) => field === 'geometry')
      .map(({ actual }) => actual.type)
      .sort(),
  ).toEqual(['Point', 'Polygon']);
});

test('footprint and explain read photos', async () => {
  const folder = folderWith({ ...within('walk', WALK), 'none.jpg': photo(at(0, 0)) });
  const [ground, none] = [path.join(PHOTOS, 'nadir.jpg'), path.join(folder, 'none.jpg')];
  const { code, stdout, stderr } = await stacsmith(['footprint', ground, path.join(folder, 'walk', 'IMG_1.jpg'), none]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/none\.jpg: its GPS position is 0°, 0°/)]);
  const [[west, north], , [east, south]] = readJson(PHOTOS, 'corners.json').nadir.corners;
  expect(jsonLines(stdout).map(({ bbox }) => bbox)).toEqual([
    [west, south, east, north].map((degrees) => expect.closeTo(degrees, 6)),
    [8, 47, 8, 47],
  ]);
  await init(path.join(folder, 'walk'), { output: path.join(folder, 'r.yaml') });
  const { properties, fields } = JSON.parse(
    (await stacsmith(['explain', path.join(folder, 'r.yaml'), 'walk', '--json'])).stdout,
  );
  const filesOf = ({ origins }) => origins.map(({ file }) => file);
  expect([properties.start_datetime, properties.end_datetime, fields.geometry].map(filesOf)).toEqual([
    ['IMG_2.jpg'],
    ['IMG_3.JPG'],
    Object.keys(WALK),
  ]);
});

test('a zip of photos gives the Item of its folder', async () => {
  const { items } = await builtFrom({ 'walk.zip': zipSync(WALK) });
  expect(items).toMatchObject([{ id: 'walk', bbox: [8, 47, 8.01, 47.01] }]);
  expect(Object.keys(items[0].assets)).toEqual(['IMG_1', 'IMG_2', 'IMG_3', 'IMG_4', 'archive']);
});

test('photos and tracks in the folder of a flight’s rasters are Items of their own, and a later flight fits', async () => {
  const rasters = { 'ortho.tif': degreeTile(), 'dsm.tif': degreeTile(), 'report.pdf': '%PDF' };
  const track = '<gpx><wpt lon="8" lat="47"/></gpx>';
  const { recipe, built } = await proposed({
    ...within('north', { ...rasters, ...WALK, 'path.gpx': track }),
    ...within('south', rasters),
  });
  folderWith(within('west', rasters), recipe.collections[0].asset_storage[0].uri);
  const { items } = await built();
  expect(items.map(({ id, assets }) => `${id}: ${Object.keys(assets).sort()}`).sort()).toEqual([
    'north: IMG_1,IMG_2,IMG_3,IMG_4',
    'north: dsm,ortho,report',
    'north_path: data',
    'south: dsm,ortho,report',
    'west: dsm,ortho,report',
  ]);
});

test('a photo that is overwritten with no picture is an error, and stays in its Item', async () => {
  const { folder, out, again } = await buildWith(WALK, { item: { include: ['photos'] } });
  folderWith({ 'data/IMG_2.jpg': 'Access denied' }, folder);
  expect(await again()).toMatchObject({ code: 1, stderr: expect.stringMatching(/error: .*IMG_2\.jpg/) });
  expect(Object.keys(walkCatalog(out).items[0].assets)).toContain('IMG_2');
});
