import { isMap, isNode, isScalar, LineCounter, parseDocument, type Document } from 'yaml';
import { assertShallow, LIMITS, tooDeep } from '../limits.ts';
import { InputError, messageOf, warning, type Problem } from '../problem.ts';
import { SELECTIONS } from '../registry/registry.ts';
import { checkPlainly } from '../values/plain-issue.ts';
import { isTemplate } from '../values/template.ts';
import { faultsOfParts } from './check-names.ts';
import { readNulls } from './cleared-by-null.ts';
import { expressionsOf, otherStepsOf } from './expressions.ts';
import { presetSchema, recipeSchema, type Recipe } from './schema.ts';
import { respelt } from './spellings.ts';
import { unknownKeys, type KeyPath } from './unknown-keys.ts';

export type Args = Record<string, string>;

export interface ParsedRecipe {
  recipe: Recipe;
  document: Document;
  notes: Problem[];
  /** The file and line of each expression, by the expression's text, with one record for each collection. */
  origins: Record<string, string>[];
}

export class MissingArgs extends InputError {
  constructor(
    file: string,
    readonly names: string[],
  ) {
    super(
      `${file} needs a value for ${names.join(', ')}`,
      `Add ${names.map((name) => `--arg ${name}=…`).join(' ')}.`,
      'missing-argument',
    );
  }
}

/** The keys that say how PCTasks runs its own code, which has no counterpart here. */
const PCTASKS_KEYS = new Set(['image', 'code', 'environment', 'task_config', 'class', 'template']);
/**
 * The keys in or under which a misspelling is an error, since it would silently change which files are read, or their
 * footprints.
 */
const STRICT_PARENTS = new Set([
  'asset_storage',
  'chunks',
  'options',
  'splits',
  'footprint',
  'item',
  ...SELECTIONS,
  'lookups',
  'table',
  'assets',
  'band',
  'bands',
  'export',
]);

const KEEPS_NULLS = new Set([
  'properties',
  'tasks',
  'fields',
  'edits',
  'band',
  'bands',
  'classes',
  'bitfields',
  'computed',
]);

/** Spells a nodata of NaN or infinity as text, since JSON would turn YAML's .nan and .inf into null. */
const spellNodata = (key: string, value: unknown): unknown =>
  key === 'nodata' && typeof value === 'number' && !Number.isFinite(value)
    ? String(value).toLowerCase().replace('infinity', 'inf')
    : value;

function lineOf(document: Document, lines: LineCounter, path: KeyPath): number {
  for (let length = path.length; length > 0; length--) {
    const parent = length === 1 ? document.contents : document.getIn(path.slice(0, length - 1), true);
    const pair = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path[length - 1])
      : undefined;
    const node = pair?.key ?? document.getIn(path.slice(0, length), true);
    if (isNode(node) && node.range) return lines.linePos(node.range[0]).line;
  }
  return 1;
}

/** Fills in arguments and drops empty values. Secrets stay as they are written until a store is opened. */
function filled(value: unknown, fill: (text: string) => string | undefined, key = ''): unknown {
  if (PCTASKS_KEYS.has(key)) return value;
  if (value === null && (key === 'classes' || key === 'bitfields')) return value;
  if (KEEPS_NULLS.has(key) && value)
    return JSON.parse(JSON.stringify(value, spellNodata), (_, each: unknown) =>
      typeof each === 'string' ? fill(each) : each,
    );
  if (typeof value === 'string') return fill(value);
  if (Array.isArray(value)) return value.map((each) => filled(each, fill));
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  return Object.fromEntries(Object.entries(value).map(([name, child]) => [name, filled(child, fill, name)]));
}

