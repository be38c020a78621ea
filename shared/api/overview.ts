import type { Store } from '../recipe/source-schema.ts';
import type { StacDocument } from '../stac/document.ts';
import type { SentDraft } from './messages.ts';

/** A scan's first Item, for a caller that wants it while the listing goes on. It comes again with the rest. */
export interface EarlyScenes {
  scenes: SentDraft[];
  isEarly: true;
}

/** Where a Collection's Items lie. */
export interface Overview {
  items: { id: string; geometry: StacDocument['geometry'] }[];
  /** True when the Collection has more Items than these. */
  isSample: boolean;
}

/** A folder, a file or a bucket that was opened, with nothing secret in it. */
export interface RecentPlace extends Store {
  /** True where a key or a password was left out, which has to be typed again. */
  lacksSecret?: boolean;
}
