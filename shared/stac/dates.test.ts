import { expect, test } from 'vitest';
import { dateInName, dateInTags } from './dates.ts';

test.each([
  ['scene_20240501.tif', '2024-05-01T00:00:00Z'],
  ['scene-2024-05-01.tif', '2024-05-01T00:00:00Z'],
  ['S2B_MSIL2A_20220301T104031_N0400_R008.tif', '2022-03-01T10:40:31Z'],
  ['LC08_L2SP_047027_20201204_20210313_02_T1_SR_B4.TIF', '2020-12-04T00:00:00Z'],
  ['LC80470272013287LGN00_B4.TIF', '2013-10-14T00:00:00Z'],
  ['MCD43A4.A2020060.h25v03.061.2020069033021.tif', '2020-02-29T00:00:00Z'],
  ['AST_L1T_00305032000040446_20150409135350_78838.tif', '2000-05-03T04:04:46Z'],
  ['tile_20230230.tif', undefined],
  ['tile_120240501.tif', undefined],
])('the date in %s is %s', (name, datetime) => {
  expect(dateInName(name)).toBe(datetime);
});

test('when the data were taken comes before when the file was written', () => {
  const written = { TIFFTAG_DATETIME: '2021:03:04 05:06:07' };
  expect(dateInTags(written)).toBe('2021-03-04T05:06:07Z');
  expect(dateInTags({ ...written, ACQUISITION_DATETIME: '2020-01-01T01:00:00+02:30' })).toBe('2019-12-31T22:30:00Z');
});
