import { expect, test } from 'vitest';
import { timeReader } from './cf-time.ts';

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
