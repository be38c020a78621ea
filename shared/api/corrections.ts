import { isSame } from '../merge/align.ts';
import type { StacDocument } from '../stac/document.ts';

/** The keys and list positions that lead from a document to one value. A list is cut short through its `length`. */
export type FieldPath = (string | number)[];

/** The values that put one finding of an audit right. `audit --fix` and the app's Fix both write them. */
export type Correction = { path: FieldPath; value: unknown }[];

type Holder = Record<string | number, unknown>;

const copyOf = <T>(value: T): T => (typeof value === 'object' ? (JSON.parse(JSON.stringify(value)) as T) : value);

function valueAt(document: StacDocument, path: FieldPath): unknown {
  return path.reduce<unknown>((holder, key) => (holder as Holder | undefined)?.[key], document);
}

/** Changes the document in place. It must be the one that was audited, or that one with other corrections. */
export function correct(document: StacDocument, correction: Correction): void {
  for (const { path, value } of correction) {
    const holder = valueAt(document, path.slice(0, -1)) as Holder;
    holder[path.at(-1)!] = copyOf(value);
  }
}

export function withCorrections(document: StacDocument, corrections: Correction[]): StacDocument {
  if (corrections.length === 0) return document;
  const copy = copyOf(document);
  for (const correction of corrections) correct(copy, correction);
  return copy;
}

export function isCorrected(document: StacDocument, correction: Correction): boolean {
  return correction.every(({ path, value }) => isSame(valueAt(document, path), value));
}
