import { describe, expect, test } from 'vitest';
import { openCube } from './open.ts';
import { readValues } from './values.ts';

function variable(name, dimensions, shape, values, attributes = {}, more = {}) {
  const read = async (start, count) =>
    count
      .reduce((places, length, at) => places.flatMap((place) => run(length, place * shape[at] + start[at], 1)), [0])
      .map((place) => values[place % values.length]);
  return { name, dimensions, shape, dataType: 'float64', attributes, read, ...more };
}
const run = (length, first, step) => Array.from({ length }, (_, at) => first + at * step);
const axis = (name, values, attributes, more) => variable(name, [name], [values.length], values, attributes, more);
const scalar = (name, value, attributes) => variable(name, [], [], [value], attributes);
const LON_LAT = [axis('lat', [45.5, 46.5]), axis('lon', [10.5, 11.5])];

/** A cube of these variables, with data along each of their axes. */
async function opened(variables, attributes = {}, { part, options = {}, global = {} } = {}) {
  const axes = variables.filter(({ name, dimensions }) => dimensions[0] === name);
  const data = variable(
    'v',
    axes.map(({ name }) => name),
    axes.map(({ shape }) => shape[0]),
    [1],
    attributes,
  );
  const dataset = await openCube({ attributes: global, variables: [...variables, data], mediaType: '' }, part, options);
  const notes = [...dataset.notes];
  return { ...dataset, ...(await dataset.contents(notes)), causes: notes.map(({ cause }) => cause) };
}

test.each([
  ['float32', { valid_range: [0, 0.1] }, [Math.fround(0.1), 0.2, -1], [Math.fround(0.1), NaN, NaN]],
  ['int16', { valid_min: 0, scale_factor: 2 }, [0, -1, 3], [0, NaN, 6]],
  ['int16', { valid_range: [0, -6], _Unsigned: 'true' }, [-6, -5], [65_530, NaN]],
  ['int8', { valid_range: [0, 250] }, [-6, -5], [250, NaN]],
  ['int16', { valid_range: [9, 0] }, [5, 20], [5, 20]],
  ['int16', { missing_value: '-9, -99' }, [-9, -99, 0], [NaN, NaN, 0]],
  ['int16', { missing_value: '' }, [-32_767, 0], [NaN, 0]],
  ['int16', { _FillValue: -1 }, [-32_767, -1], [-32_767, NaN]],
  ['uint32', {}, [4_294_967_295], [NaN]],
  ['int64', {}, [-9_223_372_036_854_775_806n], [NaN]],
  ['uint8', {}, [255], [255]],
])('%s with %j has its missing values', async (dataType, attributes, stored, expected) => {
  expect([...(await readValues(axis('a', stored, attributes, { dataType })))]).toEqual(expected);
});

test('a valid range of floats on packed integers is in unpacked values', async () => {
  const attributes = { valid_range: [150, 350], scale_factor: 0.5, add_offset: 300 };
  const packed = axis('a', [-300, 100, 200], attributes, { dataType: 'int16', floatAttributes: ['valid_range'] });
  expect([...(await readValues(packed))]).toEqual([150, 350, NaN]);
});

describe('axes', () => {
  const UTM = { crs: 'EPSG:32632' };
  const inUnits = (units, size = 1) => [
    axis('y', [5_400_500 / size, 5_401_500 / size], { units }),
    axis('x', [500_500 / size, 501_500 / size], { units }),
  ];

  test.each([
    ['metres', 1],
    ['Km', 1000],
    ['100 km', 1e5],
    ['ft', 0.3048],
    ['US survey foot', 1200 / 3937],
  ])('in %s are scaled to the CRS', async (units, size) => {
    const { grid } = await opened(inUnits(units, size), UTM);
    expect(grid.transform).toEqual([1000, 0, 500_000, 0, -1000, 5_402_000].map((each) => expect.closeTo(each, 4)));
  });

  test.each([
    ['furlongs', 'unknown unit “furlongs”'],
    ['degrees', 'its CRS is in lengths'],
  ])('in %s are an error, unless a CRS is forced', async (units, cause) => {
    await expect(opened(inUnits(units), UTM)).rejects.toThrow(cause);
    const { grid } = await opened(inUnits(units), UTM, { options: { ...UTM, force_crs: true } });
    expect(grid.transform[2]).toBe(500_000);
  });

  test('of float32 have a transform where rounding alone makes them uneven', async () => {
    const float = (name, values) => axis(name, values.map(Math.fround), {}, { dataType: 'float32' });
    const [y, x] = [run(100, 5_430_500.7, -1.4), run(120, 540_100.3, 1.4)];
    const { grid } = await opened([float('y', y), float('x', x)], UTM);
    expect(grid.transform).toEqual([1.4, 0, 540_099.6, 0, -1.4, 5_430_501.4].map((each) => expect.closeTo(each, 2)));
    const stretched = y.map((value, at) => value - at ** 2 / 500);
    expect((await opened([float('y', stretched), float('x', x)], UTM)).grid).toBeUndefined();
  });

  test('may outrun a stale valid range, but not leap out of it', async () => {
    const lon = (values) => [LON_LAT[0], axis('lon', values, { valid_range: [-180, 180] })];
    expect((await opened(lon([179, 180, 181, 182]))).grid.width).toBe(4);
    await expect(opened(lon([-999, 10, 11, 12]))).rejects.toThrow('missing values');
  });

  test('give way to longitudes and latitudes that lie elsewhere', async () => {
    const mapped = [axis('y', [0, 1], { units: 'km' }), axis('x', [0, 1], { units: 'km' })];
    const cells = (north) => [
      variable('lat', ['y', 'x'], [2, 2], [north, north, north + 0.009, north + 0.009]),
      variable('lon', ['y', 'x'], [2, 2], [0, 0.009]),
    ];
    const near = await opened([...mapped, ...cells(0)], { crs: 'EPSG:3857' });
    expect([near.grid.width, near.causes]).toEqual([2, []]);
    const far = await opened([...mapped, ...cells(1)], { crs: 'EPSG:3857' });
    expect([far.grid, far.causes]).toEqual([undefined, [expect.stringContaining('111 km')]]);
  });

  test('outrank a spatial:transform that was left behind by a subset', async () => {
    const { grid, causes } = await opened(LON_LAT, { 'spatial:transform': [1, 0, 0, 0, -1, 60] });
    expect(grid.transform).toEqual([1, 0, 10, 0, -1, 47]);
    expect(causes).toEqual([expect.stringContaining('does not fit its axes')]);
  });
});

