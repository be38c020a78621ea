import type { ValueSource } from '../../../shared/api/values.ts';
import { typeOfProperty } from '../../../shared/values/values.ts';

/** A line of a sidecar's tree. One with a value can be picked. */
export interface Line {
  expression: string;
  name: string;
  depth: number;
  value?: string;
  /** The names above it, which a search looks in too. */
  trail: string;
}

const stepFor = (key: string): string =>
  /^[A-Za-z_]\w*$/.test(key) && !/^(and|or|in|true|false|null)$/.test(key) ? key : `\`${key}\``;

function* linesUnder(tree: unknown, expression: string, name: string, depth: number, trail: string): Generator<Line> {
  const own = { expression, name, depth, trail: `${trail} ${name}`.toLowerCase() };
  const isList = Array.isArray(tree);
  if (typeof tree !== 'object' || tree === null || (isList && tree.every((each) => typeof each !== 'object')))
    return yield { ...own, value: isList ? tree.join(', ') : String(tree) };
  if (isList) {
    for (const [at, each] of tree.entries())
      yield* linesUnder(each, `${expression}[${at}]`, `${name} ${at + 1}`, depth, trail);
    return;
  }
  const { '#text': text, ...children } = tree as Record<string, unknown>;
  if (depth >= 0) yield { ...own, value: text as string | undefined };
  for (const [key, child] of Object.entries(children))
    yield* linesUnder(child, `${expression}.${stepFor(key)}`, key, depth + 1, own.trail);
}

export function linesOf({ kind, key, tree = {} }: ValueSource): Line[] {
  const lines = [...linesUnder(tree, kind === 'file' ? `$file(${JSON.stringify(key)})` : 'name', '', -1, '')];
  return kind === 'tag' || kind === 'column'
    ? lines
        .filter(({ name }) => name)
        .map((line) => ({ ...line, expression: `$${kind}(${JSON.stringify(line.name)})` }))
    : lines;
}

/** A value that looks like a number is taken as one, unless its property has a type of its own. */
export function expressionFor({ expression, value = '' }: Line, field: string): string {
  return /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(value) && !typeOfProperty(field, true)
    ? `$number(${expression})`
    : expression;
}
