import jsonata from 'jsonata';
import { LIMITS } from '../../shared/limits.ts';
import { InputError } from '../../shared/problem.ts';
import { isTemplate, piecesOf } from '../../shared/values/template.ts';
import { timedSearch } from '../runtime/timed-search.ts';
import { AS_NUMBER, AS_OPERAND, AS_TEXT, FUNCTIONS } from './functions.ts';

export interface Compiled {
  /** Text and expressions by turns. */
  pieces: (string | jsonata.Expression)[];
  /** The names that the expression writes after a `$`. */
  variables: string[];
  /** True for a condition with no else, whose giving nothing is meant. */
  isOptional: boolean;
}

type Node = Record<string, unknown> & { type?: string; value?: unknown; position?: number };

const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '<', '<=', '>', '>=']);
const TAKE_NUMBERS = new Set('number sum average min max abs floor ceil round sqrt power'.split(' '));
const TAKE_TEXT = new Set(
  'string length substring substringBefore substringAfter uppercase lowercase trim pad contains split join match replace toMillis'.split(
    ' ',
  ),
);

const through = (name: string, node: unknown): Node => ({
  type: 'function',
  value: '(',
  position: (node as Node).position,
  procedure: { type: 'variable', value: name },
  arguments: [node],
});

/** A blank may be compared with text, or tested for equality, but not reckoned with. */
function readerFor(operator: string, sides: Node[]): string {
  const has = (type: string): boolean => sides.some((side) => side.type === type);
  if (ARITHMETIC.has(operator)) return has('string') ? AS_NUMBER : AS_OPERAND;
  return has('number') && operator !== '&' ? AS_NUMBER : AS_TEXT;
}

/**
 * Names and sidecars give text, and an XML element that has attributes gives an object. So that neither fails a sum or
 * quietly loses a comparison, each operand is passed through what reads it as its operator needs.
 */
function readOperands(node: unknown, seen = new Set<unknown>()): void {
  if (typeof node !== 'object' || node === null || seen.has(node)) return;
  seen.add(node);
  for (const child of Object.values(node)) readOperands(child, seen);
  const own = node as Node;
  if (own.type === 'binary' && own.value !== 'and' && own.value !== 'or' && own.value !== '..') {
    const reader = readerFor(String(own.value), [own.lhs, own.rhs] as Node[]);
    [own.lhs, own.rhs] = [through(reader, own.lhs), through(reader, own.rhs)];
  } else if (own.type === 'unary' && own.value === '-') own.expression = through(AS_OPERAND, own.expression);
  else if (own.type === 'function') {
    const name = String((own.procedure as Node).value);
    const given = own.arguments as unknown[];
    if (given.length > 0 && (TAKE_NUMBERS.has(name) || TAKE_TEXT.has(name)))
      given[0] = through(TAKE_NUMBERS.has(name) ? AS_OPERAND : AS_TEXT, given[0]);
  }
}

/** JSONata's own clock is not looked at during a search. */
class TimedRegExp {
  lastIndex = 0;

  constructor(private readonly pattern: RegExp) {}

  exec(text: string): RegExpExecArray | null {
    this.pattern.lastIndex = this.lastIndex;
    const match = timedSearch(this.pattern, text);
    this.lastIndex = this.pattern.lastIndex;
    return match;
  }
}

const OPTIONS = {
  timeout: LIMITS.expressionMs,
  stack: LIMITS.expressionDepth,
  sequence: LIMITS.expressionLength,
  RegexEngine: TimedRegExp as unknown as RegExpConstructor,
};
const OVER_A_LIMIT: Record<string, string | undefined> = {
  D1011: `it nests deeper than the limit of ${LIMITS.expressionDepth}`,
  D1012: `it runs past the limit of ${LIMITS.expressionMs / 1000} s`,
  D2015: `it makes a list over the limit of ${LIMITS.expressionLength.toLocaleString('en')} entries`,
};

/** JSONata throws plain objects. */
export function asInputError(error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code = '', message = '', token } = error as Partial<jsonata.JsonataError>;
  if (OVER_A_LIMIT[code]) return new InputError(OVER_A_LIMIT[code], 'Simplify the expression.', 'over-limit');
  const cause = /^T100[56]$/.test(code)
    ? `$${token} is not a function`
    : message.replace(/^[A-Z]/, (first) => first.toLowerCase());
  return new InputError(cause, 'Correct the expression, which is JSONata.', 'expression-failed');
}

function parsed(source: string): jsonata.Expression {
  try {
    const expression = jsonata(source, OPTIONS);
    readOperands(expression.ast());
    for (const [name, implementation] of Object.entries(FUNCTIONS)) expression.assign(name, implementation);
    return expression;
  } catch (error) {
    throw asInputError(error);
  }
}

const MAX_REMEMBERED = 2000;
const remembered = new Map<string, Compiled>();

/** A template, or else a bare expression. */
export function compile(text: string): Compiled {
  const known = remembered.get(text);
  if (known) return known;
  const sources = isTemplate(text) ? piecesOf(text) : ['', text, ''];
  const pieces = sources.map((source, i) => (i % 2 ? parsed(source) : source)).filter((piece) => piece !== '');
  const roots = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.ast() as unknown as Node]));
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(text, {
    pieces,
    variables: [...new Set([...text.matchAll(/\$(\w+)/g)].map(([, name]) => name))],
    isOptional: roots.some((root) => root.type === 'condition' && !root.else),
  });
  return remembered.get(text)!;
}
