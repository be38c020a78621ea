import { isSame } from '../merge/align.ts';
import type { Conflict } from '../merge/choices.ts';
import { kindOf, linksOf, type StacDocument } from '../stac/document.ts';
import type { OpenedCatalog, OpenedRecipe } from './messages.ts';

/** The answer to saving a recipe. With any of the first four fields, nothing is written until the user has answered. */
export interface RecipeSaving {
  file: string;
  isTaken?: boolean;
  conflicts?: Conflict[];
  /** The file is gone, or with a cause, is there and is not a recipe that can be read. */
  unreadable?: { cause?: string };
  missingArgs?: string[];
  /** The file as it now is, if that differs from what was sent. */
  reopened?: OpenedRecipe;
  /** True if it has someone else's changes too. */
  isMerged?: boolean;
  /** The folder with a copy of each version that was overruled. */
  keptIn?: string;
}

/** An edited document, with what finds it again in a catalog that has changed since. */
export interface DocumentChange {
  position: number;
  /** Absent in a draft that has no `base`. */
  location?: string;
  /** True if it was the only document in its file. */
  isAlone?: boolean;
  /** The id that it had when it was opened. */
  id?: unknown;
  /** As it was opened. The drafts of some releases lack it. */
  base?: StacDocument;
  document: StacDocument;
}

/** The answer to saving a catalog. Without `saved`, nothing is written until the user has answered. */
export interface CatalogSaving {
  conflicts?: Conflict[];
  /** The edited documents that the catalog has lost, or whose files cannot be read. */
  lost?: { position: number; id: string; location?: string; cause: string }[];
  saved?: OpenedCatalog;
  isMerged?: boolean;
  keptIn?: string;
}

const hrefsBelow = (document: StacDocument): string[] =>
  linksOf(document).flatMap(({ rel, href }) => (rel === 'item' || rel === 'child' ? href : []));

/** True if an edit has changed which documents a reading of the catalog would find. */
export const isRelinked = (before: StacDocument, after: StacDocument): boolean =>
  before !== after && !isSame(hrefsBelow(before), hrefsBelow(after));

type Entries = OpenedCatalog['entries'];

function positionsBy(entries: Entries, keyOf: (entry: Entries[number]) => unknown): Map<unknown, number[]> {
  const positions = new Map<unknown, number[]>();
  entries.forEach((entry, at) => {
    const key = keyOf(entry);
    (positions.get(key) ?? positions.set(key, []).get(key)!).push(at);
  });
  return positions;
}

/** Describes the documents at these positions as changes of their entries. */
export function changesOf(entries: Entries, edits: Record<number, StacDocument>): DocumentChange[] {
  const byLocation = positionsBy(entries, ({ location }) => location);
  return Object.entries(edits).map(([position, document]) => {
    const { location, document: base } = entries[Number(position)];
    const isAlone = byLocation.get(location)!.length === 1 && /\.json$/i.test(location);
    return { position: Number(position), location, isAlone, id: base.id, base, document };
  });
}

/** Where each changed document is among `entries`: by its file, else by its id. Undefined where that is in doubt. */
export function positionsOf(changes: DocumentChange[], entries: Entries): (number | undefined)[] {
  const byLocation = positionsBy(entries, ({ location }) => location);
  const byId = positionsBy(entries, ({ document }) => document.id);
  const collections = new Set(entries.map(({ document }) => document.collection));
  const taken = new Set<number>();
  const find = ({ position, location, isAlone, id, base, document }: DocumentChange): number | undefined => {
    const inFile = byLocation.get(location) ?? [];
    if (isAlone && inFile.length === 1) return inFile[0];
    const isOfKind = (at: number): boolean => kindOf(entries[at].document) === kindOf(base ?? document);
    const named = (byId.get(id) ?? []).filter((at) => isOfKind(at) && !taken.has(at));
    const { collection } = base ?? document;
    const isInCollection = (at: number): boolean => entries[at].document.collection === collection;
    const here = named.filter((at) => entries[at].location === location);
    // An Item of the same id in another Collection is another Item.
    const likely = (here.length > 0 ? here : named).filter(isInCollection);
    const equal = likely.filter((at) => !base || isSame(entries[at].document, base));
    if (equal.includes(position)) return position;
    if (base && here.length > 0 && equal.length > 0) return equal[0];
    // Where no Item is left in its Collection, that has been renamed.
    if (here.length === 1 && !collections.has(collection)) return here[0];
    return likely.length === 1 ? likely[0] : undefined;
  };
  return changes.map((change) => {
    const at = find(change);
    return at === undefined || taken.has(at) ? undefined : (taken.add(at), at);
  });
}
