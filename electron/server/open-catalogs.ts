import { setImmediate as nextTurn } from 'node:timers/promises';
import type { OpenedCatalog } from '../../shared/api/messages.ts';
import { InputError, type Problem } from '../../shared/problem.ts';
import type { Store } from '../../shared/recipe/source-schema.ts';
import type { StacDocument } from '../../shared/stac/document.ts';
import { longIntegersIn } from '../../shared/stac/exact-numbers.ts';
import { Reader } from '../documents/reader.ts';
import type { Node } from '../documents/tree.ts';
import { openHoldings, type Holdings } from '../edit/holdings.ts';
import { ENTRIES_A_TURN } from './events.ts';
import { nodesAsShown } from './shown-nodes.ts';

/** A catalog as it was read once. `problems` say what of it could not be read. */
export interface Reading {
  uri: string;
  store: Store;
  holdings: Holdings;
  problems: Problem[];
}

/** The catalog on screen, and one more, which stays if the user keeps its edits. */
const CATALOGS_HELD = 2;

export async function readCatalogAt(store: Store): Promise<Reading> {
  const reader = new Reader(store);
  const problems: Problem[] = [];
  const holdings = await openHoldings(reader, (problem) => problems.push(problem));
  return { uri: reader.start, store, holdings, problems };
}

export async function entriesOf({ nodes }: Holdings): Promise<OpenedCatalog['entries']> {
  const entries: OpenedCatalog['entries'] = [];
  for (const { location, document, text = '' } of nodes) {
    entries.push({ location, document, ...(longIntegersIn([text]).size > 0 && { text }) });
    if (entries.length % ENTRIES_A_TURN === 0) await nextTurn();
  }
  return entries;
}

/** The catalogs that the app has open. Each reading has a number, which stays while the documents are the same. */
export class OpenCatalogs {
  /** Goes up each time that a catalog is read. */
  readings = 0;
  private readonly open = new Map<string, Reading & { number: number }>();

  storeOf(uri: string): Store {
    return this.open.get(uri)?.store ?? { uri };
  }

  held(uri: string): Reading & { number: number } {
    const reading = this.open.get(uri);
    if (!reading) throw new InputError(`${uri} is no longer open`, 'Open it again.', 'session-lost');
    return reading;
  }

  /** Another window may have opened or saved the catalog since, and positions then mean other documents. */
  shown({ uri, edits, reading }: { uri: string; edits: Record<string, StacDocument>; reading?: number }): {
    nodes: Node[];
    unread: Problem[];
  } {
    const { holdings, problems, number } = this.held(uri);
    if (reading !== undefined && reading !== number)
      throw new InputError(
        `${uri} has been read again since it was put on screen`,
        'Save it, or open it again, to bring the screen up to date.',
        'save-conflict',
      );
    return { nodes: nodesAsShown(holdings.nodes, edits), unread: problems };
  }

  async hold(reading: Reading): Promise<OpenedCatalog> {
    const { uri, holdings, problems } = reading;
    const earlier = this.open.get(uri);
    const isUnchanged =
      earlier?.holdings.nodes.length === holdings.nodes.length &&
      earlier.holdings.nodes.every(({ asRead }, at) => asRead === holdings.nodes[at].asRead);
    this.readings++;
    const number = isUnchanged ? earlier.number : this.readings;
    // The latest goes last.
    this.open.delete(uri);
    this.open.set(uri, { ...reading, number });
    for (const other of [...this.open.keys()].slice(0, -CATALOGS_HELD)) this.open.delete(other);
    return {
      uri,
      entries: await entriesOf(holdings),
      payload: JSON.stringify(holdings.payload),
      problems,
      reading: number,
    };
  }
}
