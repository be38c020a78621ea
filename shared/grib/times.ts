import type { Times } from '../stac/contents.ts';
import { toRfc3339 } from '../stac/dates.ts';
import { isoDuration } from '../stac/duration.ts';
import { referenceMilliseconds, type GribEntry } from './entry.ts';
import { forecastOf } from './forecast.ts';

/** An Item's times from its layers. A summary is valid at its end, and the Item at its last layer's time. */
export function timesOf(entries: GribEntry[]): Times | undefined {
  let [first, last, reference] = [Infinity, -Infinity, Infinity];
  for (const entry of entries) {
    const made = referenceMilliseconds(entry.reference);
    const valid = made + 1000 * (forecastOf(entry.forecast).end ?? NaN);
    reference = Math.min(reference, made);
    if (!Number.isNaN(valid)) [first, last] = [Math.min(first, valid), Math.max(last, valid)];
  }
  if (!Number.isFinite(reference)) return undefined;
  const isOneRun = entries.every((entry) => referenceMilliseconds(entry.reference) === reference);
  const hasTimes = Number.isFinite(last);
  return {
    datetime: toRfc3339(hasTimes ? last : reference),
    properties: {
      ...(first < last && { start_datetime: toRfc3339(first), end_datetime: toRfc3339(last) }),
      ...(isOneRun && { 'forecast:reference_datetime': toRfc3339(reference) }),
      ...(isOneRun && hasTimes && { 'forecast:horizon': isoDuration((last - reference) / 1000) }),
    },
  };
}
