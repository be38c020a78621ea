import type { GribContents, GribEntry } from './entry.ts';
import { forecastOf, type Forecast } from './forecast.ts';
import { meaningOf } from './parameters.ts';

/** An entry of `grib:layers`. */
export interface GribLayer {
  description: string | null;
  unit: string | null;
  grib_message: number;
  grib_submessage?: number;
  /** GDAL's band number, where sub-messages make it differ from the message's. */
  gdal_band?: number;
  start_byte: number;
  byte_size: number | null;
  variable: string;
  level: string;
  forecast_valid: string;
  forecast_layer_type: Forecast['type'];
  /** Seconds after the reference time. */
  start_timedelta?: number;
  end_timedelta?: number;
  statistic_type?: string;
  qualifiers?: string[];
}

export function layerKey(
  { variable, level, forecast, qualifiers }: Pick<GribEntry, 'variable' | 'level' | 'forecast' | 'qualifiers'>,
  byForecast = false,
): string {
  const { kind, type } = forecastOf(forecast);
  const when = byForecast && type !== 'other' ? `${kind}_${forecast}` : kind;
  return `${variable}__${level}__${when}${qualifiers ? `__${qualifiers.join('__')}` : ''}`.replaceAll(' ', '_');
}

/** Layers that would share a key gain their forecast where that tells them apart, and else their message's number. */
function keysOf({ entries, keysByForecast }: GribContents): string[] {
  const plain = entries.map((entry) => layerKey(entry, keysByForecast));
  if (new Set(plain).size === plain.length) return plain;
  const forecasts = new Map<string, Set<string>>();
  plain.forEach((key, i) => forecasts.set(key, (forecasts.get(key) ?? new Set<string>()).add(entries[i].forecast)));
  const taken = new Set<string>();
  return entries.map((entry, i) => {
    let key = forecasts.get(plain[i])!.size > 1 ? layerKey(entry, true) : plain[i];
    while (taken.has(key)) key += `__${entry.message}${entry.submessage ? `.${entry.submessage}` : ''}`;
    taken.add(key);
    return key;
  });
}

export function layersOf(contents: GribContents): Record<string, GribLayer> {
  const keys = keysOf(contents);
  const layers: Record<string, GribLayer> = {};
  let laterFields = 0;
  contents.entries.forEach((entry, i) => {
    const [meaning, forecast] = [meaningOf(entry.variable), forecastOf(entry.forecast)];
    if ((entry.submessage ?? 1) > 1) laterFields++;
    layers[keys[i]] = {
      description: meaning?.[0] ?? null,
      unit: meaning?.[1] ?? null,
      grib_message: entry.message,
      grib_submessage: entry.submessage,
      gdal_band: laterFields > 0 ? entry.message + laterFields : undefined,
      start_byte: entry.start,
      byte_size: entry.size,
      variable: entry.variable,
      level: entry.level,
      forecast_valid: entry.forecast,
      forecast_layer_type: forecast.type,
      start_timedelta: forecast.start,
      end_timedelta: forecast.end,
      statistic_type: forecast.statistic,
      qualifiers: entry.qualifiers,
    };
  });
  return layers;
}
