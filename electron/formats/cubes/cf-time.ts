import { InputError } from '../../../shared/problem.ts';

type Day = [year: number, month: number, day: number];

/** Counts days from any start of its own. */
interface Calendar {
  count(day: Day): number;
  dayAt(count: number): Day;
}

const DAY_MS = 86_400_000;
const MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LEAP_MONTHS = MONTHS.with(1, 29);
const UNITS: [RegExp, milliseconds: number][] = [
  [/^(nanosec\w*|ns)$/, 1e-6],
  [/^(microsec\w*|us)$/, 1e-3],
  [/^(millisec\w*|msecs?|ms)$/, 1],
  [/^(sec\w*|s)$/, 1e3],
  [/^min\w*$/, 6e4],
  [/^(hours?|hrs?|h)$/, 36e5],
  [/^(days?|d)$/, DAY_MS],
  [/^weeks?$/, 7 * DAY_MS],
];
const SINCE = /^(\w+)\s+(?:since|after|from|ref|@)\s+(-?\d.*)$/;
const DATES = [/^(\d{4})(\d\d)(\d\d)/, /^(-?\d{1,4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?(?!\d)/];
const CLOCKS = [/^[t_\s]*(\d\d)(\d\d)(\d\d(?:\.\d*)?)?/, /^[t_\s]*(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?/, /^/];
const ZONE = /^\s*(?:z|utc?|gmt)?\s*(?:([+-]|(?<=\s))(\d\d?)(?::?(\d\d))?)?\s*(?:utc|gmt)?$/;
/** CDO's absolute times, whose digits are the date. */
const ABSOLUTE = /^(?:(day) as %y%m%d|(month) as %y%m|year as %y)(?:\.%f)?$/;
const JULIAN_DAYS = /^(?:(modified[ _]julian[ _]d(?:ays?|ate)|mjd)|julian[ _]d(?:ays?|ate)|jd)$/;
/** The day from which Julian days count: in the Julian calendar without and with a year 0, and in the Gregorian. */
const JULIAN_EPOCHS = ['-4713,1,1', '-4712,1,1', '-4713,11,24'];

const sum = (lengths: number[]): number => lengths.reduce((total, length) => total + length, 0);

/** `startOf` is the count at a year's first day. */
function calendarOf(startOf: (year: number) => number, monthsOf: (year: number) => number[]): Calendar {
  return {
    count: ([year, month, day]) => startOf(year) + sum(monthsOf(year).slice(0, month - 1)) + day - 1,
    dayAt(count) {
      let year = Math.floor((count - startOf(0)) / ((startOf(400) - startOf(0)) / 400)) + 1;
      while (startOf(year) > count) year--;
      let [month, rest] = [0, count - startOf(year)];
      while (rest >= monthsOf(year)[month]) rest -= monthsOf(year)[month++];
      return [year, month + 1, rest + 1];
    },
  };
}

const even = (months: number[]): Calendar =>
  calendarOf(
    (year) => year * sum(months),
    () => months,
  );
const gregorianMonths = (year: number): number[] =>
  year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? LEAP_MONTHS : MONTHS;
const GREGORIAN = calendarOf(
  (year) => 365 * year + Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400),
  gregorianMonths,
);
/** Offset so that its 4 October 1582 is the day before the Gregorian 15th. */
const JULIAN = calendarOf(
  (year) => 365 * year + Math.ceil(year / 4) - 2,
  (year) => (year % 4 === 0 ? LEAP_MONTHS : MONTHS),
);
const REFORM = GREGORIAN.count([1582, 10, 15]);
const STANDARD: Calendar = {
  count: (day) => (GREGORIAN.count(day) < REFORM ? JULIAN : GREGORIAN).count(day),
  dayAt: (count) => (count < REFORM ? JULIAN : GREGORIAN).dayAt(count),
};
const CALENDARS: [RegExp, Calendar][] = [
  [/^(standard|gregorian|)$/, STANDARD],
  [/^(proleptic_gregorian|utc|tai)$/, GREGORIAN],
  [/^julian$/, JULIAN],
  [/^(no_?leap|365(_day)?)$/, even(MONTHS)],
  [/^(all_leap|366(_day)?)$/, even(LEAP_MONTHS)],
  [/^360(_day)?$/, even(MONTHS.map(() => 30))],
];

export interface CfTime {
  /** The time as its own calendar writes it, which may be 30 February. */
  label: string;
  /** RFC 3339. A day that its month lacks on Earth becomes the month's last. */
  instant: string;
}

/** Reads the values of one time axis. A tick is a millisecond since the start of its calendar's count. */
export interface Clock {
  tickOf(value: number): number;
  /** The tick of a date that is written out, as in WRF's `Times`. NaN when it is no date. */
  tickIn(text: string): number;
  timeAt(tick: number): CfTime;
  /** Why the units may have been meant otherwise than they are read. */
  doubt?: string;
}

/** True for the form that CF gives a time's units. */
export const isSince = (units: string): boolean => SINCE.test(units.toLowerCase());

export const isTimeUnit = (units: string): boolean =>
  [SINCE, ABSOLUTE, JULIAN_DAYS].some((form) => form.test(units.toLowerCase()));

/** The milliseconds in a unit of fixed length, such as that of “hours” or “hours since 2020-01-01”. */
export const lengthOf = (units: string): number | undefined =>
  UNITS.find(([name]) => name.test(units.toLowerCase().split(/\s/)[0]))?.[1];

/** A date, and the milliseconds from its midnight in UTC. */
function momentIn(text: string): [Day, number] | undefined {
  const date = DATES.map((form) => form.exec(text)).find(Boolean);
  if (!date) return undefined;
  const rest = text.slice(date[0].length);
  const [clock, hour = 0, minute = 0, second = 0] = CLOCKS.map((form) => form.exec(rest)).find(Boolean)!;
  const [zone, sign, zoneHour = 0, zoneMinute = 0] = ZONE.exec(rest.slice(clock.length)) ?? [];
  if (zone === undefined || Number(hour) > 24 || Number(minute) > 59 || Number(zoneHour) > 14) return undefined;
  const ahead = (sign === '-' ? -1 : 1) * (60 * Number(zoneHour) + Number(zoneMinute));
  return [
    [Number(date[1]), Number(date[2] ?? 1), Number(date[3] ?? 1)],
    1000 * (3600 * Number(hour) + 60 * (Number(minute) - ahead) + Number(second)),
  ];
}

/** The tick of a day's midnight. NaN for a day that the calendar lacks. */
function midnightOf(calendar: Calendar, day: Day): number {
  const count = calendar.count(day);
  return Number.isFinite(count) && String(calendar.dayAt(count)) === String(day) ? DAY_MS * count : NaN;
}

/** The tick of a day in a month, counted from the year 0. Months differ in length, and a fraction is of its own month. */
function monthTick(calendar: Calendar, months: number, day = 1): number {
  const at = (whole: number): number =>
    DAY_MS * calendar.count([Math.floor(whole / 12), (((whole % 12) + 12) % 12) + 1, day]);
  const whole = Math.floor(months);
  return at(whole) + (months - whole) * (at(whole + 1) - at(whole));
}

function absoluteTicks(calendar: Calendar, [, isDay, isMonth]: string[]): Clock['tickOf'] {
  return (value) => {
    const [whole, part] = [Math.floor(value), value - Math.floor(value)];
    const [high, middle, low] = [Math.floor(whole / 1e4), Math.floor(whole / 100), whole % 100];
    // Ten digits hold a time of day to no better than a second.
    if (isDay) return midnightOf(calendar, [high, middle % 100, low]) + 1000 * Math.round(part * 86_400);
    if (!isMonth) return monthTick(calendar, 12 * value);
    return low >= 1 && low <= 12 ? monthTick(calendar, 12 * middle + low - 1 + part) : NaN;
  };
}

type Counting = Pick<Clock, 'tickOf' | 'doubt'> & { calendar: Calendar };

function countingSince(stated: Calendar, [, unit, reference]: string[]): Counting | undefined {
  const [day, clock = 0] = momentIn(reference) ?? [];
  const [step, months] = [lengthOf(unit), /^months?$/.test(unit) ? 1 : /^(common_)?years?$/.test(unit) ? 12 : 0];
  if (!day || (!step && !months)) return undefined;
  const lacksYearZero = stated === STANDARD || stated === JULIAN;
  const epoch = lacksYearZero ? JULIAN_EPOCHS.indexOf(String(day)) : -1;
  // Julian days count real days, so they end on a date of our own calendar.
  const calendar = epoch >= 0 ? STANDARD : stated;
  const start: Day = epoch >= 0 ? [-4712, 1, 1] : lacksYearZero && day[0] < 0 ? [day[0] + 1, day[1], day[2]] : day;
  const origin = midnightOf(calendar, start) + clock;
  if (Number.isNaN(origin)) return undefined;
  return {
    calendar,
    tickOf: (value) =>
      step
        ? origin + value * step
        : monthTick(calendar, 12 * start[0] + start[1] - 1 + value * months, start[2]) + clock,
    doubt:
      epoch > 0
        ? 'are read as Julian days, though its calendar has their first day as -4713-01-01'
        : lacksYearZero && day[0] === 0
          ? 'count from the year 0, which its calendar lacks and which is read as 1 BC'
          : undefined,
  };
}

function countingOf(units: string, calendar: Calendar): Counting | undefined {
  const [since, absolute, julian] = [SINCE, ABSOLUTE, JULIAN_DAYS].map((form) => form.exec(units));
  if (absolute) return { calendar, tickOf: absoluteTicks(calendar, absolute) };
  if (julian) return countingOf(julian[1] ? 'days since 1858-11-17' : 'days since -4713-01-01 12:00', STANDARD);
  return since ? countingSince(calendar, since) : undefined;
}

function written([year, month, day]: Day, milliseconds: number): string {
  const date = [year, month, day].map((part, at) => String(part).padStart(at === 0 ? 4 : 2, '0')).join('-');
  return date + new Date(milliseconds).toISOString().slice(10).replace('.000', '');
}

const unreadable = (cause: string): InputError =>
  new InputError(cause, 'Correct its time axis, as the CF conventions describe it.', 'invalid-date');

export function clockOf(units: string, calendarName: string): Clock {
  const stated = CALENDARS.find(([name]) => name.test(calendarName.toLowerCase()))?.[1];
  if (!stated) throw unreadable(`its time axis has the unknown calendar “${calendarName}”`);
  const counting = countingOf(units.toLowerCase(), stated);
  if (!counting) throw unreadable(`the units of its time axis, “${units}”, cannot be read`);
  const { calendar, tickOf, doubt } = counting;
  return {
    doubt: doubt && `the units of its time axis, “${units}”, ${doubt}`,
    tickOf(value) {
      if (Number.isNaN(value)) return NaN;
      const tick = Math.round(tickOf(value));
      if (!Number.isFinite(tick)) throw unreadable(`its time ${value} is no date in the units “${units}”`);
      return tick;
    },
    tickIn(text) {
      const [day, clock = 0] = momentIn(text.trim().toLowerCase()) ?? [];
      return day ? midnightOf(calendar, day) + Math.round(clock) : NaN;
    },
    timeAt(tick) {
      const count = Math.floor(tick / DAY_MS);
      const date = Math.abs(count) < 4e6 ? calendar.dayAt(count) : undefined;
      if (!date || date[0] < 1 || date[0] > 9999)
        throw unreadable(`it has a time outside the years 1 to 9999, in the units “${units}”`);
      const real: Day = [date[0], date[1], Math.min(date[2], gregorianMonths(date[0])[date[1] - 1])];
      return { label: written(date, tick - count * DAY_MS), instant: written(real, tick - count * DAY_MS) };
    },
  };
}
