import type { OpenedCatalog } from '../../shared/api/messages.ts';
import type { DocumentChange } from '../../shared/api/saving.ts';
import { count } from '../../shared/format.ts';
import { toPolygons, type Geometry } from '../../shared/geometry/geojson.ts';
import { recipeForSource } from '../../shared/recipe/schema.ts';
import { isBefore1, type StacDocument } from '../../shared/stac/document.ts';
import { checkDocument } from '../../shared/validate/core.ts';
import { checkExtensions } from '../../shared/validate/extensions.ts';
import type { Finding } from '../../shared/validate/rules.ts';
import { ask, follow } from '../engine/client.ts';
import type { Fitted } from '../engine/fit/messages.ts';
import { outlineOf } from '../engine/fit/outline.ts';
import { useFits } from './fits.ts';
import { whileOpen } from './lifetime.ts';
import { announce } from './notice.ts';
import { optionsOf, showRecipe, useRecipe } from './recipe.ts';
import { select } from './selection.ts';

export type Action = 'footprint' | 'statistics' | 'merge-extended' | 'migrate' | 'extent';

export interface CatalogState extends Partial<OpenedCatalog> {
  /** As they are on screen, by position. One that is not the entry's own object has been edited. */
  documents: StacDocument[];
  editedPayload?: string;
  /** By position, what recovered edits started from, where that is not the entry. */
  recovered?: Map<number, Omit<DocumentChange, 'position' | 'document'>>;
  recoveredPayload?: { base?: string };
  /** By id, of the Items whose geometry the last audit found wrong. */
  trueFootprints?: Map<string, Geometry>;

  work?: { done: number; total: number; cancel: AbortController };
}

whileOpen.onEnd(() => useCatalog.getState().work?.cancel.abort());
export const useCatalog = whileOpen.store<CatalogState>(() => ({ documents: [] }));

export function editsOf({ documents, entries = [] }: CatalogState): Record<number, StacDocument> {
  return Object.fromEntries([...documents.entries()].filter(([i, document]) => document !== entries[i].document));
}

export const hasEdits = ({ documents, entries = [], payload, editedPayload = payload }: CatalogState): boolean =>
  editedPayload !== payload || documents.some((document, i) => document !== entries[i].document);

const checked = new WeakMap<StacDocument, Finding[]>();
const OLD: Finding = {
  code: 'unchecked',
  severity: 'warning',
  field: 'stac_version',
  cause: 'is before 1.0, so the document is not checked as you edit',
  fix: 'Migrate it, under Update.',
};

export function findingsOf(document: StacDocument): Finding[] {
  if (!checked.has(document))
    checked.set(
      document,
      isBefore1(document) && document.stac_version ? [OLD] : [...checkDocument(document), ...checkExtensions(document)],
    );
  return checked.get(document)!;
}

export function showDocuments(documents: StacDocument[]): void {
  useCatalog.setState({ documents });
  const fittedOf = (document: StacDocument, position: string): Fitted => {
    const truth = useCatalog.getState().trueFootprints?.get(String(document.id));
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

/** Has the engine change documents from their files. An edit made meanwhile is kept in place of its result. */
export async function update(action: Action, positions: number[]): Promise<void> {
  const start = useCatalog.getState();
  const work = { done: 0, total: positions.length, cancel: new AbortController() };
  useCatalog.setState({ work, problems: [] });
  const question = {
    uri: start.uri!,
    edits: editsOf(start),
    positions,
    action,
    options: optionsOf(useRecipe.getState()),
  };
  try {
    for await (const events of follow('catalog/change', question, work.cancel.signal)) {
      const changed = new Map(
        events.flatMap((event) => ('changed' in event ? [[event.changed.position, event.changed.document]] : [])),
      );
      editDocuments([...changed.keys()], (document, i) =>
        document === start.documents[i] ? changed.get(i)! : document,
      );
      const problems = events.flatMap((event) => ('problem' in event ? event.problem : []));
      useCatalog.setState((state) => ({
        work: { ...work, done: (work.done += changed.size) },
        problems: [...state.problems!, ...problems],
      }));
    }
  } catch (error) {
    if (!work.cancel.signal.aborted) throw error;
  } finally {
    useCatalog.setState({ work: undefined });
  }
}

export async function checkFully(isOffline: boolean): Promise<void> {
  const state = useCatalog.getState();
  const problems = await ask(
    'catalog/validate',
    { uri: state.uri!, edits: editsOf(state), isOffline },
    whileOpen.signal,
  );
  useCatalog.setState({ problems });
  announce(`Checked: ${count(problems.length, 'problem')}`);
}
