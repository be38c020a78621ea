import type { DraftAsset } from './item-draft.ts';

/**
 * What an Item says of its photos as a whole: each field on which they agree, every camera, the finest ground sample
 * distance, as STAC asks of `gsd`, and a time zone that is unknown for any.
 */
export function fieldsOfPhotos(assets: DraftAsset[]): Record<string, unknown> {
  if (assets.length === 0 || !assets.every(({ trace }) => trace.spots)) return {};
  const all = assets.map(({ fields = {} }) => fields);
  const valuesOf = (field: string): unknown[] => all.flatMap((fields) => fields[field] ?? []);
  const agreed = Object.entries(all[0]).filter(
    ([field, value]) => field !== 'datetime' && all.every((fields) => String(fields[field]) === String(value)),
  );
  const [instruments, distances, [zone]] = ['instruments', 'gsd', 'photo:time_zone'].map(valuesOf);
  return Object.assign(
    Object.fromEntries(agreed),
    instruments.length > 0 && { instruments: [...new Set(instruments)] },
    distances.length > 0 && { gsd: (distances as number[]).reduce((least, each) => Math.min(least, each)) },
    zone && { 'photo:time_zone': zone },
  );
}
