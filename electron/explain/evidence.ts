import type { FootprintOptions } from '../../shared/footprint/options.ts';
import type { ItemDraft } from '../../shared/items/item-draft.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import type { Subject } from '../items/describe.ts';
import type { Written } from './authors.ts';
import type { Header } from './header-claims.ts';

/** All that went into one Item. */
export interface Evidence extends Subject {
  draft: ItemDraft;
  options: FootprintOptions;
  written: Written;
  /** The Item as it was made, as it was before its edit, and as its files alone would make it. */
  item: StacDocument;
  unedited: StacDocument;
  bare: StacDocument;
  /** By asset key. */
  headers: Map<string, Header>;
  /** The Item's own edit, as a merge patch. */
  edit: Record<string, unknown>;
}
