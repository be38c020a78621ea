import { expect, test } from 'vitest';
import { layersOf } from './layers.ts';
import { parseIndex } from './parse-index.ts';

const layers = (text, size) => layersOf({ entries: parseIndex(text, size) });
const numbered = (...lines) => lines.map((line, i) => `${i + 1}:${100 * i}:d=2024051012:${line}`).join('\r\n');

test.each([
  ['anl:', 'point_in_time', { end_timedelta: 0 }],
  ['45 min fcst:', 'point_in_time', { end_timedelta: 2700 }],
  ['2 day fcst:', 'point_in_time', { end_timedelta: 172_800 }],
  ['0-0 day max fcst:', 'periodic_max', { start_timedelta: 0, end_timedelta: 0, statistic_type: 'max' }],
  ['0-1 hour acc fcst:', 'periodic_acc', { forecast_layer_type: 'periodic_summary', end_timedelta: 3600 }],
  ['10-15 min ave fcst:', 'periodic_ave', { start_timedelta: 600, end_timedelta: 900 }],
  ['0-15 min acc fcst:', 'cumulative_acc', { forecast_layer_type: 'cumulative_summary' }],
  ['0-1 day acc fcst:', 'cumulative_acc', { end_timedelta: 86_400 }],
  ['6 hour fcst:ENS=+1', 'point_in_time__ENS=+1', { qualifiers: ['ENS=+1'] }],
  [
    '0-6 hour acc fcst:prob >0.254:prob fcst 0/10',
    'cumulative_acc__prob_>0.254__prob_fcst_0/10',
    { end_timedelta: 21_600 },
  ],
  [
    '1 month fcst:',
    '1_month_fcst',
    { forecast_valid: '1 month fcst', forecast_layer_type: 'other', end_timedelta: undefined },
  ],
  [':', 'unspecified', { forecast_valid: '' }],
])('“%s” is keyed %s', (forecast, kind, fields) => {
  expect(layers(numbered(`TMP:2 m above ground:${forecast}`))).toEqual({
    [`TMP__2_m_above_ground__${kind}`]: expect.objectContaining({ description: 'Temperature', unit: 'K', ...fields }),
  });
});

test('sub-messages share their bytes, and shift the bands after them', () => {
  const text = ['1:0:', '2.1:50:', '2.2:50:', '3:80:']
    .map((start, i) => `${start}d=2024051012:V${i}:surface:anl:`)
    .join('\n');
  const ranges = (size) =>
    Object.values(layers(text, size)).map((layer) => [
      layer.grib_message,
      layer.start_byte,
      layer.byte_size,
      layer.gdal_band,
    ]);
  expect(ranges(200)).toEqual([
    [1, 0, 50, undefined],
    [2, 50, 30, undefined],
    [2, 50, 30, 3],
    [3, 80, 120, 4],
  ]);
  expect(ranges().at(-1)[2]).toBeNull();
});

test('no layer takes another’s key', () => {
  const text = numbered(
    'APCP:surface:0-6 hour acc fcst:',
    'APCP:surface:0-6 hour acc fcst:',
    'VIS:surface:15 min fcst:',
    'VIS:surface:30 min fcst:',
  );
  expect(Object.keys(layers(text))).toEqual([
    'APCP__surface__cumulative_acc',
    'APCP__surface__cumulative_acc__2',
    'VIS__surface__point_in_time_15_min_fcst',
    'VIS__surface__point_in_time_30_min_fcst',
  ]);
});

test('a variable that an index gives by number is looked up, but not in another centre’s table', () => {
  const text = numbered(
    ...[
      'master_table=2 parmcat=0 parm=0',
      'center=7 local_table=1 parmcat=16 parm=196',
      'center=98 local_table=1 parmcat=16 parm=196',
    ].map((code) => `var discipline=0 ${code}:surface:anl:`),
  );
  expect(Object.values(layers(text)).map(({ unit }) => unit)).toEqual(['K', 'dB', null]);
});

test('an ECMWF index is read in the order of its offsets', () => {
  const run = { date: '20240510', time: '1200', step: '6' };
  const lines = [
    { ...run, levtype: 'pl', levelist: '500', param: 'gh', number: '3', _offset: 120, _length: 70 },
    { ...run, levtype: 'sfc', param: '2t', _offset: 0, _length: 100 },
  ];
  expect(Object.entries(layers(lines.map((line) => JSON.stringify(line)).join('\n')))).toMatchObject([
    ['2t__surface__point_in_time', { grib_message: 1, byte_size: 100, unit: 'K', end_timedelta: 21_600 }],
    ['gh__500_mb__point_in_time__ENS=+3', { grib_message: 2, start_byte: 120, byte_size: 70, unit: 'gpm' }],
  ]);
});

test('a bad line is named', () => {
  expect(() => parseIndex(`${numbered('TMP:surface:anl:')}\n\n<html>`)).toThrow(/line 3 .*<html>/);
});
