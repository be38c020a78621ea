import type { DataKind } from '../recipe/item-schema.ts';
import type { Crs } from '../crs/crs.ts';
import type { Box } from '../geometry/ring.ts';
import type { ItemDraft } from '../items/item-draft.ts';
import type { Advice, Problem } from '../problem.ts';
import type { Recipe } from '../recipe/schema.ts';
import type { StacDocument } from '../stac/document.ts';
import type { CatalogEvent } from './catalog-work.ts';

/** What the engine's server and the app say to each other. */

export interface OpenedRecipe {
  /** Every local path in it is absolute. */
  recipe: Recipe;
  /** The recipe's file, unless a bare source was opened. */
  file?: string;
  notes: Problem[];
  /** The position of the Collection with the most Items, where that is known. */
  largest?: number;
}

/** What `init` made of one product of a source. */
export interface Recognised {
  collection: string;
  title: string;
  preset?: string;
  items: number;
  /** The keys of its fullest Item. */
  assets: string[];
  guesses: string[];
  /** The fields of an example that the recipe does not give. */
  unexplained: string[];
}

export interface Proposal {
  /** Every local path in it is absolute. */
  recipe: Recipe;
  found: Recognised[];
  /** True when the source has more files than were looked at. */
  isCutShort: boolean;
}

/** STAC documents that were opened to be edited where they are. */
export interface OpenedCatalog {
  uri: string;
  /** `text` is the JSON that a document was read from, where that has an integer which `document` holds rounded. */
  entries: { location: string; document: StacDocument; text?: string }[];
  /** Of a payload, all but its Items. It is JSON text, which keeps the order of its keys. */
  payload?: string;
  problems: Problem[];
  /** Differs between two readings of a catalog whose documents differ. */
  reading?: number;
}

export interface Session {
  /** What the app was started on. */
  location?: string;
  folder: string;
  separator: string;
}

export interface FolderListing {
  uri: string;
  parent?: string;
  entries: { name: string; uri: string; isFolder: boolean; size?: number }[];
  isCutShort: boolean;
}

/** How the start of a source falls into splits and chunks. */
export interface ChunksPreview {
  files: number;
  splits: number;
  chunks: number;
  /** True when the source goes on beyond what was counted. */
  isCutShort: boolean;
  first: { name: string; files: number; examples: string[] }[];
}

export const WORD_USES = ['id', 'asset', 'date', 'other', 'fixed'] as const;

/** A piece of a file's name, and what it is to the Item. */
export interface Word {
  text: string;
  /** What parts it from the word before. */
  mark: string;
  use: (typeof WORD_USES)[number];
  /** The part of the pattern that it is. */
  part?: string;
}

/** What a pattern makes of the first files of a source. */
export interface NamesPreview {
  /** The pattern of `init`, spelled to stand alone. The route `propose` gives the whole recipe. */
  proposal?: string;
  unmatched: number;
  /** A few names that differ, word by word, less their extensions. */
  samples: { words: Word[]; extension: string }[];
  items: { id: string; assets: string[]; properties?: Record<string, unknown>; error?: Advice }[];
}

export interface ChunkProgress {
  id: string;
  listed: number;
  done: number;
  failed: number;
}

export interface Progress {
  /** Items found so far; the total once `isListed` is set. */
  listed: number;
  isListed: boolean;
  done: number;
  /** Of those done, how many needed no reading, and how many had an error. */
  cached: number;
  failed: number;
  /** The chunks under way, and the last few before them. */
  chunks: ChunkProgress[];
  chunksDone: number;
}

/** The files of one extension that are in no Item: no pattern fits them, or nothing takes their kind. */
export interface LeftOut {
  kind: string;
  reason: 'unmatched' | 'kind' | 'archives' | DataKind;
  count: number;
  example: string;
}

/** The Items of the last build that a build has taken out of the catalog. */
export interface RemovedItems {
  count: number;
  /** The first fifty ids, in sorted order. */
  ids: string[];
  /** How many of the deleted files were theirs. */
  files: number;
}

export interface BuildSummary {
  catalog?: string;
  items: number;
  /** Of those, how many were written because they are new or changed, and how many needed no reading. */
  written: number;
  cached: number;
  /** Files that were deleted. */
  removed: number;
  removedItems?: RemovedItems;
  /** Files that tasks uploaded, and that were new or changed. */
  uploaded?: number;
  /** Files that no Item uses, and that are kept since their originals are gone. */
  lastCopies?: number;
  errors: number;
  warnings: number;
  /** The file that lists the errors, if there were any, and whether their files can be retried alone. */
  failures?: string;
  canRetry?: boolean;
  leftOut?: LeftOut[];
  /** What the files look like, where `init` would gather them into other Items. */
  otherGrouping?: string;
  /** Of a dry run. */
  changes?: Changes;
}

export interface ScannedDraft {
  draft: ItemDraft;
  /** What `dst_crs` names, where it is set. */
  crs?: Crs;
  /** The Item, where tasks make it and nothing is traced. */
  made?: StacDocument;
}

/** A draft as the route `scan` sends it, under the name that its callers know. */
export type SentDraft = Omit<ScannedDraft, 'draft'> & { scene: ItemDraft };

/** A layer of a forecast, in Web Mercator. */
export interface LayerPicture {
  /** Its east may be past 180°. */
  box: Box;
  width: number;
  height: number;
  /** The least and greatest value, unless it has none. */
  range?: [number, number];
  /** Base64, a byte a pixel: 0 for no value, and 1 to 255 across the range. */
  levels: string;
}

/** One line of a streamed answer. */
export type StreamEvent =
  | { scenes: SentDraft[] }
  | { changed: { position: number; document: StacDocument } }
  | { problem: Problem }
  | { progress: Progress }
  | { summary: BuildSummary }
  | CatalogEvent
  | { end: { isSample: boolean } }
  | { error: Advice & { canPrune?: boolean } };

export interface TaskDescription {
  name: string;
  description?: string;
  /** The JSON Schema of each option. */
  options: Record<
    string,
    { type?: string; description?: string; enum?: unknown[]; default?: unknown; items?: { type?: string } }
  >;
}

/** One Item before and after its tasks. Nothing is uploaded for it. */
export interface TaskPreview {
  before: StacDocument;
  after: StacDocument[];
  problems: Problem[];
}

export const TILE_PIXELS = 256;
export type TileAddress = Record<'z' | 'x' | 'y', number>;

/** The files that a build would touch: how many, and the first few. */
export type Changes = Record<'added' | 'changed' | 'removed', { count: number; paths: string[] }>;
