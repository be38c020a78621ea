import { InputError } from '../../shared/problem.ts';

const TEXT_OR_INTEGER = /"(?:[^"\\]|\\.)*"|'[^']*'|(?<![\w.-])-?\d{16,}(?![\w.])/g;

/**
 * The app holds numbers as doubles, and refuses a typed integer that would be saved with other digits. One that is in
 * `source`, the text that was read, gets its digits back when it is saved.
 */
export function assertNoLongInteger(text: string, source = ''): void {
  const known = new Set(source.match(TEXT_OR_INTEGER));
  const long = text
    .match(TEXT_OR_INTEGER)
    ?.find((token) => /^[-\d]/.test(token) && String(Number(token)) !== token && !known.has(token));
  if (long)
    throw new InputError(
      `${long} would be rounded. Put it in quotation marks to save it as text, or edit the file itself`,
      'The app writes integers of up to 15 digits exactly.',
      'over-limit',
    );
}
