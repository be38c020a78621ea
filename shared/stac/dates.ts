export type DateFields = Partial<
  Record<'year' | 'month' | 'day' | 'ordinal' | 'hour' | 'minute' | 'second' | 'fraction' | 'zone', string>
>;

const YEAR = '(?<year>(?:19|20)\\d\\d)';
const TIME = '(?<hour>[0-2]\\d)[-:.]?(?<minute>[0-5]\\d)(?:[-:.]?(?<second>[0-5]\\d)(?:\\d{3}|\\d{6})?)?';
const DATE = `${YEAR}(?<mark>[-_.]?)(?<month>[01]\\d)\\k<mark>(?<day>[0-3]\\d)`;

/** Where two match at the same place, the earlier in this list is taken. */
const IN_NAMES = [
  // ASTER puts a three-digit version, then the month, before the year.
  `^AST_\\w{2,3}_\\d{3}(?<month>\\d\\d)(?<day>\\d\\d)${YEAR}${TIME}`,
  // Landsat before its collections: sensor, path and row, then the day of the year.
  `^L[COTEM]\\d{7}${YEAR}(?<ordinal>\\d{3})[A-Z]{3}\\d\\d`,
  `${DATE}[Tt]?${TIME}`,
  // After a mere separator only six digits are a time: four may as well be a tile or a year.
  `${DATE}[ _.-](?=\\d\\d(?<gap>[-:.]?)\\d\\d\\k<gap>\\d\\d(?!\\d))${TIME}`,
  `${DATE}[Tt](?<hour>[0-2]\\d)`,
  DATE,
  `(?<=[._-]A|^A)${YEAR}(?<ordinal>[0-3]\\d\\d)\\.(?<hour>[0-2]\\d)(?<minute>[0-5]\\d)`,
  // GOES counts tenths of a second, and HLS puts a T between the day of the year and the time.
  `(?<=_s|\\.)${YEAR}(?<ordinal>[0-3]\\d\\d)(?:(?<=_s\\d{7})|T)(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)\\d?`,
  `(?<=^A?|[._-]A?|doy)${YEAR}(?<ordinal>[0-3]\\d\\d)`,
].map((pattern) => new RegExp(`(?<!\\d)${pattern}(?!\\d)`, 'g'));

const IN_TAGS = new RegExp(
  '^\\s*(?<year>\\d{4})[-:/]?(?<month>\\d\\d)[-:/]?(?<day>\\d\\d)' +
    '(?:[T ,]*(?<hour>\\d\\d):?(?<minute>\\d\\d)(?::?(?<second>\\d\\d)(?<fraction>\\.\\d+)?)?\\s*(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?)?',
);

/** When the data were taken comes before when the file was written. */
const DATE_TAGS = [
  /^ACQUISITION_?(START_?)?(DATE_?TIME|DATE|TIME)$|^DATE_ACQUIRED$/i,
  /^(SENSING|PRODUCT_START|START)_?(TIME|DATE|DATETIME)$|time_coverage_start$|^RANGEBEGINNINGDATE$/i,
  /^(DATE_?TIME|DATE|TIMESTAMP)$/i,
  /^TIFFTAG_DATETIME$/,
];

export function toRfc3339(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace('.000Z', 'Z');
}

/** A time with no zone is UTC. Undefined for a day that the calendar lacks. */
export function toDatetime(fields: DateFields): string | undefined {
  const [year, month, day] = [Number(fields.year), Number(fields.month ?? 1) - 1, Number(fields.day ?? fields.ordinal)];
  const [hour, minute, second] = [fields.hour, fields.minute, fields.second].map((value) => Number(value ?? 0));
  const date = new Date(Date.UTC(year, month, day));
  if (date.getUTCFullYear() !== year || (!fields.ordinal && date.getUTCMonth() !== month) || hour > 23 || minute > 59)
    return undefined;
  const zone = Number(fields.zone?.replace(':', '').padEnd(5, '0') ?? 0);
  const minutes = hour * 60 + minute - Math.trunc(zone / 100) * 60 - (zone % 100);
  return toRfc3339(date.getTime() + Math.round((minutes * 60 + second + Number(fields.fraction ?? 0)) * 1000));
}

/** The first date in a file name. */
export function dateInName(name: string): string | undefined {
  const matches: RegExpExecArray[] = [];
  // Not matchAll, which copies its pattern at each call.
  for (const pattern of IN_NAMES) for (let match; (match = pattern.exec(name));) matches.push(match);
  for (const { groups } of matches.sort((a, b) => a.index - b.index)) {
    const datetime = toDatetime(groups!);
    if (datetime) return datetime;
  }
  return undefined;
}

/** A date as ISO 8601 or a TIFF tag writes it. In a tag, one outside these two centuries stands for none. */
export function parseDatetime(text: string, isAnyYear = false): string | undefined {
  const fields = IN_TAGS.exec(text)?.groups;
  return fields && (isAnyYear || /^(19|20)/.test(fields.year)) ? toDatetime(fields) : undefined;
}

export function dateInTags(tags: Record<string, string>): string | undefined {
  const keys = Object.keys(tags).filter((key) => tags[key] !== '');
  const values = DATE_TAGS.flatMap((pattern) => keys.filter((key) => pattern.test(key))).map((key) => tags[key]);
  return values.map((value) => parseDatetime(String(value))).find(Boolean);
}
