import { hasCode, InputError, type ProblemCode } from '../problem.ts';
import { ruleFor } from '../validate/extension-rules.ts';
import { findingsBy } from '../validate/rules.ts';
import { typeOfProperty, valueOf } from './values.ts';

const BLANK = /^(|#?n\/a|null|[-–—]+)$/i;
/** Words that may be real text, such as Namibia's code, and so are blank only where text cannot be meant. */
const BLANK_UNLESS_TEXT = /^(na|n\.a\.|none|nil)$/i;
const FAILED_FORMULA = /^#(DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!)$|^Err:\d{3}$/;
/** How programs print a number that was not worked out. */
const NOT_A_NUMBER = /^[+-]?(nan|inf(inity)?)$/i;

/** True for any word that stands in the place of a missing number or date. */
export const isBlankWord = (text: string): boolean =>
  [BLANK, BLANK_UNLESS_TEXT, NOT_A_NUMBER].some((words) => words.test(text));

export function isBlankCell(property: string, cell: string): boolean {
  const text = cell.normalize('NFKC');
  return (
    BLANK.test(text) ||
    (BLANK_UNLESS_TEXT.test(text) && !['string', 'list'].includes(typeOfProperty(property) ?? 'string'))
  );
}

/** Throws unless a table's cell gives a value of its property's type and range. */
export function checkCell(property: string, cell: string, dateFormat?: string): void {
  const refusal = (
    cause: string,
    fix = 'Correct it, or empty the cell.',
    code: ProblemCode = 'invalid-cell',
  ): InputError => new InputError(cause, fix, { code, setting: 'item.table', field: `properties.${property}` });
  if (FAILED_FORMULA.test(cell)) throw refusal(`“${cell}” is a formula that failed`);
  let value: unknown;
  try {
    value = valueOf(property, cell, { dateFormat });
  } catch (error) {
    if (hasCode(error, 'invalid-value')) throw refusal(error.message);
    throw error instanceof InputError ? refusal(error.message, error.fix, error.code) : error;
  }
  const rule = ruleFor(property);
  const [fault] = rule ? findingsBy(rule, value, property) : [];
  if (fault) throw refusal(`${fault.field} ${fault.cause}`, fault.fix, 'invalid-value');
}
