import type { Store } from '../../shared/recipe/source-schema.ts';
import { nodeOf, type Node } from './node.ts';
import { Reader } from './reader.ts';

/** A document with all that it takes to find the files of its assets, as plain data that can go to a thread. */
export interface Detached extends Pick<Node, 'document' | 'kind' | 'location'> {
  /** Where the catalog starts, with its access. */
  store: Store;
  published?: string;
}

export function detached({ document, kind, location, reader }: Node): Detached {
  return { document, kind, location, store: reader.storeOf(reader.start), published: reader.published };
}

/** The node has no parent, and nothing below it. */
export function attached({ document, kind, location, store, published }: Detached): Node {
  return { ...nodeOf(document, location, Object.assign(new Reader(store), { published })), kind };
}
