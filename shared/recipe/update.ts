import { isAlias, isCollection, isScalar, isSeq, type Document } from 'yaml';
import type { KeyPath } from './unknown-keys.ts';

type Tree = Record<string | number, unknown>;

function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null;
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Removing an entry of a list must take its own comments and unknown keys with it, and leave those of the rest. */
function dropRemoved(document: Document, path: KeyPath, before: unknown[], after: unknown[]): unknown[] {
  const kept = [...before];
  for (let i = 0; kept.length > after.length;) {
    const movedUp = !same(kept[i], after[i]) && kept.slice(i + 1).some((later) => same(later, after[i]));
    if (movedUp || i === after.length) {
      kept.splice(i, 1);
      document.deleteIn([...path, i]);
    } else {
      i++;
    }
  }
  return kept;
}

/**
 * Changes in a YAML document only what differs between two readings of it. Comments, templates and unknown keys
 * elsewhere stay as they were written.
 */
export function applyChanges(document: Document, before: unknown, after: unknown, path: KeyPath = []): void {
  if (same(before, after)) return;
  const node = path.length === 0 ? document.contents : document.getIn(path, true);
  if (after === undefined) {
    // A value that a merge key supplied is not here to delete, and null is read as no value.
    if (!document.deleteIn(path)) document.setIn(path, null);
  } else if (isTree(before) && isTree(after) && isCollection(node) && isSeq(node) === Array.isArray(after)) {
    const old = (
      Array.isArray(before) && Array.isArray(after) ? dropRemoved(document, path, before, after) : before
    ) as Tree;
    for (const name of new Set([...Object.keys(old), ...Object.keys(after)])) {
      const key = Array.isArray(after) ? Number(name) : name;
      applyChanges(document, old[key], after[key], [...path, key]);
    }
  } else if (isAlias(node) && isTree(before) && isTree(after)) {
    document.setIn(path, document.createNode(node.toJS(document)));
    applyChanges(document, before, after, path);
  } else {
    // Setting a scalar's value, rather than replacing it, keeps the comment beside it.
    document.setIn(path, isScalar(node) && !isTree(after) ? after : document.createNode(after));
  }
}
