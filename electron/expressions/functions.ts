import { LIMITS } from '../../shared/limits.ts';
import { InputError } from '../../shared/problem.ts';
import { toRfc3339 } from '../../shared/stac/dates.ts';
import { isObject } from '../../shared/stac/document.ts';
import { readDate, type FormatHint } from '../../shared/values/date-spellings.ts';
import { positionsIn } from '../../shared/values/position-list.ts';
import { blank, isBlank, unlessBlank } from './blank.ts';

/** No expression can spell these names. */
export const AS_TEXT = 'as text';
export const AS_NUMBER = 'as number';
export const AS_OPERAND = 'as operand';

const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;
const MS_IN = { seconds: 1000, minutes: 60_000, hours: 3_600_000, days: 86_400_000 };
const MONTHS_IN = { months: 1, years: 12 };

/** An XML element that has both attributes and text stands for its text. */
export function asText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asText);
  return isObject(value) && '#text' in value ? value['#text'] : value;
}

function asNumber(given: unknown): unknown {
  const value = asText(given);
  if (Array.isArray(value)) return value.map(asNumber);
  return typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
}

/** A number to reckon with, of which a blank is none. */
function asOperand(given: unknown): unknown {
  const value = asNumber(given);
  for (const each of [value].flat()) if (isBlank(each)) throw blank(each);
  return value;
}

/** An expression's dates do not go by the recipe's date_format. */
const dateOf = (name: 'date' | 'endOf', text: string, format?: string): string => {
  const hint: FormatHint = (formats) =>
    formats.length > 0
      ? `Read it with ${formats.map((each) => `$${name}(…, "${each}")`).join(' or ')}.`
      : `Correct it, or give $${name} the way it is written as a second argument, in the codes of strftime.`;
  return readDate(text, format, name === 'endOf', hint);
};

function positions(list: unknown, order?: string): number[][] | undefined {
  if (list === undefined) return undefined;
  const stated = isObject(list) && '@srsDimension' in list ? Number(list['@srsDimension']) : undefined;
  const found = unlessBlank(asText(list), () => positionsIn(String(asText(list)), stated));
  return order === 'yx' ? found.map(([y, x]) => [x, y]) : found;
}

const ofText =
  <T extends unknown[]>(work: (text: string, ...rest: T) => unknown) =>
  (value: unknown, ...rest: T): unknown =>
    value === undefined || value === null
      ? undefined
      : unlessBlank(asText(value), () => work(String(asText(value)), ...rest));

/** A month's later days end at the last day of a shorter month. */
function added(text: string, given: unknown, named = 'days'): string {
  const date = new Date(dateOf('date', text));
  const amount = Number(asOperand(given));
  const unit = named.replace(/s?$/, 's');
  if (!Number.isFinite(amount) || !(unit in MS_IN || unit in MONTHS_IN))
    throw new InputError(
      `$add cannot add ${given} ${named}`,
      'Give a number, and seconds, minutes, hours, days, months or years.',
      'expression-failed',
    );
  if (unit in MS_IN) return toRfc3339(date.getTime() + amount * MS_IN[unit as keyof typeof MS_IN]);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + amount * MONTHS_IN[unit as keyof typeof MONTHS_IN]);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return toRfc3339(date.getTime());
}

/** What expressions have beyond JSONata's own functions, or in their place. */
export const FUNCTIONS = {
  [AS_TEXT]: asText,
  [AS_NUMBER]: asNumber,
  [AS_OPERAND]: asOperand,
  date: ofText((text, format?: string) => dateOf('date', text, format)),
  endOf: ofText((text, format?: string) => dateOf('endOf', text, format)),
  positions,
  add: ofText(added),
  pad: ofText((text, width: number, mark: string = ' ') => {
    if (Math.abs(width) > LIMITS.expressionLength)
      throw new InputError(`$pad cannot make text ${width} long`, 'Correct the width.', 'over-limit');
    return width < 0 ? text.padStart(-width, mark) : text.padEnd(width, mark);
  }),
  eval(): never {
    throw new InputError(
      '$eval is not available, since a recipe runs no code from elsewhere',
      'Write the expression itself.',
      'untrusted-input',
    );
  },
};
