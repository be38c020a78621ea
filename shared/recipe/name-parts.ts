/** Keeps the settings that refer to the parts of a name in step with the pattern. */
import { partsIn } from '../values/pattern.ts';
import { isTemplate, piecesOf } from '../values/template.ts';
import type { AssetRule } from './asset-schema.ts';
import { unknownParts } from './check-names.ts';
import type { ItemRecipe } from './item-schema.ts';
import { valueAt } from './precedence.ts';

export const DATE_PROPERTIES = ['datetime', 'start_datetime', 'end_datetime'];

const PART = /\{([\w:.-]+)\}/g;
/** Quoted text is matched too, so that `name.x` within it is passed over. */
const PART_IN_EXPRESSION = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<![\w.$`])name\.(?:`([^`]+)`|(\w+))/g;
const DATE_OF_PART = /^\$(?:date|endOf)\(name\.(\w+), "[^"]*"\)$/;

/** The part whose date an expression gives, if it does no more than that. */
export const datedPartOf = (expression: unknown): string | undefined => DATE_OF_PART.exec(String(expression))?.[1];

/** The recipe with new names for parts, in every setting that defines or uses one. */
export function withPartsRenamed(item: ItemRecipe, names: Map<string, string>): ItemRecipe {
  const renamed = (part: string): string => names.get(part) ?? part;
  const inText = (text: string): string => text.replace(PART, (_, part: string) => `{${renamed(part)}}`);
  const inExpression = (text: string): string =>
    text.replace(PART_IN_EXPRESSION, (all, quoted?: string, bare?: string) => {
      const next = names.get(quoted ?? bare ?? '');
      return next === undefined ? all : `name.${/^[a-z_]\w*$/i.test(next) ? next : `\`${next}\``}`;
    });
  const inTemplate = (template: string, outside = (text: string): string => text): string => {
    const pieces = piecesOf(template);
    const changed = pieces.map((piece, at) => (at % 2 ? inExpression(piece) : outside(piece)));
    return changed.every((piece, at) => piece === pieces[at])
      ? template
      : changed.map((piece, at) => (at % 2 ? `\${{ ${piece} }}` : piece)).join('');
  };
  const inEach = <T>(value: T, change: (text: string) => string): T =>
    value &&
    (JSON.parse(JSON.stringify(value), (_, each: unknown) => (typeof each === 'string' ? change(each) : each)) as T);
  const inKeys = <T>(byPart?: Record<string, T>): Record<string, T> | undefined =>
    byPart && Object.fromEntries(Object.entries(byPart).map(([part, value]) => [renamed(part), value]));
  const inBare = (text: string): string => (isTemplate(text) ? inTemplate(text) : inExpression(text));
  const inRule = (rule: AssetRule): AssetRule => ({
    ...inEach(rule, inTemplate),
    ...(rule.where && { where: inKeys(rule.where) }),
    ...(rule.key && { key: inText(rule.key) }),
  });
  return {
    ...item,
    pattern: inEach(item.pattern, inText),
    parts: inKeys(item.parts),
    group: item.group?.map(renamed),
    id: item.id && inTemplate(item.id, inText),
    values: inEach(item.values, inBare),
    computed: inEach(item.computed, inBare),
    geometry: inEach(item.geometry, inBare),
    geometry_crs: inEach(item.geometry_crs, inTemplate),
    links: inEach(item.links, inTemplate),
    assets: item.assets?.map(inRule),
  };
}

/** The pattern's text less its extension and the parts that are not in the group. */
function usualIdOf(pattern: string, group: string[]): string {
  return pattern
    .replace(/\.\*$/, '')
    .replace(/[-_. /]*\{([\w:.-]+)\}/g, (all, part: string) => (group.includes(part) ? all : ''))
    .replace(/^[-_. /]+|[-_. /]+$/g, '')
    .replaceAll('/', '_');
}

/** True for an id that only repeats the pattern, as proposals and marked names write it. Any other was chosen. */
export function hasUsualId({ id, pattern = [], group = [] }: ItemRecipe): boolean {
  const [first = ''] = [pattern].flat();
  // A folder that only gathers an Item's sidecars is no part of its id.
  return id === undefined || [first, first.replace(/^\{folder\}\//, '')].some((each) => usualIdOf(each, group) === id);
}

/** The parts that stand under another name in a pattern that is otherwise the same. */
function partsRenamed(before: string[], after: string[]): Map<string, string> {
  const [known, names] = [partsIn(before), new Map<string, string>()];
  before.forEach((pattern, at) => {
    if (pattern.replace(PART, '{}') !== after[at]?.replace(PART, '{}')) return;
    const [old, next] = [partsIn(pattern), partsIn(after[at])];
    for (const [i, part] of old.length === next.length ? old.entries() : [])
      if (!next.includes(part) && !known.includes(next[i]) && part !== 'asset' && next[i] !== 'asset')
        names.set(part, next[i]);
  });
  return names;
}

const unlessEmpty = <T>(entries: [string, T][]): Record<string, T> | undefined =>
  entries.length > 0 ? Object.fromEntries(entries) : undefined;

/**
 * The recipe with a pattern that was typed. References follow a part that is renamed. A part that is gone takes its
 * shape, its place in the group and its date with it, and a new part joins the group.
 */
export function withPattern(before: ItemRecipe, typed: ItemRecipe['pattern']): ItemRecipe {
  const names = partsRenamed([before.pattern ?? []].flat(), [typed ?? []].flat());
  const item = withPartsRenamed({ ...before, pattern: typed }, names);
  const [had, has] = [partsIn(before.pattern).map((part) => names.get(part) ?? part), partsIn(item.pattern)];
  const isGone = (part = ''): boolean => had.includes(part) && !has.includes(part);
  const added = has.filter((part) => part !== 'asset' && !had.includes(part));
  if (added.length === 0 && !had.some(isGone)) return item;
  const kept = item.group?.filter((part) => !isGone(part)) ?? [];
  const group = kept.length > 0 ? has.filter((part) => kept.includes(part) || added.includes(part)) : undefined;
  const usual = before.id && group && usualIdOf([item.pattern!].flat()[0].replace(/\*(?!$)/g, ''), group);
  const computed = unlessEmpty(Object.entries(item.computed ?? {}).filter(([, each]) => !isGone(datedPartOf(each))));
  const proposed = item.proposed?.filter((setting) => valueAt({ ...item, computed }, setting) !== undefined);
  return {
    ...item,
    group,
    computed,
    proposed: proposed?.length ? proposed : undefined,
    id: hasUsualId(before) ? usual : item.id,
    parts: unlessEmpty(Object.entries(item.parts ?? {}).filter(([part]) => !isGone(part))),
  };
}

/** The recipe less the id and the rules that need a part which its pattern lacks, and a few words on each of those. */
export function withKnownParts(item: ItemRecipe, pattern = item.pattern): { item: ItemRecipe; lost: string[] } {
  const paths = unknownParts({ ...item, pattern }).map(([path]) => path);
  const isIdLost = paths.some(([key]) => key === 'id');
  const rules = item.assets?.filter((_, at) => paths.some(([key, i]) => key === 'assets' && i === at)) ?? [];
  return {
    item: {
      ...item,
      id: isIdLost ? undefined : item.id,
      assets: item.assets?.filter((rule) => !rules.includes(rule)),
    },
    lost: [
      ...(isIdLost ? [`the id ${item.id}`] : []),
      ...rules.map(({ match, keys }) => `the rule for ${[match ?? keys ?? 'every asset'].flat().join(', ')}`),
    ],
  };
}
