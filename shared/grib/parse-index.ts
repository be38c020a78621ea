import { InputError } from '../problem.ts';
import type { GribEntry } from './entry.ts';

const WGRIB2_LINE = /^(\d+)(?:\.(\d+))?:(\d+):[dD]=(\d{10,14}):([^:]*):([^:]*)(?::([^:]*))?(?::(.*))?$/;
/** ECMWF's kinds of level. The empty ones need no number. */
const LEVELS: Record<string, string | undefined> = {
  sfc: 'surface',
  pl: '# mb',
  ml: '# hybrid level',
  sol: 'soil level #',
  pt: '# K isentropic level',
  hl: '# m above ground',
};

function badLine(number: number, line: string): InputError {
  return new InputError(
    `line ${number} is not a line of a GRIB index: “${line.slice(0, 60)}”`,
    'Download the index again, or write it anew with stacsmith grib --idx on the GRIB file.',
    'invalid-index',
  );
}

function fromWgrib2(line: string): GribEntry | undefined {
  const match = WGRIB2_LINE.exec(line);
  if (!match) return undefined;
  const entry: GribEntry = {
    message: Number(match[1]),
    start: Number(match[3]),
    size: null,
    reference: match[4],
    variable: match[5],
    level: match[6],
    forecast: match[7] ?? '',
  };
  if (match[2]) entry.submessage = Number(match[2]);
  const qualifiers = match[8] ? match[8].split(':').filter((part) => part.trim()) : [];
  if (qualifiers.length > 0) entry.qualifiers = qualifiers;
  return entry;
}

function fromEcmwf(line: string): GribEntry | undefined {
  let keys: Record<string, string | undefined>;
  try {
    keys = JSON.parse(line) as typeof keys;
  } catch {
    return undefined;
  }
  const { date = '', time = '', step = '', levtype = '', levelist = '', param, number, type, quantile } = keys;
  const [start, size] = [Number(keys._offset), Number(keys._length)];
  if (!param || !Number.isInteger(start) || !Number.isInteger(size) || start < 0 || size <= 0) return undefined;
  const member =
    number !== undefined && Number(number) > 0
      ? `ENS=+${number}`
      : { cf: 'ENS=low-res ctl', em: 'ens mean', es: 'ens std dev' }[type ?? ''];
  const qualifiers = [member, quantile && `quantile ${String(quantile).replace(':', '/')}`].filter(
    (each) => typeof each === 'string',
  );
  return {
    message: 0,
    start,
    size,
    reference: `${date}${String(time)
      .padStart(String(time).length > 2 ? 4 : 2, '0')
      .replace(/(?<=\d\d)00$/, '')}`,
    variable: String(param),
    level: (LEVELS[levtype] ?? `${levtype} #`).replace('#', levelist).trim(),
    forecast: String(step) === '0' ? 'anl' : /^[\d-]+$/.test(step) ? `${step} hour fcst` : String(step),
    qualifiers: qualifiers.length > 0 ? qualifiers : undefined,
  };
}

/** The entries of a wgrib2 or ECMWF index, in the file's order. A message that states no size runs up to the next. */
export function parseIndex(text: string, fileSize?: number): GribEntry[] {
  const entries: GribEntry[] = [];
  const isEcmwf = /^\s*\{/.test(text);
  text.split(/\r\n?|\n/).forEach((raw, i) => {
    const line = raw.trim();
    const entry = line && (isEcmwf ? fromEcmwf(line) : fromWgrib2(line));
    if (entry) entries.push(entry);
    else if (line) throw badLine(i + 1, line);
  });
  if (entries.length === 0)
    throw new InputError(
      'it lists no layer',
      'Download the index again, or write it anew with stacsmith grib --idx on the GRIB file.',
      'invalid-index',
    );
  entries.sort((a, b) => a.start - b.start);
  let end = fileSize !== undefined && fileSize > entries.at(-1)!.start ? fileSize : undefined;
  for (let i = entries.length - 1; i >= 0; i--) {
    const entry = entries[i];
    entry.message ||= i + 1;
    if (end !== undefined) entry.size ??= end - entry.start;
    if (entries[i - 1]?.start !== entry.start) end = entry.start;
  }
  return entries;
}
