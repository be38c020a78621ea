import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { forecastsOf } from '../../../shared/hrrr/archive.ts';
import { hrrrRecipe } from '../../../shared/hrrr/preset.ts';
import { stacsmith } from '../../../test/support/cli.ts';
import { folderWith, readJson, temporaryFolder, walkCatalog } from '../../../test/support/files.ts';
import { covers, faultsOf } from '../../../test/support/geometry.ts';
import { startWebStore } from '../../../test/support/web-store.ts';

const index = (cycle, ...forecasts) =>
  Buffer.from(forecasts.map((forecast, i) => `${i + 1}:${100 * i}:d=${cycle}:VIS:surface:${forecast}:\n`).join(''));
const FILES = {
  'hrrr.20240510/alaska/hrrr.t03z.wrfsubhf01.ak.grib2.idx': index('2024051003', '15 min fcst', '30 min fcst'),
  'hrrr.20240510/alaska/hrrr.t03z.wrfsubhf01.ak.grib2': Buffer.alloc(170),
  'hrrr.20240510/conus/hrrr.t06z.wrfprsf48.grib2.idx': index('2024051006', '48 hour fcst'),
  'hrrr.20240511/conus/hrrr.t01z.wrfprsf00.grib2.idx': index('2024051101', 'anl'),
};
const mirror = folderWith(FILES);
const hrrr = (...args) => stacsmith(['noaahrrr', ...args, '-', '--mirror', mirror]);

test.each([
  ['conus', 'sfc', 4 * 49 + 20 * 19],
  ['conus', 'subh', 24 * 19],
  ['alaska', 'nat', 4 * 49 + 4 * 19],
])('a day of %s %s is %i files', (region, product, files) => {
  expect([...forecastsOf({ region, product, cloud: 'aws', start: '2024-02-29', end: '2024-02-29' })]).toHaveLength(
    files,
  );
});

test('an Alaska Item crosses the antimeridian, links to the cloud, and has a key for each quarter hour', async () => {
  const item = JSON.parse((await hrrr('create-item', 'alaska', 'subh', 'google', '2024-05-10T03', 1)).stdout);
  [156.4066, 41.596, -115.6988, 77.1072].forEach((edge, i) => expect(Math.abs(item.bbox[i] - edge)).toBeLessThan(0.01));
  expect(faultsOf(item.geometry)).toEqual([]);
  expect(
    [
      [173.2, 52.9],
      [-149.9, 61.2],
      [-120, 42],
    ].map((place) => covers(item.geometry, place)),
  ).toEqual([true, true, false]);
  expect(item).toMatchObject({
    id: 'hrrr-alaska-subh-2024-05-10T03-FH1',
    properties: {
      datetime: '2024-05-10T04:00:00Z',
      'forecast:reference_datetime': '2024-05-10T03:00:00Z',
      'noaa-hrrr:forecast_cycle_type': 'standard',
    },
    assets: {
      grib: {
        href: 'https://storage.googleapis.com/high-resolution-rapid-refresh/hrrr.20240510/alaska/hrrr.t03z.wrfsubhf01.ak.grib2',
      },
    },
  });
  const layers = item.assets.grib['grib:layers'];
  expect(layers.VIS__surface__point_in_time_30_min_fcst.byte_size).toBe(70);
  const collection = JSON.parse((await hrrr('create-collection', 'alaska', 'subh', 'google')).stdout);
  expect(Object.keys(collection.item_assets.grib['grib:layers'])).toEqual(expect.arrayContaining(Object.keys(layers)));
});

test.each([
  [['conus', 'sfc', 'aws', '2024-05-10T01', 19], /no forecast hour 19.*0 to 18/],
  [['conus', 'subh', 'aws', '2024-05-10T00', 19], /0 to 18/],
  [['conus', 'sfc', 'aws', '2024-05-10T00', 49], /0 to 48/],
  [['alaska', 'sfc', 'aws', '2024-05-10T01', 0], /00, 03, 06, 09, 12, 15, 18, 21/],
  [['conus', 'sfc', 'azure', '2020-05-10T00', 0], /starts on 2021-03-21/],
  [['conus', 'sfc', 'aws', '2023-02-29T00', 0], /not a cycle/],
  [['hawaii', 'sfc', 'aws', '2024-05-10T00', 0], /conus, alaska/],
])('%j is refused with what is possible', async (args, message) => {
  expect(await hrrr('create-item', ...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a range is fetched concurrently, in order, and its gaps are reported and skipped', async () => {
  let [open, most] = [0, 0];
  const store = await startWebStore(FILES, async () => {
    most = Math.max(most, ++open);
    await new Promise((resolve) => setTimeout(resolve, 5));
    open--;
  });
  onTestFinished(store.stop);
  const file = path.join(temporaryFolder(), 'items.json');
  const { code, stderr } = await stacsmith([
    'noaahrrr',
    'create-item-collection',
    'conus',
    'prs',
    'aws',
    '2024-05-10',
    '2024-05-11',
    file,
    '--mirror',
    store.url,
  ]);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/hrrr.t00z.wrfprsf00.grib2: the archive has no index[^]*2 Items, of 1,152 files/),
  ]);
  expect(readJson(file).features.map(({ id, collection }) => [id, collection])).toEqual(
    ['2024-05-10T06-FH48', '2024-05-11T01-FH0'].map((when) => [`hrrr-conus-prs-${when}`, 'noaa-hrrr-prs-conus']),
  );
  expect(most).toBeGreaterThan(4);
});

test('the preset’s recipe builds the Items of create-item', async () => {
  const recipe = hrrrRecipe(
    { region: 'conus', product: 'prs', cloud: 'azure', start: '2024-05-10', end: '2024-05-10', legacy_fields: true },
    { uri: mirror },
  );
  const folder = folderWith({ 'r.json': JSON.stringify(recipe) });
  expect((await stacsmith(['build', 'r.json', '-o', 'out'], { cwd: folder })).code).toBe(0);
  const { items, collections } = walkCatalog(path.join(folder, 'out'));
  const alone = JSON.parse(
    (await hrrr('create-item', 'conus', 'prs', 'azure', '2024-05-10T06', 48, '--legacy-fields')).stdout,
  );
  expect(items).toEqual([{ ...alone, collection: 'noaa-hrrr-prs-conus', links: expect.anything() }]);
  expect(Object.keys(alone.properties).filter((key) => key.startsWith('forecast:reference'))).toEqual([
    'forecast:reference_time',
  ]);
  expect(collections[0]['cube:variables'].TMP.dimension_domains.level).toContain('500 mb');
});
