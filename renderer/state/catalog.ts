import type { Remark } from '../../shared/api/catalog-work.ts';
import type { OpenedCatalog } from '../../shared/api/messages.ts';
import type { DocumentChange } from '../../shared/api/saving.ts';
import { toPolygons } from '../../shared/geometry/geojson.ts';
import { InputError, type Problem } from '../../shared/problem.ts';
import { recipeForSource } from '../../shared/recipe/schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { follow } from '../engine/client.ts';
import type { Fitted } from '../engine/fit/messages.ts';
import { outlineOf } from '../engine/fit/outline.ts';
import { problemsOfCatalog, type CatalogProblems } from './catalog-problems.ts';
import { withCheck, type Action, type Check, type CheckKind } from './checks.ts';
import { useFits } from './fits.ts';
import { whileOpen } from './lifetime.ts';
import { optionsOf, showRecipe, useRecipe } from './recipe.ts';
import { select } from './selection.ts';

/** What the engine is doing with the catalog. `share` is how much of it is done, from 0 to 1. */
interface Work {
  label: 'Updating' | 'Auditing' | 'Checking';
  share: number;
  cancel: AbortController;
}

export interface CatalogState extends Partial<OpenedCatalog> {
  /** As they are on screen, by position. One that is not the entry's own object has been edited. */
  documents: StacDocument[];
  editedPayload?: string;
  /** By position, what recovered edits started from, where that is not the entry. */
  recovered?: Map<number, Omit<DocumentChange, 'position' | 'document'>>;
  recoveredPayload?: { base?: string };
  /** The audits, validations and updates so far, newest first. */
  checks: Check[];
  /** Derived from the documents, the checks and the problems of reading, by `showDocuments` alone. */
  found: CatalogProblems;
  work?: Work;
}

whileOpen.onEnd(() => useCatalog.getState().work?.cancel.abort());
export const useCatalog = whileOpen.store<CatalogState>(() => ({
  documents: [],
  checks: [],
  found: problemsOfCatalog([], {}, []),
}));

export function editsOf({
  documents,
  entries = [],
}: Pick<CatalogState, 'documents' | 'entries'>): Record<number, StacDocument> {
  return Object.fromEntries([...documents.entries()].filter(([i, document]) => document !== entries[i].document));
}

export const hasEdits = ({ documents, entries = [], payload, editedPayload = payload }: CatalogState): boolean =>
  editedPayload !== payload || documents.some((document, i) => document !== entries[i].document);

/** What tells the engine of the catalog as it is on screen. */
export function asShown(state: CatalogState): { uri: string; reading?: number; edits: Record<number, StacDocument> } {
  return { uri: state.uri!, reading: state.reading, edits: editsOf(state) };
}

export function showDocuments(documents: StacDocument[]): void {
  const state = useCatalog.getState();
  const found = problemsOfCatalog(documents, state, state.checks);
  useCatalog.setState({ documents, found });
  const fittedOf = (document: StacDocument, position: string): Fitted => {
    const truth = found.byPosition.get(Number(position))?.find((problem) => problem.truth)?.truth;
    return { ...outlineOf(position, document), ...(truth && { truth: toPolygons(truth) }) };
  };
  useFits.setState({
    revision: useFits.getState().revision + 1,
    fitted: new Map(documents.map((document, i) => [String(i), fittedOf(document, String(i))])),
  });
}

export function showCatalog(opened: OpenedCatalog): void {
  // The recipe only holds the footprint options for recomputing.
  showRecipe({ recipe: recipeForSource({ uri: opened.uri }), notes: [] }, undefined, true);
  useCatalog.setState(opened);
  showDocuments(opened.entries.map(({ document }) => document));
  select(opened.entries.length > 0 ? '0' : undefined);
}

/** Every edit goes through here. */
export function editDocuments(
  positions: number[],
  change: (document: StacDocument, position: number) => StacDocument,
): void {
  const documents = [...useCatalog.getState().documents];
  for (const position of positions) {
    const text = JSON.stringify(change(documents[position], position));
    if (text !== JSON.stringify(documents[position])) documents[position] = JSON.parse(text) as StacDocument;
  }
  showDocuments(documents);
}

export function editPayload(editedPayload: string): void {
  useCatalog.setState({ editedPayload });
}

/** Keeps what the engine said of `documents`, which may have been edited while it worked. */
export function noteCheck(kind: CheckKind, documents: Check['documents'], remarks: Remark[]): void {
  useCatalog.setState(({ checks }) => ({ checks: withCheck(checks, kind, documents, remarks) }));
  showDocuments(useCatalog.getState().documents);
}

/** Runs one task of the engine at a time, with a bar and a way to cancel. */
export async function working(
  label: Work['label'],
  task: (signal: AbortSignal, showProgress: (share: number) => void) => Promise<void>,
): Promise<void> {
  if (useCatalog.getState().work)
    throw new InputError('the catalog is still being worked on', 'Wait, or cancel under Update.', 'locked');
  const cancel = new AbortController();
  const showProgress = (share: number): void => useCatalog.setState({ work: { label, share, cancel } });
  showProgress(0);
  try {
    await task(cancel.signal, showProgress);
  } catch (error) {
    if (!cancel.signal.aborted) throw error;
  } finally {
    if (useCatalog.getState().work?.cancel === cancel) useCatalog.setState({ work: undefined });
  }
}

/** Has the engine change documents from their files. An edit made meanwhile is kept in place of its result. */
export function update(action: Action, positions: number[]): Promise<void> {
  const start = useCatalog.getState();
  const question = { ...asShown(start), positions, action, options: optionsOf(useRecipe.getState()) };
  const { signal: closed } = whileOpen;
  const results: Check['documents'] = [];
  const remarks: Remark[] = [];
  /** A document's problems come just before it. */
  const ofNext: Problem[] = [];
  let done = 0;
  return working('Updating', async (signal, showProgress) => {
    try {
      for await (const events of follow('catalog/change', question, signal)) {
        const changed: number[] = [];
        for (const event of events)
          if ('problem' in event) ofNext.push(event.problem);
          else if ('changed' in event) {
            const { position, document } = event.changed;
            results[position] = document;
            changed.push(position);
            remarks.push(...ofNext.splice(0).map((problem) => ({ ...problem, position })));
          }
        editDocuments(changed, (document, i) => (document === start.documents[i] ? results[i]! : document));
        showProgress((done += changed.length) / positions.length);
      }
    } finally {
      if (!closed.aborted) noteCheck(action, results, remarks);
    }
  });
}
