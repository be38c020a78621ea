import { Document, isCollection, parseDocument, visit, type ToStringOptions } from 'yaml';
import { isSame } from '../merge/align.ts';
import { inLayoutOf } from '../merge/layout.ts';
import { writeNulls } from './cleared-by-null.ts';
import type { ParsedRecipe } from './parse.ts';
import type { Recipe } from './schema.ts';
import { applyChanges } from './update.ts';

type Print = (document: Document) => string;

const STYLES: ToStringOptions[] = [2, 4, 3].flatMap((indent) =>
  [true, false].flatMap((indentSeq) =>
    [true, false].map((flowCollectionPadding) => ({
      indent,
      indentSeq,
      flowCollectionPadding,
      lineWidth: 0,
      doubleQuotedMinMultiLineLength: Infinity,
    })),
  ),
);

const asJson =
  (text: string): Print =>
  (document) =>
    `${JSON.stringify(document, undefined, /^\s*\{\n([ \t]+)"/.exec(text)?.[1] ?? 2)}\n`;

/** A YAML printer in the style that reproduces the most lines of `text`. */
function asYaml(text: string, document: Document): Print {
  const lines = new Set(text.split('\n'));
  const misses = STYLES.map(
    (style) =>
      document
        .toString(style)
        .split('\n')
        .filter((line) => !lines.has(line)).length,
  );
  return (each) => each.toString(STYLES[misses.indexOf(Math.min(...misses))]);
}

/**
 * Adjusts the scalars that the YAML printer gets wrong: it would round an integer beyond 2^53, and can write line
 * breaks outside quotation marks so that they do not parse.
 */
function makePrintable(document: Document): void {
  visit(document, {
    Scalar(_, node, above) {
      if (typeof node.value === 'number' && /^-?\d{16,}$/.test(node.source ?? '') && node.value === Number(node.source))
        node.value = BigInt(node.source!);
      if (!String(node.value).includes('\n')) return;
      if (above.some((each) => isCollection(each) && each.flow)) node.type = 'QUOTE_DOUBLE';
      else if (node.type === 'PLAIN') node.type = 'BLOCK_LITERAL';
    },
  });
}

function meaningOf(text: string, isJson: boolean): unknown {
  try {
    if (isJson) return JSON.parse(text);
    const document = parseDocument(text, { merge: true });
    return document.errors.length > 0 ? undefined : document.toJS();
  } catch {
    return undefined;
  }
}

/** A recipe as text. Given the text that it was read from, only the lines of what has changed are written anew. */
export function rewritten(recipe: Recipe, isJson: boolean, original?: ParsedRecipe & { text: string }): string {
  const { text = '', document = new Document(recipe) } = original ?? {};
  makePrintable(document);
  const print = isJson ? asJson(text) : asYaml(text, document);
  const before = print(document);
  if (!original) return before;
  applyChanges(document, original.recipe, recipe);
  writeNulls(recipe, document);
  makePrintable(document);
  const after = print(document);
  const meaning = meaningOf(after, isJson);
  if (meaning === undefined) throw new Error('the edited recipe cannot be written as YAML, so nothing is saved');
  const kept = inLayoutOf(text, before, after);
  return isSame(meaningOf(kept, isJson), meaning) ? kept : after;
}
