import { InputError } from '../problem.ts';
import { readDate } from './date-spellings.ts';
import { plainNumber } from '../text.ts';

export const VALUE_TYPES = ['string', 'number', 'boolean', 'datetime', 'list'] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

export const DATE_FIELD = /^(|start_|end_|\w+:\w*)datetime$|^(created|updated|published|expires|unpublished)$/;
const TEXT_FIELD = /^(title|description|platform|constellation|mission|license|version)$|[:_](id|code|tile|version)$/;
const LIST_FIELD = /^(instruments|keywords)$/;
/** One with a leading zero is a code, such as a path or a row. */
const NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]?\d+)?$/;

export const BOOLEANS = new Map(
  Object.entries({ true: true, yes: true, on: true, 1: true, false: false, no: false, off: false, 0: false }),
);

function usualType(property: string, text: string): ValueType {
  if (DATE_FIELD.test(property)) return 'datetime';
  if (LIST_FIELD.test(property)) return 'list';
  if (TEXT_FIELD.test(property)) return 'string';
  if (NUMBER.test(plainNumber(text, true)) || property === 'gsd') return 'number';
  return /^(true|false)$/i.test(text) ? 'boolean' : 'string';
}

/** A property's value from text. Without a type, the property's name decides, and then the text. */
export function valueOf(
  property: string,
  given: string,
  { type, dateFormat }: { type?: ValueType; dateFormat?: string } = {},
): unknown {
  const text = given.trim();
  const wanted = type ?? usualType(property, text);
  if (wanted === 'string') return text;
  if (wanted === 'datetime') return readDate(text, dateFormat);
  if (wanted === 'list') return text.split(/\s*[,;]\s*/).filter(Boolean);
  const value = wanted === 'number' ? Number(plainNumber(text) || NaN) : BOOLEANS.get(text.toLowerCase());
  if (value === undefined || (typeof value === 'number' && !Number.isFinite(value)))
    throw new InputError(
      `${property} is “${text}”, which is not a ${wanted}`,
      'Correct the value, or its type in the recipe.',
    );
  return value;
}
