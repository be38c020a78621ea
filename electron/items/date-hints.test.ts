import fc from 'fast-check';
import { expect, test } from 'vitest';
import { datesIn, instantOf, rivalFormatOf } from '../../shared/stac/name-dates.ts';
import { checkCell } from '../../shared/values/cells.ts';
import { readDate } from '../../shared/values/date-spellings.ts';
import { patternReader } from '../../shared/values/pattern.ts';
import { valueOf } from '../../shared/values/values.ts';
import { FUNCTIONS } from '../expressions/functions.ts';

const part = fc
  .tuple(fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 32 })), fc.constantFrom(1, 2, 2))
  .map(([value, width]) => String(value).padStart(width, '0'));
const year = fc.oneof(part, fc.integer({ min: 1990, max: 2030 }).map(String));
const mark = fc.constantFrom('/', '-', '.', '_', '');
const clock = fc.constantFrom('', '', ' 10:30', 'T10:30:21Z', '_1030', ' 10:30:21.5', '10');
const texts = fc
  .tuple(part, mark, part, fc.option(mark, { freq: 2 }), year, clock)
  .map(([a, first, b, second, c, time]) => a + first + b + (second ?? first) + c + time);

function hintOf(read) {
  try {
    read();
    return { formats: [], days: [] };
  } catch ({ message, fix }) {
    return {
      formats: fix.match(/(%\w[-_./]?)*%\w/g) ?? [],
      days: /ambiguous: (.*)/.exec(message)?.[1].split(' or ') ?? [],
    };
  }
}

/** Each place that reads a date. The app shows the same errors. */
const READERS = {
  'a cell': (text, dateFormat) => (checkCell('datetime', text, dateFormat), valueOf('datetime', text, { dateFormat })),
  'a lookup of an end': (text, dateFormat) => valueOf('end_datetime', text, { dateFormat }),
  'an expression': FUNCTIONS.date,
  'a name': (text, dateFormat) => {
    const found = patternReader('a_{datetime}.*', dateFormat)(`a_${text}.tif`);
    return found && valueOf('datetime', found.fields.datetime, { dateFormat });
  },
};

test.each(Object.entries(READERS))('every format that is offered for %s reads it as the hint says', (_, read) => {
  let offers = 0;
  fc.assert(
    fc.property(texts, fc.constantFrom(undefined, undefined, '%d/%m/%y', '%Y%j'), (text, set) => {
      const { formats, days } = hintOf(() => read(text, set));
      const given = formats.map((format) => read(text, format).slice(0, 10));
      if (days.length > 0) expect(given).toEqual(days);
      offers += formats.length;
    }),
    { numRuns: 2000 },
  );
  expect(offers).toBeGreaterThan(200);
});

test('the rival format that init offers reads the same name with day and month swapped', () => {
  let offers = 0;
  fc.assert(
    fc.property(texts, (text) => {
      const name = `a_${text}.tif`;
      for (const { start, end, reading } of datesIn([name])[0]) {
        const [date, rival] = [name.slice(start, end), rivalFormatOf([name.slice(start, end)], reading)];
        if (!rival) continue;
        expect(FUNCTIONS.date(date, rival)).toBe(instantOf(date, reading).replace(/(-\d\d)(-\d\d)/, '$2$1'));
        offers++;
      }
    }),
    { numRuns: 2000 },
  );
  expect(offers).toBeGreaterThan(20);
});

test('the end of a year is no hour, and an expression is told of its own way to choose', () => {
  expect(hintOf(() => readDate('02/11/2021')).formats).toEqual(['%d/%m/%Y', '%m/%d/%Y']);
  expect(readDate('13/11/2021')).toBe('2021-11-13T00:00:00Z');
  expect(readDate('02/11/2021 10:30', '%d/%m/%Y')).toBe('2021-11-02T10:30:00Z');
  expect(readDate('2021-11-02', '%Y-%m')).toBe('2021-11-02T00:00:00Z');
  expect(() => FUNCTIONS.date('02/11/2021')).toThrow(
    expect.objectContaining({ fix: 'Read it with $date(…, "%d/%m/%Y") or $date(…, "%m/%d/%Y").' }),
  );
});
