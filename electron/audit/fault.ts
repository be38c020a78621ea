import type { Mismatch, Unchecked } from '../../shared/api/catalog-work.ts';
import type { Correction, FieldPath } from '../../shared/api/corrections.ts';
import type { ProblemCode } from '../../shared/problem.ts';

export type Fields = Record<string, unknown>;

/** A true value, and the object or list within a document that is to take it. */
export type Write = [holder: object, key: string | number, value: unknown];

/** A mismatch within one document, and what puts it right there, where anything can. The usual code is `differs-from-file`. */
export type Fault = Omit<Mismatch, 'item' | 'code'> & { code?: ProblemCode; writes?: Write[] };

/** A fault as plain data, which holds no part of its document and so can go to another thread or to the app. */
export type DocumentFault = Omit<Fault, 'writes'> & { correction?: Correction };

/** A check that was left out of one document's audit. The code is that of the error in the way, or else `unchecked`. */
export type SkippedCheck = Omit<Unchecked, 'item' | 'code'> & { code?: ProblemCode };

/** The usual fault, which is cured by writing the true value in place of the stated one. */
export function faultIn(holder: Fields, key: string, actual: unknown, cause: string, field = key): Fault {
  return { field, stated: holder[key], actual, cause, writes: [[holder, key, actual]] };
}

function pathTo(holder: object, from: unknown): FieldPath | undefined {
  if (from === holder) return [];
  if (typeof from !== 'object' || from === null) return undefined;
  for (const [key, value] of Object.entries(from)) {
    const rest = key === 'coordinates' ? undefined : pathTo(holder, value);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

export function faultsAsData(document: object, faults: Fault[]): DocumentFault[] {
  return faults.map(({ writes, ...fault }) => {
    const correction = writes?.map(([holder, key, value]) => ({ path: [...pathTo(holder, document)!, key], value }));
    return structuredClone({ ...fault, correction });
  });
}

/** True when `stated` is `actual`, as 32 bits hold it or rounded to three digits or more. */
export function isRounding(stated: number, actual: number): boolean {
  if (stated === actual || Math.abs(stated - actual) <= 1e-6 * Math.abs(actual)) return true;
  const digits = Number.isFinite(stated) ? stated.toExponential().replace(/e.*|\D/g, '').length : 0;
  return digits >= 3 && Number(actual.toPrecision(digits)) === stated;
}
