/** Follows an asset's new key into every setting that refers to the asset. */
import { isObject } from '../stac/document.ts';
import { fitsGlob } from '../values/glob.ts';
import { isTemplate } from '../values/template.ts';
import type { AssetRule } from './asset-schema.ts';
import type { ItemRecipe } from './item-schema.ts';
import type { CollectionRecipe } from './schema.ts';

type Fields = Record<string, unknown>;

export interface Rename {
  from: string;
  to: string;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
/** `$file(KEY)` or `$tag(NAME, KEY)`: what stands before the key, and the key in its quotation marks. */
const READER_CALL = new RegExp(String.raw`(\$file\(\s*|\$tag\((?:${QUOTED}|[^,()"'])+,\s*)(${QUOTED})\s*\)`, 'g');
/** A rule's template sees its asset's key, and may compare it with one key or a list of them. */
const KEY_TEST = new RegExp(String.raw`(?<![\w.$])key\s*(?:!?=\s*(?:${QUOTED})|in\s*\[[^\]]*\])`, 'g');

const unquoted = (quoted: string): string => quoted.slice(1, -1).replace(/\\(.)/g, '$1');

const inLiterals = (text: string, { from, to }: Rename): string =>
  text.replace(new RegExp(QUOTED, 'g'), (quoted) => (unquoted(quoted) === from ? JSON.stringify(to) : quoted));

/** A glob stays, since it may fit other assets too, and the new key is tried after it. */
function inExpression(text: string, rename: Rename): string {
  const { from, to } = rename;
  return text
    .replace(READER_CALL, (call, start: string, quoted: string) => {
      const glob = unquoted(quoted);
      const renamed = `${start}${JSON.stringify(to)})`;
      if (!fitsGlob(glob, from) || fitsGlob(glob, to)) return call;
      return glob.includes('*') ? `(${call} ?? ${renamed})` : renamed;
    })
    .replace(KEY_TEST, (test) => inLiterals(test, rename));
}

const mapEntries = <T extends Fields>(fields: T, change: (value: unknown, key: string) => unknown): T =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, change(value, key)])) as T;

/** Changes the fields that are there, and adds none. */
const withChanged = <T extends object>(fields: T, changes: { [K in keyof T]?: (value: T[K] & {}) => unknown }): T =>
  mapEntries(fields as Fields, (value, key) =>
    value && Object.hasOwn(changes, key) ? changes[key as keyof T]!(value as never) : value,
  ) as T;

function mapTexts(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((each) => mapTexts(each, change));
  return isObject(value) ? mapEntries(value, (each) => mapTexts(each, change)) : value;
}

const inKeys = (keys: unknown, { from, to }: Rename): unknown => mapTexts(keys, (key) => (key === from ? to : key));

const inMapByKey = (map: unknown, { from, to }: Rename): unknown =>
  isObject(map) ? Object.fromEntries(Object.entries(map).map(([key, each]) => [key === from ? to : key, each])) : map;

/** The render extension lists assets, and names them in band arithmetic as `nir` or `nir_b1`. */
function inRenders(renders: unknown, rename: Rename): unknown {
  const inArithmetic = (text: string): string =>
    text.replace(/\w+/g, (word) => {
      const band = /_b\d+$/.exec(word)?.[0] ?? '';
      return word === rename.from ? rename.to : word === rename.from + band ? rename.to + band : word;
    });
  const inRender = (render: unknown): unknown =>
    isObject(render)
      ? withChanged(render, {
          assets: (keys) => inKeys(keys, rename),
          expression: (expression) => mapTexts(expression, inArithmetic),
        })
      : render;
  return isObject(renders) ? mapEntries(renders, inRender) : renders;
}

/** In the fields of an Item, of its properties or of a Collection. */
function inFields(fields: unknown, rename: Rename, assetsField: string): unknown {
  if (!isObject(fields)) return fields;
  return withChanged(fields, {
    [assetsField]: (assets: unknown) => inMapByKey(assets, rename),
    renders: (renders) => inRenders(renders, rename),
    properties: (properties) => inFields(properties, rename, ''),
  });
}

