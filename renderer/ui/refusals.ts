import { YAMLParseError } from 'yaml';
import type * as z from 'zod';
import { InputError, messageOf } from '../../shared/problem.ts';
import { checkPlainly } from '../../shared/values/plain-issue.ts';
import type { Reading } from './use-typed-text.ts';

const asSentence = (text: string): string =>
  text.replace(/^./, (first) => first.toUpperCase()).replace(/[^.?]$/, '$&.');

/** Why a text could not be read, without a parser's own words. */
export function refusalOf(error: unknown): string {
  if (error instanceof YAMLParseError) {
    const where = `Line ${error.linePos?.[0].line ?? 1}`;
    return error.code === 'DUPLICATE_KEY'
      ? `${where} repeats a name. Give each name once.`
      : `${where} cannot be read. Write each field like title: "Floods: 2024", and close every bracket and quotation mark.`;
  }
  if (error instanceof InputError && error.code === 'invalid-date') return `${asSentence(error.message)} ${error.fix}`;
  if (!(error instanceof SyntaxError)) return asSentence(messageOf(error));
  const [, line, column] = /line (\d+) column (\d+)/.exec(error.message) ?? [];
  const near = /, (?:\.\.\.)?"(.*)"(?:\.\.\.)? is not valid/s.exec(error.message)?.[1].replace(/\s+/g, ' ').trim();
  const where = line ? ` at line ${line}, column ${column}` : near ? ` near “${near}”` : '';
  return `This is not valid JSON${where}. Look for a comma, a quotation mark or a bracket that is missing or spare.`;
}

/** The reading of what `parse` makes of a text, by a schema. */
export function readingBy<T>(schema: z.ZodType<T>, parse: () => unknown, onChange: (value: T) => void): Reading {
  try {
    const { data, issues } = checkPlainly(schema, parse());
    if (!issues) return () => onChange(data);
    const [{ path, message }] = issues;
    return path.some((step) => typeof step === 'string') ? `${path.join('.')}: ${message}.` : asSentence(message);
  } catch (error) {
    return refusalOf(error);
  }
}
