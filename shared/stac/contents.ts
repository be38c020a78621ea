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
