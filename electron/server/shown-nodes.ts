import type { StacDocument } from '../../shared/stac/document.ts';
import type { Node } from '../documents/tree.ts';

/** A copy of an opened catalog with the page's edits, by position. Each node's parent and children are copies too. */
export function nodesAsShown(held: Node[], edits: Record<string, StacDocument>): Node[] {
  const copies = new Map(held.map((node, at) => [node, { ...node, document: edits[at] ?? node.document }]));
  const copyOf = (node: Node): Node => copies.get(node) ?? node;
  for (const copy of copies.values()) {
    copy.parent &&= copyOf(copy.parent);
    copy.below = copy.below.map(copyOf);
  }
  return [...copies.values()];
}
