import { isObject } from './document.ts';

/** The fields to which STAC gives a meaning when they are null, so a patch's null does not remove them. */
export const NULLABLE = new Set(['datetime', 'proj:code']);

/**
 * A copy of `target` with an RFC 7386 merge patch applied: objects are merged, null removes a field, and any other
 * value replaces the old one.
 */
export function patched<T>(target: T, patch: unknown): T {
  if (!isObject(patch)) return patch as T;
  const fields = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null && !NULLABLE.has(key)) fields.delete(key);
    else if (value !== undefined) fields.set(key, patched(fields.get(key), value));
  }
  return Object.fromEntries(fields) as T;
}

/** The patch that turns one value into another. Undefined where they are the same. */
export function patchBetween(before: unknown, after: unknown): unknown {
  if (!isObject(before) || !isObject(after))
    return JSON.stringify(before) === JSON.stringify(after) ? undefined : (after ?? null);
  const changes = [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .map((key) => [key, patchBetween(before[key], after[key])])
    .filter(([, change]) => change !== undefined);
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

/** One patch that does what two do in turn. An undefined field in the second patch cancels the first patch's change. */
export function bothPatches(first: unknown, second: unknown): unknown {
  if (!isObject(second)) return second;
  const both = new Map(Object.entries(isObject(first) ? first : {}));
  for (const [key, change] of Object.entries(second)) both.set(key, bothPatches(both.get(key), change));
  const kept = [...both].filter(([, change]) => change !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}
