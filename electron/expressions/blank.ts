import { InputError } from '../../shared/problem.ts';
import { isObject } from '../../shared/stac/document.ts';
import { isBlankWord } from '../../shared/values/cells.ts';

/** Null, NaN, a word for no value, or an XML element that has only attributes. */
export function isBlank(value: unknown): boolean {
  if (isObject(value)) return Object.keys(value).every((key) => key.startsWith('@'));
  return value === null || Number.isNaN(value) || (typeof value === 'string' && isBlankWord(value.trim()));
}

/** Stops the working out of one value, which is then left unset. The Item stands, unless that is its id or geometry. */
export const blank = (value: unknown): InputError =>
  new InputError(
    `it reads ${isObject(value) || !String(value).trim() ? 'an empty value' : `“${String(value).trim()}”`}`,
    'Check the file that it reads.',
    'value-not-found',
  );

/** What `read` makes of a value. If it refuses the value and that is blank, the error is `blank`. */
export function unlessBlank<T>(value: unknown, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw isBlank(value) ? blank(value) : error;
  }
}
