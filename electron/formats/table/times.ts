/** When a table's rows were recorded, by its column of dates. */
import type { Advice } from '../../../shared/problem.ts';
import { toDatetime, toRfc3339 } from '../../../shared/stac/calendar.ts';
import { timesBetween, type Times } from '../../../shared/stac/contents.ts';
import { isBlankWord } from '../../../shared/values/cells.ts';
import { wordsOf } from './headings.ts';

const DATE_WORD = /^(date|datetime|timestamp|datum|fecha|дата|日期|日付|日時)$/;
const TIME_WORD = /^(time|zeit|uhrzeit|hora|heure|время|时间|時刻)$/;
/** Any other word may make it the date of something else, as in “birth date” or “date modified”. */
const PLAIN_WORD =
  /^(utc|gmt|iso|local|gps|fix|stamp|event|acq|acquired|acquisition|obs|observed|observation|survey|surveyed|sample|sampled|sampling|collected|collection|visit|recorded)$/;

const CLOCK =
  '(?:[T ,]+(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?<fraction>\\.\\d+)?)?' +
  ' ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?)?$';
const YEAR = '(?<year>[12]\\d{3})';
const YEAR_FIRST = [`${YEAR}[-/.:](?<month>\\d\\d?)[-/.:](?<day>\\d\\d?)`, `${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)`];
/** The forms of date that a column may hold if its days come before its months, and if they come after. */
const ORDERS = [
  `(?<day>\\d\\d?)[-/.](?<month>\\d\\d?)[-/.]${YEAR}`,
  `(?<month>\\d\\d?)[-/](?<day>\\d\\d?)[-/]${YEAR}`,
].map((own) => [...YEAR_FIRST, own].map((date) => new RegExp(`^${date}${CLOCK}`, 'i')));
const FIX = 'Write times like 2024-05-31 or 2024-05-31T09:30:00Z.';

/** In milliseconds since 1970. NaN for text of none of these forms. */
function instantIn(text: string, forms: RegExp[]): number {
  const fields = forms.find((form) => form.test(text))?.exec(text)?.groups;
  if (!fields) return Number.NaN;
  const hour = fields.half ? String((Number(fields.hour) % 12) + (/p/i.test(fields.half) ? 12 : 0)) : fields.hour;
  return Date.parse(toDatetime({ ...fields, hour }) ?? '');
}

/** What a column comes to in one order of day and month. */
class Reading {
  first = Infinity;
  last = -Infinity;
  read = 0;
  unread = 0;
  example = '';

  constructor(private readonly forms: RegExp[]) {}

  /** `clock` is the cell of a further column, which counts where it completes the date. */
  add(date: string, clock: string): void {
    const whole = clock ? instantIn(`${date} ${clock}`, this.forms) : Number.NaN;
    const time = Number.isNaN(whole) ? instantIn(date, this.forms) : whole;
    if (Number.isNaN(time)) {
      if (this.unread++ === 0) this.example = date.slice(0, 40);
      return;
    }
    this.read++;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
  }
}

export class RowTimes {
  private readonly readings = ORDERS.map((forms) => new Reading(forms));

  private constructor(
    private readonly heading: string,
    private readonly dateAt: number,
    private readonly clockAt: number,
  ) {}

  /** Undefined where no heading names a date or a time. */
  static under(header: string[]): RowTimes | undefined {
    const headings = header.map((heading) => wordsOf(heading).filter((word) => !PLAIN_WORD.test(word)));
    const isTime = (word: string): boolean => TIME_WORD.test(word);
    const isDate = (word: string): boolean => DATE_WORD.test(word);
    const dateAt = headings.findIndex(
      (words) => words.some(isDate) && words.every((word) => isDate(word) || isTime(word)),
    );
    const timeAt = headings.findIndex((words) => words.length === 1 && isTime(words[0]));
    if (dateAt >= 0) return new RowTimes(header[dateAt], dateAt, timeAt);
    return timeAt >= 0 ? new RowTimes(header[timeAt], timeAt, -1) : undefined;
  }

  add(row: string[]): void {
    const date = row[this.dateAt]?.trim() ?? '';
    if (!isBlankWord(date)) for (const reading of this.readings) reading.add(date, row[this.clockAt]?.trim() ?? '');
  }

  /** The first and the last time. A column with no date at all is about something else, such as seconds or a geodetic datum. */
  get outcome(): { ends: number[]; note?: Advice } {
    const [best, other] = this.readings.toSorted((a, b) => b.read - a.read);
    const note = (cause: string): Advice => ({ code: 'invalid-date', cause, fix: FIX });
    if (best.read === 0) return { ends: [] };
    if (best.read === other.read && (best.first !== other.first || best.last !== other.last))
      return {
        ends: [],
        note: note(`its dates in “${this.heading}” are not used, since either the day or the month may come first`),
      };
    const ends = [best.first, best.last];
    if (best.unread === 0) return { ends };
    const share = `${best.unread} of ${best.read + best.unread} values in “${this.heading}”`;
    return { ends, note: note(`its times leave out ${share}, which cannot be read, like “${best.example}”`) };
  }
}

export function timesOfSheets(sheets: RowTimes[]): { times?: Times; notes: Advice[] } {
  const outcomes = sheets.map(({ outcome }) => outcome);
  const ends = outcomes.flatMap((each) => each.ends);
  return {
    times: ends.length > 0 ? timesBetween(toRfc3339(Math.min(...ends)), toRfc3339(Math.max(...ends))) : undefined,
    notes: outcomes.flatMap(({ note }) => note ?? []),
  };
}
