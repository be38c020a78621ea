import path from 'node:path';
import { expect, test } from 'vitest';
import { degreeTile, folderWith } from '../../test/support/files.ts';
import { INDEX, MESSAGES } from '../../test/support/grib.ts';
import { initAndBuild } from '../../test/support/products.ts';
import { init } from '../library.ts';
import { HrrrCopy } from '../sources/hrrr/recognise.ts';

const GRIB = Buffer.concat(MESSAGES);
const FORECAST = 'hrrr.20240510/conus/hrrr.t12z.wrfsfcf06.grib2';

test('each region and product is a Collection with its own days and hours, and its gaps are counted', async () => {
  const folder = folderWith({
    [`copy/${FORECAST}.idx`]: INDEX,
    'copy/hrrr.20240512/conus/hrrr.t00z.wrfsfcf48.grib2.idx': INDEX,
    'copy/hrrr.20240511/alaska/hrrr.t03z.wrfprsf01.ak.grib2.idx': INDEX,
  });
  const { recipe, found } = await init(folder);
  const common = { cloud: 'aws', region: 'conus', product: 'sfc' };
  expect(recipe.collections.map(({ hrrr }) => hrrr)).toEqual([
    { ...common, start: '2024-05-10', end: '2024-05-12', cycle_hours: [0, 12], forecast_hours: [6, 48] },
    {
      ...common,
      region: 'alaska',
      product: 'prs',
      start: '2024-05-11',
      end: '2024-05-11',
      cycle_hours: [3],
      forecast_hours: [1],
    },
  ]);
  expect(recipe.collections[0].asset_storage).toEqual([{ uri: path.join(folder, 'copy') }]);
  // 3 days × 2 cycles × 2 hours, less the 2 that are there.
  expect(found[0].guesses.join()).toContain('10 forecasts');
});

test('a folder within the copy takes only its own forecasts, and reads from the root', async () => {
  const folder = folderWith({ [`${FORECAST}.idx`]: INDEX, [`${FORECAST.replace('0510', '0511')}.idx`]: INDEX });
  const [collection] = (await init(path.join(folder, 'hrrr.20240510', 'conus'))).recipe.collections;
  expect(collection).toMatchObject({
    asset_storage: [{ uri: folder }],
    hrrr: { start: '2024-05-10', end: '2024-05-10' },
  });
});

test('other files beside the copy get a Collection that leaves the forecasts out', async () => {
  const { items } = await initAndBuild({
    [FORECAST]: GRIB,
    [`${FORECAST}.idx`]: INDEX,
    'dem_20240101.tif': degreeTile(),
  });
  expect(items.map(({ id }) => id).sort()).toEqual(['dem_20240101', 'hrrr-conus-sfc-2024-05-10T12-FH6']);
});

test.each([
  ['have no index', { [FORECAST]: GRIB }],
  ['lie in other folders', { [path.basename(FORECAST)]: GRIB, [`${path.basename(FORECAST)}.idx`]: INDEX }],
])('forecasts that %s are ordinary GRIB files', async (_, files) => {
  const { recipe, found } = await init(folderWith(files));
  expect([recipe.collections[0].hrrr, found[0].items]).toEqual([undefined, 1]);
});

test('a listing that stopped early still gives the last day', async () => {
  const uri = folderWith({ [`${FORECAST}.idx`]: INDEX, [`${FORECAST.replace('0510', '0630')}.idx`]: INDEX });
  const copy = new HrrrCopy({ uri });
  copy.note({ uri }, { path: `${FORECAST}.idx` });
  expect(await copy.proposal(true)).toMatchObject({
    isCutShort: true,
    recipe: { collections: [{ hrrr: { start: '2024-05-10', end: '2024-06-30' } }] },
  });
});
