import { readDate } from '../../../shared/values/date-spellings.ts';

export type Precision = 'time' | 'day' | 'month' | 'year';

export interface Reading {
  format: string;
  /** What it looks like, for a recipe's `parts`. */
  shape: string;
  precision: Precision;
  /** True where other digits often look the same. */
  isWeak: boolean;
  finder: RegExp;
}

export interface DateSpan {
  start: number;
  end: number;
  reading: Reading;
}

const DIGITS: Record<string, number | undefined> = { Y: 4, j: 3 };
const [FIRST_YEAR, LAST_YEAR] = [1800, 2100];
/** Digits earlier than this, with no month and day to bear them out, are more likely a tile's number. */
const FIRST_LONE_YEAR = 1850;

function reading(format: string, { before = '(?<!\\d)', after = '(?!\\d)', isWeak = false } = {}): Reading {
  const digitsIn = (run: string): number =>
    run
      .split('%')
      .slice(1)
      .reduce((sum, letter) => sum + (DIGITS[letter] ?? 2), 0);
  const shape = format
    .replaceAll('.', '\\.')
    .replace(/(%[^b])+/g, (run) => `\\d{${digitsIn(run)}}`)
    .replace('%b', '[a-z]{3}');
  const precision = /%H/.test(format) ? 'time' : /%[dj]/.test(format) ? 'day' : /%[mb]/.test(format) ? 'month' : 'year';
  return { format, shape, precision, isWeak, finder: new RegExp(`${before}${shape}${after}`, 'gi') };
}

const marked = (format: string, marks = '-_.'): string[] => [...marks].map((mark) => format.replaceAll(' ', mark));
const ALONE = { before: '(?<![a-z\\d])', after: '(?![a-z\\d])' };
const sure = (...formats: string[]): Reading[] => formats.map((format) => reading(format));
const weak = (formats: string[], more = {}): Reading[] =>
  formats.map((format) => reading(format, { after: ALONE.after, isWeak: true, ...more }));

/** The longer before the shorter that they hold. */
const READINGS: Reading[] = [
  // Three spellings that are known only by what stands round them.
  reading('%Y%j%H%M%S', { before: '(?<=_[sec])', after: '(?=\\d(?!\\d))' }),
  reading('%Y%j', { before: '(?<=(?:^|/)L[COTEM]\\d{7})', after: '(?=[A-Z]{3}\\d\\d)' }),
  reading('%m%d%Y%H%M%S', { before: '(?<=AST_\\w{2,3}_\\d{3})' }),
  ...sure('%Y%m%dT%H%M%S', '%Y%m%d%H%M%S', ...marked('%Y%m%d %H%M%S'), '%Y-%m-%dT%H%M%S'),
  ...sure(...marked('%Y-%m-%dT%H %M %S', '-_:'), ...marked('%Y-%m-%d %H-%M-%S', '-_'), '%Y%jT%H%M%S', '%Y%j%H%M%S'),
  ...sure('%Y%m%dT%H%M', '%Y%m%d%H%M', '%Y%m%dT%H', '%Y-%m-%dT%H', '%Y%m%d%H'),
  reading('%Y%j.%H%M', { before: '(?<=\\.A)' }),
  ...sure('%Y%m%d', '%Y%j', '%y%b%d%H%M%S', '%d%b%Y', '%Y%b%d', ...marked('%d %b %Y')),
  ...marked('%Y %m %d', '-_./').map((format) => reading(format, { after: '(?![\\da-su-z])' })),
  ...weak(['%d%m%Y', '%m%d%Y', ...marked('%d %m %Y'), ...marked('%m %d %Y')]),
  ...weak(['%Y%m', ...marked('%Y %m', '-_./'), '%Y%b', '%b%Y', ...marked('%Y %b'), ...marked('%b %Y')]),
  ...weak(['%Y'], ALONE),
  ...weak(['%y%m%d'], ALONE),
  ...weak(['%Y'], { before: '(?<=[a-z]{2}|(?<![a-z\\d])[ya])' }),
];

export function instantOf(text: string, { format, isWeak }: Reading, isEnd = false): string | undefined {
  try {
    const datetime = readDate(text, format, isEnd);
    const year = Number(datetime.slice(0, 4));
    return year >= (isWeak ? FIRST_LONE_YEAR : FIRST_YEAR) && year <= LAST_YEAR ? datetime : undefined;
  } catch {
    return undefined;
  }
}

function spansBy(each: Reading, text: string, taken: DateSpan[], isValid: Map<string, boolean>): DateSpan[] {
  const spans: DateSpan[] = [];
  for (let match; (match = each.finder.exec(text));) {
    const [start, end] = [match.index, match.index + match[0].length];
    if (!isValid.has(match[0])) isValid.set(match[0], Boolean(instantOf(match[0], each)));
    if (isValid.get(match[0]) && taken.every((other) => end <= other.start || start >= other.end))
      spans.push({ start, end, reading: each });
    else each.finder.lastIndex = start + 1;
  }
  return spans;
}

/** The dates that every one of the names has, for each name from left to right. */
export function datesIn(names: string[], takesWeak = true): DateSpan[][] {
  const found = names.map((): DateSpan[] => []);
  for (const each of READINGS) {
    // Beside a sure date, only a year by itself is believed: the year of a product that was processed later.
    if (each.isWeak && (!takesWeak || (found[0].length > 0 && (each.format !== '%Y' || each === READINGS.at(-1)))))
      continue;
    const [isValid, spans] = [new Map<string, boolean>(), [] as DateSpan[][]];
    if (!names.every((name, i) => (spans[i] = spansBy(each, name, found[i], isValid)).length > 0)) continue;
    const fewest = spans.reduce((least, own) => (own.length < least.length ? own : least));
    const isAligned = (span: DateSpan): boolean => fewest.some(({ start }) => start === span.start);
    spans.forEach((own, i) =>
      found[i].push(
        ...(own.filter(isAligned).length === fewest.length ? own.filter(isAligned) : own.slice(0, fewest.length)),
      ),
    );
  }
  return found.map((spans) => spans.sort((a, b) => a.start - b.start));
}

/** The same digits with day and month the other way round, where every name can be read so too. */
export function rivalFormatOf(texts: string[], own: Reading): string | undefined {
  const format = own.format.replace(/^%d(.?)%m/, '%m$1%d');
  return format !== own.format && texts.every((text) => instantOf(text, { ...own, format })) ? format : undefined;
}