function readYaml(text: string, file: string, lineCounter: LineCounter): { document: Document; value: unknown } {
  // Deep nesting is refused here, since the YAML parser is slow to find out that it has run out of stack.
  if (new RegExp(`(?:[[{]\\s*){${LIMITS.nesting}}`).test(text))
    throw new InputError(`${file}: ${tooDeep().message}`, tooDeep().fix, 'invalid-recipe');
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });
  const [error] = document.errors;
  if (error)
    throw new InputError(
      `${file}, line ${lineCounter.linePos(error.pos[0]).line}: ${error.message}`,
      'Correct the YAML or JSON there.',
      'invalid-recipe',
    );
  if (!isMap(document.contents))
    throw new InputError(
      `${file} is not a recipe`,
      'A recipe is YAML or JSON with an id and collections.',
      'invalid-recipe',
    );
  try {
    const value: unknown = document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    assertShallow(value);
    return { document, value };
  } catch (cause) {
    throw new InputError(
      `${file}: ${messageOf(cause)}`,
      `Correct its anchors and aliases, of which the limit is ${LIMITS.yamlAliases}.`,
      'invalid-recipe',
    );
  }
}

export function parseRecipe(text: string, file: string, args: Args = {}, isPreset = false): ParsedRecipe {
  const lines = new LineCounter();
  const { document, value: written } = readYaml(text, file, lines);
  const [missing, ignored] = [new Set<string>(), new Set<string>()];
  const value = filled(written, (template) => {
    if (/^\$\{\{\s*pc\.get_token\(/.test(template)) return void ignored.add('pc.get_token');
    return template.replace(
      /\$\{\{\s*(?:args\.([\w-]+)|local\.path\(\s*(.*?)\s*\))\s*\}\}/g,
      (_, name?: string, path?: string) => {
        if (name && !Object.hasOwn(args, name)) missing.add(name);
        return path ?? args[name!] ?? '';
      },
    );
  });
  if (missing.size > 0) throw new MissingArgs(file, [...missing]);

  const at = (path: KeyPath): string => `line ${lineOf(document, lines, path)}`;
  const [faults, notes]: [string[], Problem[]] = [[], []];
  for (const { path, meant } of unknownKeys(recipeSchema, value)) {
    const key = String(path.at(-1));
    const parent = String(path.slice(0, -1).findLast((part) => typeof part === 'string'));
    const cause = `${at(path)}: “${key}” is not a known key${meant ? `; did you mean “${meant}”?` : ''}`;
    if (PCTASKS_KEYS.has(key)) ignored.add(key);
    else if (meant && (STRICT_PARENTS.has(parent) || STRICT_PARENTS.has(meant) || meant === 'collections'))
      faults.push(cause);
    else notes.push(warning(file, { code: 'ignored-key', cause, fix: 'It is kept when saving, and has no effect.' }));
  }
  const result = checkPlainly<Recipe>(isPreset ? presetSchema : recipeSchema, respelt(recipeSchema, value));
  for (const { path, message } of result.issues ?? []) {
    faults.push(`${at(path as KeyPath)}: ${String(path.findLast((part) => typeof part === 'string'))}: ${message}`);
  }
  const recipe: Recipe | undefined = result.data;
  const origins = (recipe?.collections ?? []).map(({ item = {} }, i) => {
    const inItem = (path: KeyPath): string => at(['collections', i, 'item', ...path]);
    for (const [name, each] of Object.entries(item.properties ?? {}))
      if (isTemplate(each))
        notes.push(
          warning(file, {
            code: 'ignored-key',
            cause: `${inItem(['properties', name])}: ${name} is written as it stands`,
            fix: 'Move it to computed to have it worked out.',
          }),
        );
    // The app saves a recipe that names a part which its pattern lacks, so that stops a run and not the reading.
    const steps = [...expressionsOf(item), ...otherStepsOf(item), ...faultsOfParts(item)].reverse();
    return Object.fromEntries(steps.map(([path, step]) => [step, `${file}, ${inItem(path)}`]));
  });
  if (!recipe || faults.length > 0)
    throw new InputError(
      faults.map((fault) => `${file}, ${fault}`).join('\n'),
      'Correct the recipe.',
      'invalid-recipe',
    );
  readNulls(recipe, document);
  if (ignored.size > 0) {
    notes.push(
      warning(file, {
        code: 'ignored-key',
        cause: `these PCTasks keys are ignored: ${[...ignored].join(', ')}`,
        fix: 'Nothing needs doing, unless a source needs a token: give that as ${{ secrets.name }}.',
      }),
    );
  }
  return { recipe, document, notes, origins };
}
