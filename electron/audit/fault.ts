import type { Mismatch } from '../../shared/api/catalog-work.ts';

export type Fields = Record<string, unknown>;

/** A mismatch within one document, and what puts it right there, where anything can. */
export type Fault = Omit<Mismatch, 'item'> & { correct?(): void };

/** The usual fault, which is cured by writing the true value in place of the stated one. */
export function faultIn(holder: Fields, key: string, actual: unknown, cause: string, field = key): Fault {
  return { field, stated: holder[key], actual, cause, correct: () => void (holder[key] = actual) };
}

/** True when `stated` is `actual`, as 32 bits hold it or rounded to three digits or more. */
export function isRounding(stated: number, actual: number): boolean {
  if (stated === actual || Math.abs(stated - actual) <= 1e-6 * Math.abs(actual)) return true;
  const digits = Number.isFinite(stated) ? stated.toExponential().replace(/e.*|\D/g, '').length : 0;
  return digits >= 3 && Number(actual.toPrecision(digits)) === stated;
}
