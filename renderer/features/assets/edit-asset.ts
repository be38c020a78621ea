import { withRenamedAsset, following } from '../../../shared/recipe/asset-keys.ts';
import type { AssetRule, BandRule } from '../../../shared/recipe/asset-schema.ts';
import { extensionOf } from '../../../shared/values/file-kinds.ts';
import { collectionOf, editItems, ownCollectionOf, replaceCollection, useRecipe } from '../../state/recipe.ts';

const isOwnRuleOf =
  (key: string) =>
  (rule: AssetRule): boolean =>
    !rule.where && (rule.key ?? rule.keys) === key;

/** The recipe's own last word on an asset. */
export const ownRuleOf = (rules: AssetRule[] = [], key: string): AssetRule => rules.findLast(isOwnRuleOf(key)) ?? {};

/** The name of the asset that a rule leaves out. Undefined for any other rule. */
export const leftOutBy = ({ skip, key, keys, match }: AssetRule): string | undefined =>
  skip ? (key ?? keys ?? match)?.toString() : undefined;

export function editAsset(key: string, change: AssetRule): void {
  const { assets = [] } = ownCollectionOf()!.item ?? {};
  const at = assets.findLastIndex(isOwnRuleOf(key));
  editItems({ assets: at < 0 ? [...assets, { keys: key, ...change }] : assets.with(at, { ...assets[at], ...change }) });
}

export function editBand(key: string, index: number, count: number, change: BandRule): void {
  const { band, bands = [] } = ownRuleOf(ownCollectionOf()!.item?.assets, key);
  if (count === 1 && bands.length === 0) return editAsset(key, { band: { ...band, ...change } });
  editAsset(key, {
    bands: Array.from({ length: Math.max(bands.length, index + 1) }, (_, at) => ({
      ...bands[at],
      ...(at === index && change),
    })),
  });
}

const wholeRules = (): AssetRule[] => collectionOf(useRecipe.getState())!.item?.assets ?? [];

export type TextField = 'title' | 'description' | 'type';

/** An emptied text is taken away with a null under `fields`, where another rule would otherwise give it again. */
export function editText(key: string, field: TextField, text: string | undefined): void {
  const own = ownRuleOf(ownCollectionOf()!.item?.assets, key);
  const isGiven = wholeRules().filter((rule) => rule[field] !== undefined).length > Number(own[field] !== undefined);
  const { [field]: _, ...others } = own.fields ?? {};
  const fields = text === undefined && isGiven ? { ...others, [field]: null } : others;
  editAsset(key, { [field]: text, fields: Object.keys(fields).length > 0 ? fields : undefined });
}

/** What the recipe's own rules for one asset say beyond which asset it is, and whether it is required. */
const describes = (rule: AssetRule): boolean =>
  Object.keys(rule).some((name) => !['keys', 'key', 'required'].includes(name));

const isAmendment =
  (key: string) =>
  (rule: AssetRule): boolean =>
    !rule.match && isOwnRuleOf(key)(rule) && describes(rule);

export const isAmended = (rules: AssetRule[] = [], key: string): boolean => rules.some(isAmendment(key));

/** Takes back what the recipe says of an asset, so that its preset describes it again. A new key stays. */
export function restoreAsset(key: string): void {
  const rules = ownCollectionOf()!.item!.assets!.flatMap((rule) => {
    if (!isAmendment(key)(rule)) return [rule];
    const { keys, key: renamed, required } = rule;
    return (renamed ?? required) === undefined ? [] : [{ keys, key: renamed, required }];
  });
  editItems({ assets: rules.length > 0 ? rules : undefined });
}

/** `keys` are the Item's. A sidecar that shares its raster's key is known as `KEY.EXTENSION`, which changes with it. */
export function renameAsset(from: string, to: string, keys: string[]): void {
  const sidecars = keys
    .filter((key) => key === `${from}.${extensionOf(key)}` && !wholeRules().some((rule) => rule.key === key))
    .map((key) => ({ from: key, to: to + key.slice(from.length) }));
  replaceCollection(sidecars.reduce(following, withRenamedAsset(ownCollectionOf()!, { from, to })));
}
