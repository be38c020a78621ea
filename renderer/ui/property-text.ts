import { InputError, messageOf } from '../../shared/problem.ts';
import { stringifyExactly } from '../../shared/stac/exact-numbers.ts';
import { ruleFor } from '../../shared/validate/extension-rules.ts';
import { passes } from '../../shared/validate/rules.ts';
import { typeOfProperty, valueOf, type ValueType } from '../../shared/values/values.ts';
import { listText, readList } from './list-text.ts';
import { assertNoLongInteger } from './long-integers.ts';

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const FRACTION = /(?<=\d\d:\d\d:\d\d)\.\d+/;

const isWords = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((each) => typeof each === 'string');

/** A property's value as its field shows it. */
export function propertyText(property: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  const isList = typeOfProperty(property, true) === 'list';
  if (Array.isArray(value) && (isList || (isWords(value) && value.length > 0))) return listText(value);
  return typeof value === 'object' ? stringifyExactly(value) : String(value);
}

function utcOf(property: string, text: string): string {
  try {
    return String(valueOf(property, text, { type: 'datetime' }));
  } catch (error) {
    // The engine's own fix is about a recipe's date formats, which a typed date has no use for.
    throw new InputError(messageOf(error), 'Write it like 2024-05-01 or 2024-05-01T10:30:00Z.', 'invalid-date');
  }
}

/** Keeps every digit of the seconds. A time goes to UTC, as STAC asks, unless the value was in its zone already. */
function readTime(property: string, text: string, before: unknown): unknown {
  const [fraction = ''] = FRACTION.exec(text) ?? [];
  const utc = utcOf(property, text.replace(FRACTION, ''));
  const zone = RFC_3339.exec(text)?.[1];
  if (zone && (zone === '+00:00' || zone === RFC_3339.exec(String(before))?.[1])) return text;
  return fraction ? utc.replace(/(\.\d+)?Z$/, `${fraction}Z`) : utc;
}

/** A value keeps its type, unless STAC's rules ask for another. */
function typeFor(property: string, before: unknown): ValueType | undefined {
  const [rule, known] = [ruleFor(property, true), typeOfProperty(property, true)];
  if (known === 'datetime' && typeof before === 'string') return known;
  if (before === undefined || before === null || (rule && known && !passes(rule, before))) return known;
  if (typeof before === 'string') return 'string';
  if (Array.isArray(before)) return known === 'list' || (isWords(before) && before.length > 0) ? 'list' : undefined;
  return rule ? known : undefined;
}

/**
 * Typed text as a property's value. What the user did not touch in `before` comes back as it was. `shown` is the text
 * of `before`, whose long integers may stay.
 */
export function readProperty(property: string, text: string, before?: unknown, shown?: string): unknown {
  const type = typeFor(property, before);
  if (type === 'datetime') return readTime(property, text.trim(), before);
  if (type === 'string') return typeof before === 'string' && before !== before.trim() ? text : text.trim();
  if (type === 'list' && !/^\s*\[\s*("[^]*"\s*)?\]\s*$/.test(text)) return readList(text, before);
  const isNumber = typeof before === 'number' && /^\s*-?[\d.]+(e[+-]?\d+)?\s*$/i.test(text);
  const value: unknown = /^\s*[[{"]/.test(text)
    ? JSON.parse(text)
    : valueOf(property, text, { type: type ?? (isNumber ? 'number' : undefined) });
  if (typeof value !== 'string') assertNoLongInteger(text, shown);
  return value;
}
