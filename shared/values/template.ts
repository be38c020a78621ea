import { InputError } from '../problem.ts';

const OPEN = '${{';
const QUOTES = '"\'`';
const PLACEHOLDER = /(?<!\$\{?)\{([\w:.-]+)\}/g;

export const isTemplate = (value: unknown): value is string => typeof value === 'string' && value.includes(OPEN);

/** Where the expression that starts at `from` ends. An expression may hold braces and quoted text of its own. */
function endOf(template: string, from: number): number {
  let depth = 0;
  let quote = '';
  for (let at = from; at < template.length; at++) {
    const mark = template[at];
    if (mark === '\\') at++;
    else if (quote) quote = mark === quote ? '' : quote;
    else if (QUOTES.includes(mark)) quote = mark;
    else if (depth === 0 && template.startsWith('}}', at)) return at;
    else depth += Number(mark === '{') - Number(mark === '}');
  }
  throw new InputError(`a ${OPEN} is not closed`, 'End the expression with }}.', 'invalid-recipe');
}

/** A template's text and expressions, which alternate, with text first and last. */
export function piecesOf(template: string): string[] {
  const start = template.indexOf(OPEN);
  if (start < 0) return [template];
  const end = endOf(template, start + OPEN.length);
  return [
    template.slice(0, start),
    template.slice(start + OPEN.length, end).trim(),
    ...piecesOf(template.slice(end + 2)),
  ];
}

/** Changes each `{part}` that stands outside an expression. */
export function withParts(template: string, valueOf: (part: string) => string): string {
  return piecesOf(template)
    .map((piece, i) => (i % 2 ? `${OPEN} ${piece} }}` : piece.replace(PLACEHOLDER, (_, part: string) => valueOf(part))))
    .join('');
}

/** A template in which each `{part}` is the expression that reads that part of the name. */
export const withPartsAsExpressions = (template: string): string =>
  withParts(template, (part) => `\${{ name.\`${part}\` }}`);

/** Every template within a value, with the name of the field that it fills. */
export function templatesIn(value: unknown, field = ''): [field: string, template: string][] {
  if (typeof value !== 'object' || value === null) return isTemplate(value) ? [[field, value]] : [];
  return Object.entries(value).flatMap(([key, each]) => templatesIn(each, Array.isArray(value) ? '' : key));
}

/** What templates came to for one file or one Item. The results are worked out once, as the files are read. */
export type Results = Record<string, unknown>;

export const resultKey = (field: string, template: string): string => `${field} ${template}`;

/** A value with its templates filled in. A template that came to nothing is left out. */
export function withResults<T>(value: T, results: Results | undefined, field = ''): T {
  if (isTemplate(value)) return results?.[resultKey(field, value)] as T;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value))
    return value.map((each) => withResults(each, results)).filter((each) => each !== undefined) as T;
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, each]) => [key, withResults(each, results, key)])
      .filter(([, each]) => each !== undefined),
  ) as T;
}
