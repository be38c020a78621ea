import { isObject } from './document.ts';

/** STAC gives these a meaning when they are null. */
const NULLABLE = new Set(['datetime', 'proj:code']);

/** A copy changed as RFC 7386 has it: objects are merged, null takes a field away, and all else takes its place. */
export function patched<T>(target: T, patch: unknown): T {
  if (!isObject(patch)) return patch as T;
  const fields = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null && !NULLABLE.has(key)) fields.delete(key);
    else if (value !== undefined) fields.set(key, patched(fields.get(key), value));
  }
  return Object.fromEntries(fields) as T;
}
