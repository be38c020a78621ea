/** A setting is named by its keys below the collection, joined by dots: `title`, `item.properties.gsd`. */
import { isObject } from '../stac/document.ts';

type Fields = Record<string, unknown>;

/** The lists in which a recipe's entries follow the preset's. Any other list takes the place of the preset's. */
const APPENDED = new Set(['assets', 'links', 'extensions', 'lookups']);

export const isAppended = (key: string, value: unknown): value is unknown[] =>
  Array.isArray(value) && APPENDED.has(key);

/** True for a map that is merged with the preset's key by key. A table's keys only hold together. */
export const isMerged = (key: string, value: unknown): value is Fields => isObject(value) && key !== 'table';

/** How many keys lead to an entry of a map. An entry is one setting, whatever it holds. */
export const entryDepth = ([first]: string[]): number => (first === 'item' ? 3 : 2);

/** A map's entry comes last, and its name may hold dots of its own. */
export function keysOf(setting: string): string[] {
  const keys = setting.split('.');
  const last = entryDepth(keys) - 1;
  return keys.length > last ? [...keys.slice(0, last), keys.slice(last).join('.')] : keys;
}

export const settingIn = (collection: object | undefined, setting: string): unknown =>
  keysOf(setting).reduce<unknown>(
    (at, key) => (isObject(at) && Object.hasOwn(at, key) ? at[key] : undefined),
    collection,
  );

function put(holder: unknown, [key, ...below]: string[], value: unknown): Fields | undefined {
  const fields: Fields = isObject(holder) ? { ...holder } : {};
  fields[key] = below.length > 0 ? put(fields[key], below, value) : value;
  if (fields[key] === undefined) delete fields[key];
  return Object.keys(fields).length > 0 ? fields : undefined;
}

/** A copy with one setting changed. Undefined removes it, with any map that this leaves empty. */
export function withSetting<T extends object>(collection: T, setting: string, value: unknown): T {
  return settingIn(collection, setting) === value ? collection : (put(collection, keysOf(setting), value) as T);
}
