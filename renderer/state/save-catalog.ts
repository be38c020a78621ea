import type { OpenedCatalog } from '../../shared/api/messages.ts';
import { changesOf, positionsOf, type CatalogSaving, type DocumentChange } from '../../shared/api/saving.ts';
import { count } from '../../shared/format.ts';
import { isSame } from '../../shared/merge/align.ts';
import type { Choices } from '../../shared/merge/choices.ts';
import { merge } from '../../shared/merge/merge.ts';
import { InputError } from '../../shared/problem.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { ask } from '../engine/client.ts';
import { findingsOf } from './catalog-problems.ts';
import { editsOf, showDocuments, useCatalog, type CatalogState } from './catalog.ts';
import { movedChecks } from './checks.ts';
import { confirmed } from './confirm.ts';
import { askToChoose } from './conflicts.ts';
import { announceSaved } from './notice.ts';
import { select, useSelection } from './selection.ts';

export interface PayloadChange {
  base?: string;
  edited: string;
}

const LOST_NAMED = 5;

/** Every edited document, with what its edits started from. */
export function changesIn(state: CatalogState): DocumentChange[] {
  return changesOf(state.entries ?? [], editsOf(state)).map((change) => ({
    ...change,
    ...state.recovered?.get(change.position),
  }));
}

export function payloadChangeIn({ payload, editedPayload, recoveredPayload }: CatalogState): PayloadChange | undefined {
  if (editedPayload === undefined || editedPayload === payload) return undefined;
  return { base: recoveredPayload ? recoveredPayload.base : payload, edited: editedPayload };
}

/**
 * Puts edits that were made on another reading of the catalog on screen, merged with what has changed since. One that
 * collides stays as the user left it, until Save asks. One whose document is gone is listed after the others.
 */
export function showChanges(opened: OpenedCatalog, changes: DocumentChange[]): void {
  const entries = [...opened.entries];
  const documents = entries.map(({ document }) => document);
  const recovered: CatalogState['recovered'] = new Map();
  positionsOf(changes, opened.entries).forEach((found, i) => {
    const { location, isAlone, id, base, document: mine } = changes[i];
    const at = found ?? entries.push({ location: location ?? '', document: base ?? { ...mine } }) - 1;
    const theirs = entries[at].document;
    let collides = found === undefined || !base;
    const merged = merge({ base, mine, theirs }, () => ((collides = true), 'mine')) as StacDocument;
    if (found !== undefined && isSame(collides ? mine : merged, theirs)) return;
    documents[at] = collides ? mine : merged;
    if (collides) recovered.set(at, found === undefined ? { location, isAlone, id, base } : { base });
  });
  useCatalog.setState({ entries, documents, recovered });
  showDocuments(documents);
}

const isInvalid = ({ document }: DocumentChange): boolean =>
  findingsOf(document).some(({ severity }) => severity === 'error');

function maySaveInvalid(changes: DocumentChange[]): Promise<boolean> | true {
  const invalid = changes.filter(isInvalid);
  return (
    invalid.length === 0 ||
    confirmed({
      title: 'Save with errors?',
      text: `${count(invalid.length, 'edited document is', 'edited documents are')} not valid.`,
      action: 'Save anyway',
    })
  );
}

function maySaveWithout(lost: NonNullable<CatalogSaving['lost']>): Promise<boolean> {
  const lines = lost
    .slice(0, LOST_NAMED)
    .map(({ id, location, cause }) => `${id}${location ? `, in ${location}` : ''}: ${cause}.`);
  if (lost.length > LOST_NAMED) lines.push(`And ${lost.length - LOST_NAMED} more.`);
  return confirmed({
    title: `${count(lost.length, 'edited document')} cannot be saved`,
    text: `${lines.join('\n')}\n\nCancel to put the files right first. Or save the rest, and Stacsmith keeps a copy of these with your edits.`,
    action: 'Save the rest',
  });
}

/** The catalog as it was saved takes the screen. The selection, the findings and any edit made while saving, carry over. */
function showSaved(before: CatalogState, saved: OpenedCatalog): void {
  const { documents, editedPayload, checks } = useCatalog.getState();
  const sent = before.entries!.map(({ location }, i) => ({ location, document: before.documents[i] }));
  const selected = Number(useSelection.getState().id);
  const [position = 0] = documents[selected]
    ? positionsOf(changesOf(sent, { [selected]: documents[selected] }), saved.entries)
    : [];
  const positions = checks.length > 0 ? positionsOf(changesOf(sent, { ...before.documents }), saved.entries) : [];
  useCatalog.setState({
    checks: movedChecks(checks, positions),
    reading: saved.reading,
    payload: saved.payload,
    problems: saved.problems,
    editedPayload: editedPayload === before.editedPayload ? undefined : editedPayload,
    recoveredPayload: editedPayload === before.editedPayload ? undefined : { base: before.editedPayload },
  });
  showChanges(saved, changesOf(sent, editsOf({ documents, entries: sent })));
  select(saved.entries.length > 0 ? String(position) : undefined);
}

export async function saveCatalog(): Promise<void> {
  const before = useCatalog.getState();
  if (before.work)
    throw new InputError(
      'the catalog is still being worked on, so nothing is saved',
      'Wait, or cancel under Update.',
      'locked',
    );
  const [changes, payload] = [changesIn(before), payloadChangeIn(before)];
  if (!(await maySaveInvalid(changes))) return;
  const isBlind = changes.some(({ base }) => !base) || (payload && !payload.base);
  for (let [choices, leftOut]: [Choices, number[]] = [{}, []]; ;) {
    const question = { uri: before.uri!, changes, payload, choices, leftOut };
    const { conflicts, lost, saved, ...news } = await ask('catalog/save-changes', question);
    if (useCatalog.getState().uri !== before.uri) return;
    if (saved) {
      showSaved(before, saved);
      const what = before.payload ? 'the payload' : count(changes.length - leftOut.length, 'document');
      return announceSaved(what, news, changes.some(isInvalid) ? 'warning' : 'good');
    }
    if (lost) {
      if (!(await maySaveWithout(lost))) return;
      leftOut = lost.map(({ position }) => position);
    } else {
      const chosen = await askToChoose(conflicts!, isBlind);
      if (!chosen) return;
      choices = { ...choices, ...chosen };
    }
  }
}
