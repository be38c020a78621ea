import { expect, test } from 'vitest';
import { clockOf } from './cf-time.ts';

function timeReader(units, calendar) {
  const { tickOf, timeAt } = clockOf(units, calendar);
  return (value) => timeAt(tickOf(value));
}

test.each([
  ['days since 2000-01-01', '', 60, '2000-03-01T00:00:00Z'],
  ['days since 2000-01-01', 'noleap', 59, '2000-03-01T00:00:00Z'],
  ['days since 2001-01-01', 'all_leap', 366, '2002-01-01T00:00:00Z'],
  ['days since 2000-01-01', '360_day', 720.5, '2002-01-01T12:00:00Z'],
  ['days since 1582-10-04', 'standard', 1, '1582-10-15T00:00:00Z'],
  ['days since 1582-10-04', 'proleptic_gregorian', 1, '1582-10-05T00:00:00Z'],
  // The first step of the NCEP reanalysis.
  ['hours since 1-1-1 00:00:0.0', 'gregorian', 17_067_072, '1948-01-01T00:00:00Z'],
  ['seconds since 1992-10-8 15:15:42.5 -6:00', '', 0, '1992-10-08T21:15:42.500Z'],
  ['minutes since 1970-01-01T00:00:00Z', '', -1, '1969-12-31T23:59:00Z'],
  ['months since 1960-01-01', '360', 13.5, '1961-02-16T00:00:00Z'],
  ['days since 20200115', '', 0, '2020-01-15T00:00:00Z'],
  ['hours since 20200115T063000Z', '', 1, '2020-01-15T07:30:00Z'],
  ['hours since 2020011506', '', 1, '2020-01-15T07:00:00Z'],
  ['hours since 2020/01/15 06:00 +0530', '', 0, '2020-01-15T00:30:00Z'],
  ['hours since 2020-01-15 06:00:00 0:00', '', 0, '2020-01-15T06:00:00Z'],
  ['hours since 2020-01-15 UTC+8', '', 0, '2020-01-14T16:00:00Z'],
  ['minutes since 2021-07-14_06:00:00', '', 30, '2021-07-14T06:30:00Z'],
  // J2000 is the Julian day 2,451,545.
  ['days since -4713-01-01 12:00:00', '', 2_451_545, '2000-01-01T12:00:00Z'],
  ['days since -4713-01-01 12:00:00', 'julian', 2_451_545, '2000-01-01T12:00:00Z'],
  ['days since -4712-01-01 12:00:00', '', 2_451_545, '2000-01-01T12:00:00Z'],
  ['days since -4713-11-24 12:00:00', 'proleptic_gregorian', 2_451_545, '2000-01-01T12:00:00Z'],
  ['Julian days', '', 2_451_545, '2000-01-01T12:00:00Z'],
  ['modified julian day', '', 51_544.5, '2000-01-01T12:00:00Z'],
  // As cftime reads them.
  ['days since -1-01-01', 'standard', 737_805, '2020-01-14T00:00:00Z'],
  ['days since 0000-01-01', 'proleptic_gregorian', 737_805, '2020-01-16T00:00:00Z'],
  ['days since 0000-01-01', 'noleap', 737_805, '2021-05-21T00:00:00Z'],
  ['day as %Y%m%d.%f', '', 20_200_115 + 1 / 24, '2020-01-15T01:00:00Z'],
  ['month as %Y%m.%f', '', 202_004.5, '2020-04-16T00:00:00Z'],
])('%s in the calendar “%s”: %d is %s', (units, calendar, value, instant) => {
  expect(timeReader(units, calendar)(value).instant).toBe(instant);
});

test('a day that the Earth lacks keeps its label, and is its month’s last', () => {
  expect(timeReader('days since 2001-01-01', '360_day')(59)).toEqual({
    label: '2001-02-30T00:00:00Z',
    instant: '2001-02-28T00:00:00Z',
  });
});

test('units and calendars that are unknown are refused', () => {
  expect(() => timeReader('moons since 2000-01-01', '')).toThrow('cannot be read');
  expect(() => timeReader('days since 2000-01-01', 'martian')).toThrow('unknown calendar');
});

test.each(['01-01-1990', '2020-13-01', '2021-02-29', '0000-00-00', '1582-10-10', '202001', '2020-01-15 00:00 EST'])(
  'days since %s are refused',
  (reference) => expect(() => clockOf(`days since ${reference}`, '')).toThrow('cannot be read'),
);

test('a year 0 is in doubt only in a calendar that lacks one', () => {
  expect(clockOf('days since 0000-01-01', 'standard').doubt).toContain('1 BC');
  expect(clockOf('days since 0000-01-01', 'noleap').doubt).toBeUndefined();
});
