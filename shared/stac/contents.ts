import type { StacAsset } from './document.ts';

/** The time that a file's data are valid for, and the Item properties that follow from that time. */
export interface Times {
  datetime: string;
  properties: Record<string, unknown>;
}

/** The field by which a photo's asset, or an Item of one photo, is known. */
export const PHOTO_POSITION = 'photo:position';

/** What a file's contents add to an Item. */
export interface Described {
  /** Fields for the file's asset, in place of bands. */
  fields: Record<string, unknown>;
  /** An asset for the index that lies beside the file. */
  index?: [key: string, asset: StacAsset];
}

/** The times for a range. The `datetime` property is null, unless a `moment` in the range is the nominal time. */
export function timesBetween(start: string, end: string, moment?: string): Times {
  const range = { datetime: moment ?? null, start_datetime: start, end_datetime: end };
  return { datetime: moment ?? start, properties: start === end ? {} : range };
}
