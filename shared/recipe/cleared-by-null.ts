/** In a collection that has a preset, `title: null` is short for `clear: [title]`. */
import { isAlias, isMap, isScalar, type Document } from 'yaml';
import { isSame } from '../merge/align.ts';
import { clearableSchema, type Recipe } from './schema.ts';

/** The maps of settings. Under `properties`, `computed` and `fields`, a null is kept and has its own meaning. */
const SECTIONS = [[], ['item'], ['footprint'], ['assets']];

/**
 * The keys of each setting whose null is spelt out. A key with nothing after it is no value, and so is a null beside a
 * merge key, where it takes back what the merged map gives.
 */
function nullsIn(document: Document, position: number): string[][] {
  const resolved = (node: unknown): unknown => (isAlias(node) ? node.resolve(document) : node);
  const collection = resolved(document.getIn(['collections', position], true));
  return SECTIONS.flatMap((section) => {
    const map = section.length > 0 && isMap(collection) ? resolved(collection.get(section[0], true)) : collection;
    if (!isMap(map) || map.items.some(({ key }) => isScalar(key) && key.source === '<<')) return [];
    return map.items
      .filter(({ value }) => isScalar(value) && value.value === null && value.source !== '')
      .map(({ key }) => [...section, String(key)])
      .filter((keys) => clearableSchema.safeParse(keys.join('.')).success);
  });
}

function clearIn(document: Document, position: number, written: string[] = []): string[] {
  return [...new Set([...written, ...nullsIn(document, position).map((keys) => keys.join('.'))])];
}

/** Adds the settings that the recipe's document gives null to each collection's `clear`. */
export function readNulls({ collections }: Recipe, document: Document): void {
  for (const [position, collection] of collections.entries()) {
    const clear = collection.preset ? clearIn(document, position, collection.clear) : [];
    if (clear.length > 0) collection.clear = clear;
  }
}

/** Makes an edited document clear what the recipe clears: a null whose setting has been restored is removed. */
export function writeNulls({ collections }: Recipe, document: Document): void {
  const places = collections.flatMap(({ preset, clear = [] }, position) =>
    preset ? [{ clear, position, path: ['collections', position] }] : [],
  );
  for (const { clear, position, path } of places)
    for (const keys of nullsIn(document, position).filter((each) => !clear.includes(each.join('.')))) {
      const section = [...path, ...keys.slice(0, -1)];
      const node = document.getIn(section, true);
      if (isAlias(node)) document.setIn(section, Object.assign(node.resolve(document)!.clone(), { anchor: undefined }));
      document.deleteIn([...path, ...keys]);
    }
  // A null that is removed from an anchor is gone for its aliases too, so the lists are settled afterwards.
  const { collections: written } = document.toJS() as Recipe;
  for (const { clear, position, path } of places) {
    const listed = written[position].clear;
    const nulls = clearIn(document, position);
    const rest = clear.filter((setting) => !nulls.includes(setting));
    if (listed !== null && isSame(clearIn(document, position, listed).sort(), clear.toSorted())) continue;
    if (rest.length > 0) document.setIn([...path, 'clear'], document.createNode(rest));
    else document.deleteIn([...path, 'clear']);
  }
}