describe('times', () => {
  const HOURS = { units: 'hours since 2024-01-01' };
  const RUN = { ...HOURS, standard_name: 'forecast_reference_time' };
  const step = axis('step', [6, 24], { units: 'hours', standard_name: 'forecast_period' });

  test('of one run are its valid times, with the horizon of the last', async () => {
    const variables = [scalar('time', 6, RUN), step, ...LON_LAT];
    const whole = await opened(variables);
    expect(whole.times.properties).toEqual({
      datetime: '2024-01-02T06:00:00Z',
      start_datetime: '2024-01-01T12:00:00Z',
      end_datetime: '2024-01-02T06:00:00Z',
      'forecast:reference_datetime': '2024-01-01T06:00:00Z',
      'forecast:horizon': 'PT24H',
    });
    const [{ name, part }] = await whole.parts('time');
    expect([name, (await opened(variables, {}, { part })).times]).toEqual([
      '20240101T120000',
      {
        datetime: '2024-01-01T12:00:00Z',
        properties: { 'forecast:reference_datetime': '2024-01-01T06:00:00Z', 'forecast:horizon': 'PT6H' },
      },
    ]);
  });

  test('with a dimension of runs are split by run, even if there is only one', async () => {
    const whole = await opened([axis('time', [12], RUN), step, ...LON_LAT]);
    expect((await whole.parts('time')).map(({ name }) => name)).toEqual(['20240101T120000']);
  });

  test('of several runs have a reference time only once they are split', async () => {
    const variables = [axis('time', [0, 12], RUN), step, ...LON_LAT];
    const whole = await opened(variables);
    expect(whole.times.properties).toEqual({
      datetime: null,
      start_datetime: '2024-01-01T06:00:00Z',
      end_datetime: '2024-01-02T12:00:00Z',
    });
    const [, { part }] = await whole.parts('time');
    expect((await opened(variables, {}, { part })).times.properties).toMatchObject({
      start_datetime: '2024-01-01T18:00:00Z',
      'forecast:reference_datetime': '2024-01-01T12:00:00Z',
    });
  });

  test.each([
    [axis('time', [1, 2], { units: 'hours' }), 'has the units “hours”'],
    [axis('time', [1, 2]), 'has no units'],
    [axis('time', [NaN], HOURS), 'no valid time for 1 of 1 step'],
    [axis('time', [45], { units: 'julian day' }), 'outside the years'],
    [axis('time', ['0000-00-00_00:00:00'], {}, { dataType: 'other' }), 'is no date'],
  ])('that cannot be read give a warning: %#', async (time, cause) => {
    const { times, causes } = await opened([time, ...LON_LAT]);
    expect([times, causes]).toEqual([undefined, [expect.stringContaining(cause)]]);
  });

  test('stand where the reference time cannot be read', async () => {
    const began = scalar('reftime', 0, { units: 'hours since 2024-13-01' });
    const { times, causes } = await opened([began, axis('time', [6], HOURS), ...LON_LAT]);
    expect([times.datetime, causes]).toEqual(['2024-01-01T06:00:00Z', [expect.stringContaining('2024-13-01')]]);
  });

  test('in a coverage that cannot be read give a warning', async () => {
    const { causes } = await opened(LON_LAT, {}, { global: { time_coverage_start: 'spring' } });
    expect(causes).toEqual([expect.stringContaining('“spring”')]);
  });

  test('that are none are the cause of the refusal', async () => {
    await expect(opened([axis('time', [], HOURS), ...LON_LAT])).rejects.toThrow('it has no time steps');
  });
});
