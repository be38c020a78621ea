import type { ItemRecipe } from '../recipe/item-schema.ts';
import type { CollectionRecipe, Recipe } from '../recipe/schema.ts';
import type { StacDocument } from '../stac/document.ts';
import type { Recognised } from './messages.ts';

/** A Collection as its recipe says it, among the others that may take some of its source's files. */
export interface InRecipe {
  collection: CollectionRecipe;
  siblings: CollectionRecipe[];
}

export const inRecipe = ({ collections }: Recipe, at: number): InRecipe => ({
  collection: collections[at],
  siblings: collections.toSpliced(at, 1),
});

/** How to describe a Collection anew. With none of these, its files decide. */
export interface DescribingChoice {
  preset?: string;
  /** A published Item, or its location. */
  like?: StacDocument | string;
  /** The id of one of the Collections that are proposed for the source. */
  proposed?: string;
  /** Makes an Item of each file. */
  isSingle?: boolean;
}

export interface Redescribed {
  /** The Collection with all that its user supplied, and then any others that are needed for files that it had. */
  collections: CollectionRecipe[];
  /** For each of those. Empty for single files. */
  found: Recognised[];
  /** What the proposal alone put into the Collection, which a later one may replace. */
  proposed: CollectionRecipe;
  /** A few words on each of the user's settings that the new description has no place for. */
  lost: string[];
  /** True when the Collection held nothing that its user supplied. */
  isAsProposed: boolean;
  isCutShort: boolean;
}

/** The settings of a Collection that refer to its Items by id. */
export interface ItemReferences {
  edits?: ItemRecipe['edits'];
  overrides?: CollectionRecipe['overrides'];
  table?: ItemRecipe['table'];
}
