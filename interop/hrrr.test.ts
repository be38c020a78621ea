import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { hrrrRecipe } from '../shared/hrrr/preset.ts';
import { stacsmith } from '../test/support/cli.ts';
import { folderWith, readJson, temporaryFolder } from '../test/support/files.ts';
import { CORPUS, python } from './support.ts';

const mirror = path.join(CORPUS, 'hrrr', 'archive');
const hrrr = async (...args) => JSON.parse((await stacsmith(['noaahrrr', ...args, '-', '--mirror', mirror])).stdout);
const tidy = (text) => text?.replace(/\s+/g, ' ').replace('- ', '-').trim();

test.each([0, 2])('forecast hour %i matches the published Item', async (hour) => {
  const published = readJson(CORPUS, 'hrrr', `hrrr-conus-sfc-2024-05-10T12-FH${hour}.json`);
  const item = await hrrr('create-item', 'conus', 'sfc', 'azure', '2024-05-10T12', hour, '--legacy-fields');
  expect(item).toMatchObject({
    id: published.id,
    properties: published.properties,
    assets: { grib: { href: published.assets.grib.href }, index: { href: published.assets.index.href } },
  });
  const [ours, theirs] = [item, published].map(({ assets }) => assets.grib['grib:layers']);
  expect(Object.keys(ours)).toEqual(Object.keys(theirs));
  // Where the peer has no description we may have one, and its stray spaces are gone.
  for (const [key, layer] of Object.entries(theirs))
    expect(ours[key]).toEqual({
      ...layer,
      description: tidy(layer.description) ?? ours[key].description,
      unit: tidy(layer.unit) ?? ours[key].unit,
    });
  expect(
    await python('check_geometry.py', [
      { ...readJson(CORPUS, 'grib', 'expected.json')['hrrr.t06z.wrfsfcf01-TMP.grib2'], name: 'conus', ...item },
    ]),
  ).toEqual([]);
});

test('a catalog from the preset passes the schemas, the forecast and datacube ones among them', async () => {
  const recipe = hrrrRecipe(
    { region: 'conus', product: 'sfc', cloud: 'aws', start: '2024-05-10', end: '2024-05-10' },
    { uri: mirror },
  );
  const output = temporaryFolder();
  await stacsmith(['build', 'r.json', '-o', output], { cwd: folderWith({ 'r.json': JSON.stringify(recipe) }) });
  expect(
    await python('check_catalog.py', null, path.join(output, 'catalog.json'), path.join(CORPUS, 'schemas')),
  ).toMatchObject({ items: 2, faults: [] });
});

test('a Collection has the published dimensions and layers', async () => {
  const [ours, theirs] = [
    await hrrr('create-collection', 'conus', 'sfc', 'azure'),
    readJson(CORPUS, 'hrrr', 'collection.json'),
  ];
  expect(ours).toMatchObject({
    id: theirs.id,
    title: theirs.title,
    license: theirs.license,
    extent: { temporal: theirs.extent.temporal },
  });
  for (const axis of ['x', 'y'])
    ours['cube:dimensions'][axis].extent.forEach((edge, i) =>
      expect(edge).toBeCloseTo(theirs['cube:dimensions'][axis].extent[i], 5),
    );
  expect(ours['cube:dimensions'].level.values).toEqual(theirs['cube:dimensions'].level.values);
  expect(Object.keys(ours.item_assets.grib['grib:layers']).sort()).toEqual(
    Object.keys(theirs.item_assets.grib['grib:layers']).sort(),
  );
});

test.each(['conus sfc', 'conus subh', 'alaska sfc', 'alaska subh'])(
  'the cube of %s has every variable of the inventory',
  async (series) => {
    const text = gunzipSync(
      fs.readFileSync(path.join(CORPUS, 'hrrr', 'inventories', `inventory__${series.replace(' ', '__')}.csv.gz`)),
    ).toString();
    const variables = new Set(
      text
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',')[2]),
    );
    expect(
      Object.keys((await hrrr('create-collection', ...series.split(' '), 'aws'))['cube:variables']).sort(),
    ).toEqual([...variables].sort());
  },
);
