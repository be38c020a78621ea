/** Which assets an Item must have, and which its recipe leaves out. Both follow from the rules alone, with no file. */
import type { AssetRule } from '../recipe/asset-schema.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { isObject } from '../stac/document.ts';
import { fitsGlob, globTest } from '../values/glob.ts';
import { holdsFor, labelsOf, type NamedFile } from './asset-rules.ts';

type Names = Record<string, string>;

/** An asset that the rules name, with each label that they know it by: its `match`, and every key that it has had. */
interface Named {
  key: string;
  labels: string[];
  /** False while the rules know it only by a `match`. */
  hasKey: boolean;
  isLeftOut?: boolean;
}

const stemOf = (label: string): string => label.replace(/\.\w+$/, '');

const isLiteral = (key: string | undefined): key is string => key !== undefined && !key.includes('{');

function namedBy(rules: AssetRule[], names: Names | undefined): Named[] {
  const named: Named[] = [];
  for (const rule of rules) {
    const { keys, match, key, skip } = rule;
    // A rule with both `keys` and `match` may be for only one of the files that share a key.
    if ((!isLiteral(key) && skip === undefined) || (keys && match) || !holdsFor(rule, names)) continue;
    for (const label of [keys ?? match ?? []].flat()) {
      const known = named.filter((asset) =>
        keys ? asset.key === label : asset.labels.some((each) => fitsGlob(label, each)),
      );
      if (known.length === 0) {
        known.push({ key: label, labels: [label], hasKey: keys !== undefined });
        named.push(known[0]);
      }
      for (const asset of known) {
        asset.isLeftOut = skip ?? asset.isLeftOut;
        if (isLiteral(key)) Object.assign(asset, { key, labels: [...asset.labels, key], hasKey: true });
      }
    }
  }
  return named;
}

/**
 * The assets that a key, a file's label or a glob stands for. A label may be written with or without its extension.
 * Files that a rule only matches, and gives no key, may be just some of those that a wider name stands for.
 */
function meantBy(named: Named[], glob: string): Named[] {
  const isWide = glob.includes('*');
  const exact = named.filter(
    ({ labels, hasKey }) => (hasKey || !isWide) && labels.some((label) => fitsGlob(glob, label)),
  );
  if (exact.length > 0 || isWide) return exact;
  return named.filter(({ labels, hasKey }) =>
    labels.some((label) => fitsGlob(stemOf(glob), label) || (hasKey && fitsGlob(glob, stemOf(label)))),
  );
}

/** A test of whether the rules leave out every asset that a key or a glob stands for. */
export function leftOutTest({ assets = [] }: ItemRecipe, names: Names | undefined): (glob: string) => boolean {
  const named = assets.some(({ skip }) => skip) ? namedBy(assets, names) : [];
  return (glob) => {
    const meant = meantBy(named, glob);
    return meant.length > 0 && meant.every(({ isLeftOut }) => isLeftOut);
  };
}

function wantedBy(rules: AssetRule[], names: Names | undefined): string[] {
  const wanted = new Map<string, boolean>();
  for (const rule of rules) {
    // An asset that is given a new key is wanted under that one.
    for (const old of rule.key && !rule.match ? [rule.keys ?? []].flat() : []) {
      const label = [...wanted.keys()].find((each) => each.toLowerCase() === old.toLowerCase());
      if (label === undefined) continue;
      const isRequired = wanted.get(label)!;
      wanted.delete(label);
      wanted.set(rule.key!.replaceAll('{key}', old), isRequired);
    }
    const isRequired = rule.skip ? false : rule.required;
    if (isRequired === undefined || !holdsFor(rule, names)) continue;
    for (const label of isLiteral(rule.key) ? [rule.key] : [rule.match ?? rule.keys ?? []].flat()) {
      if (!isRequired) for (const earlier of wanted.keys()) if (fitsGlob(label, earlier)) wanted.set(earlier, false);
      wanted.set(label, isRequired);
    }
  }
  return [...wanted].flatMap(([label, isRequired]) => (isRequired ? [label] : []));
}

/** The assets that an Item with these parts in its names must have, as the rules name them. */
export function requiredOf(recipe: ItemRecipe, names: Names | undefined): string[] {
  const wanted = wantedBy(recipe.assets ?? [], names);
  if (wanted.length === 0) return wanted;
  const isLeftOut = leftOutTest(recipe, names);
  return wanted.filter((label) => !isLeftOut(label));
}

export function missingFrom(
  files: (NamedFile & { key: string })[],
  names: Names | undefined,
  recipe: ItemRecipe,
): string[] {
  const required = requiredOf(recipe, names);
  const present = required.length > 0 ? files.flatMap((file) => [file.key, ...labelsOf(file)]) : [];
  const lower = present.map((label) => label.toLowerCase());
  const isThereRenamed = (glob: string): boolean =>
    namedBy(recipe.assets!, names).some(
      ({ key, labels }) => labels.some((label) => fitsGlob(glob, label)) && files.some((file) => file.key === key),
    );
  return required.filter((label) => !lower.some(globTest(label)) && !isThereRenamed(label));
}

/** One Item's edit less its changes to assets that are left out, which would otherwise come back with no file. */
export function editOfKeptAssets(
  edit: Record<string, unknown>,
  assets: object,
  recipe: ItemRecipe,
  names: Names | undefined,
): Record<string, unknown> {
  if (!isObject(edit.assets)) return edit;
  const isLeftOut = leftOutTest(recipe, names);
  const kept = Object.entries(edit.assets).filter(
    ([key, change]) => Object.hasOwn(assets, key) || !isLeftOut(key) || (isObject(change) && 'href' in change),
  );
  return { ...edit, assets: Object.fromEntries(kept) };
}
