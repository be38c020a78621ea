/** What a forecast phrase of an index says. Times are seconds after the reference time. */
export interface Forecast {
  type: 'point_in_time' | 'periodic_summary' | 'cumulative_summary' | 'other';
  /** The last part of a layer's key. */
  kind: string;
  start?: number;
  end?: number;
  statistic?: string;
}

export const UNIT_SECONDS: Record<string, number> = { sec: 1, min: 60, hour: 3600, day: 86_400 };

const INSTANT = /^(-?\d+) (sec|min|hour|day) fcst$/;
const RANGE = /^(-?\d+)-(-?\d+) (sec|min|hour|day)(?: ([\w-]+))? (?:fcst|anl)$/;
const MAX_REMEMBERED = 4096;

function read(phrase: string): Forecast {
  const instant = INSTANT.exec(phrase === 'anl' ? '0 hour fcst' : phrase);
  if (instant)
    return { type: 'point_in_time', kind: 'point_in_time', end: Number(instant[1]) * UNIT_SECONDS[instant[2]] };
  const [, from, to, unit, statistic] = RANGE.exec(phrase) ?? [];
  if (!unit || Number(from) > Number(to)) return { type: 'other', kind: phrase || 'unspecified' };
  const [start, end] = [from, to].map((amount) => Number(amount) * UNIT_SECONDS[unit]);
  // The first hour's summary is the first of an hourly series, though it also starts at zero.
  const manner = start === 0 && end > 0 && !(unit === 'hour' && to === '1') ? 'cumulative' : 'periodic';
  return { type: `${manner}_summary`, kind: `${manner}_${statistic ?? 'summary'}`, start, end, statistic };
}

const remembered = new Map<string, Forecast>();

export function forecastOf(phrase: string): Forecast {
  let forecast = remembered.get(phrase);
  if (!forecast) {
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    remembered.set(phrase, (forecast = read(phrase.trim())));
  }
  return forecast;
}
