import type { StacAsset } from './document.ts';

/** When a file's data hold, and the properties that follow from that. */
export interface Times {
  datetime: string;
  properties: Record<string, unknown>;
}

/** What a file's contents add to an Item. */
export interface Described {
  /** Of its asset, in place of bands. */
  fields: Record<string, unknown>;
  /** An asset for the index that lies beside it. */
  index?: [key: string, asset: StacAsset];
}

/** A range stands alone, unless one `moment` in it is the nominal time. */
export function timesBetween(start: string, end: string, moment?: string): Times {
  const range = { datetime: moment ?? null, start_datetime: start, end_datetime: end };
  return { datetime: moment ?? start, properties: start === end ? {} : range };
}