function inFootprintChoices(choices: string | string[], { from, to }: Rename): string | string[] {
  const renamed = [choices].flat().flatMap((glob) => {
    if (!fitsGlob(glob, from) || fitsGlob(glob, to)) return [glob];
    return glob.includes('*') ? [to, glob] : [to];
  });
  return typeof choices === 'string' && renamed.length === 1 ? renamed[0] : [...new Set(renamed)];
}

/** The references in a recipe's `item`. Its rules keep the old key, by which they know the asset until one renames it. */
export function itemFollowing(item: ItemRecipe, rename: Rename): ItemRecipe {
  const follow = (text: string): string => inExpression(text, rename);
  const expressions = (value: unknown): unknown => mapTexts(value, follow);
  const templates = (value: unknown): unknown => mapTexts(value, (text) => (isTemplate(text) ? follow(text) : text));
  return withChanged(item, {
    values: expressions,
    computed: (computed) =>
      withChanged(expressions(computed) as Fields, { renders: (text) => inLiterals(String(text), rename) }),
    geometry: expressions,
    geometry_crs: templates,
    id: templates,
    assets: templates,
    links: templates,
    origins: (origins) => Object.fromEntries(Object.entries(origins).map(([text, place]) => [follow(text), place])),
    footprint_asset: (choices) => inFootprintChoices(choices, rename),
    lookups: (lookups) => lookups.map((lookup) => withChanged(lookup, { asset: (key) => inKeys(key, rename) })),
    properties: (properties) => inFields(properties, rename, ''),
    edits: (edits) => mapEntries(edits, (edit) => inFields(edit, rename, 'assets')),
  });
}

/** The references in a collection. A task's option holds keys when it is named like `asset`, `assets` or `asset_names`. */
export function following(collection: CollectionRecipe, rename: Rename): CollectionRecipe {
  const inOptions = (options: Fields): Fields =>
    mapEntries(options, (value, name) => (/assets?(_?(name|key)s?)?$/i.test(name) ? inKeys(value, rename) : value));
  return withChanged(collection, {
    item: (item) => itemFollowing(item, rename),
    fields: (fields) => inFields(fields, rename, 'item_assets'),
    tasks: (steps) => steps.map((step) => withChanged(step, { options: inOptions })),
    upload_options: inOptions,
  });
}

/** What a recipe's rules rename in every Item, in order. `match` counts where it is a key that `earlier` rules give. */
export function renamesBy(rules: AssetRule[] = [], earlier: AssetRule[] = []): Rename[] {
  const isKey = (label: string): boolean => earlier.some(({ key }) => key === label);
  return rules.flatMap(({ key, keys, match, where }) => {
    if (!key || where || (keys && match) || /\{(?!key\})/.test(key)) return [];
    const renamed = keys ? [keys].flat() : [match ?? []].flat().filter(isKey);
    return renamed.map((from) => ({ from, to: key.replaceAll('{key}', () => from) }));
  });
}

/** A rule of its own comes last, so that the rules before it still know the asset by its old key. */
function rulesRenaming(rules: AssetRule[], { from, to }: Rename): AssetRule[] {
  const last = rules.at(-1);
  if (last?.key !== from || typeof last.keys !== 'string' || last.match || last.where)
    return [...rules, { keys: from, key: to }];
  const { key: _, keys, ...said } = last;
  if (to !== keys) return rules.with(-1, { ...last, key: to });
  return Object.keys(said).length > 0 ? rules.with(-1, { keys, ...said }) : rules.slice(0, -1);
}

/** A collection in which an asset has another key. The references in its preset follow when the two are merged. */
export function withRenamedAsset(collection: CollectionRecipe, rename: Rename): CollectionRecipe {
  const { item, ...rest } = following(collection, rename);
  const rules = rulesRenaming(item?.assets ?? [], rename);
  return { ...rest, item: { ...item, assets: rules.length > 0 ? rules : undefined } };
}
