import { InputError } from '../problem.ts';
import { MONTHS, patternOf, readBy } from '../stac/calendar.ts';
import { parseDatetime } from '../stac/dates.ts';

const SEPARATOR = '[-_./ ,]*';
const CLOCK =
  '(?:[T_ -]?(?<hour>\\d\\d)(?:[:.-]?(?<minute>\\d\\d)(?:[:.-]?(?<second>\\d\\d)(?<fraction>\\.\\d+)?)?)?Z?)?';
/** With nothing between them, the end of the year in 02/11/2021 would pass for an hour. */
const CLOCK_APART = `(?!\\d)${CLOCK}`;
const YEAR = '(?<year>(?:19|20)\\d\\d)';
const NAMED = `(?<monthName>(?:${MONTHS.join('|')})[a-z]*)`;

/** Spellings that can be read one way only. The first spelling that fits is taken. */
const UNAMBIGUOUS = [
  `${YEAR}[-_./]?(?<month>\\d\\d)[-_./]?(?<day>\\d\\d)${CLOCK}`,
  `A?${YEAR}[-_.]?(?<ordinal>\\d{3})${CLOCK}`,
  `(?<day>\\d\\d?)${SEPARATOR}${NAMED}${SEPARATOR}${YEAR}${CLOCK}`,
  `${NAMED}${SEPARATOR}(?<day>\\d\\d?)${SEPARATOR}${YEAR}${CLOCK}`,
  `${YEAR}${SEPARATOR}${NAMED}${SEPARATOR}(?<day>\\d\\d?)?`,
  `${NAMED}${SEPARATOR}${YEAR}`,
  `${YEAR}(?:[-_./](?<month>\\d\\d))?`,
];
/** Spellings that are taken only if a single date comes of them. */
const AMBIGUOUS = ['%d?%m?%Y', '%m?%d?%Y', '%Y%m', '%y?%m?%d', '%d?%m?%y', '%m?%d?%y'];

const unnamed = (pattern: string): string => pattern.replace(/\(\?<\w+>/g, '(?:');

/** What a date may look like within a file name. */
export function datePattern(format?: string): string {
  return unnamed(
    format
      ? patternOf(format)
      : [...UNAMBIGUOUS.slice(0, -1), '\\d\\d?[-_./]?\\d\\d?[-_./]?(?:\\d{4}|\\d\\d)', UNAMBIGUOUS.at(-1)].join('|'),
  );
}

/** The format of a day also reads a day that a time follows. */
function readByFormat(text: string, format: string, isEnd: boolean): string | undefined {
  const isOfDay = /%[dj]/.test(format) && !/%[HMS]/.test(format);
  return readBy(patternOf(format) + (isOfDay ? CLOCK_APART : ''), text, isEnd);
}

/** Each date that the text may be, with a format that reads it so. The formats take the text's own marks. */
function readingsOf(text: string, isEnd: boolean): Map<string, string> {
  const marks = /^\d+([-_./])\d+([-_./])\d/.exec(text)?.slice(1);
  const digits = /^\d*/.exec(text)![0].length;
  const readings = new Map<string, string>();
  for (const spelling of AMBIGUOUS) {
    const [first, ...others] = spelling.split('?');
    const format = first + others.map((part, i) => (marks?.[i] ?? '') + part).join('');
    // Without marks, only two digits for each day and month say where the parts end.
    const isParted = marks ? others.length > 0 : digits === format.replace('%Y', 'yyyy').length;
    const datetime = isParted && readByFormat(text, format, isEnd);
    if (datetime && /^(19|20)/.test(datetime) && !readings.has(datetime)) readings.set(datetime, format);
  }
  return readings;
}

/** How the user is to choose among formats that read a text, of which there may be none. */
export type FormatHint = (formats: string[]) => string;

const inRecipe: FormatHint = (formats) =>
  formats.length > 0
    ? `Set date_format to ${formats.join(' or ')}.`
    : 'Correct it, or set date_format to the way it is written, in the codes of strftime.';

/**
 * RFC 3339 from a date as people write it. `format` is as for strftime, and settles what would be ambiguous. A year, a
 * month or a day stands for its first second, or with `isEnd` for its last.
 */
export function readDate(given: string, format?: string, isEnd = false, hint = inRecipe): string {
  const text = given.normalize('NFKC').trim();
  const read = (pattern: string): string | undefined => readBy(pattern, text, isEnd);
  const certain =
    (format && readByFormat(text, format, isEnd)) ||
    read(`(?<year>\\d{4})[-:/](?<month>\\d\\d)[-:/](?<day>\\d\\d)`) ||
    (/^\d{4}[-:/]\d\d[-:/]\d\d/.test(text) && parseDatetime(text, true)) ||
    (!format && UNAMBIGUOUS.map(read).find(Boolean));
  if (certain) return certain;
  const readings = readingsOf(text, isEnd);
  if (!format && readings.size === 1) return [...readings.keys()][0];
  throw new InputError(
    format || readings.size === 0
      ? `“${text}” is not a date${format ? ` like ${format}` : ''}`
      : `the date “${text}” is ambiguous: ${[...readings.keys()].map((each) => each.slice(0, 10)).join(' or ')}`,
    hint([...readings.values()]),
    'invalid-date',
  );
}
