import type { AssetRule, BandRule } from '../../../shared/recipe/asset-schema.ts';
import { collectionOf, editItems, ownCollectionOf, useRecipe } from '../../state/recipe.ts';

const isOwnRuleOf =
  (key: string) =>
  (rule: AssetRule): boolean =>
    !rule.where && (rule.key ?? rule.keys) === key;

/** The recipe's own last word on an asset. */
export const ownRuleOf = (rules: AssetRule[] = [], key: string): AssetRule => rules.findLast(isOwnRuleOf(key)) ?? {};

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

/** A rule of its own comes last, so that those before it still know the asset by its old key. */
export function renameAsset(key: string, next: string): void {
  const { footprint_asset: leads } = collectionOf(useRecipe.getState())!.item ?? {};
  const { assets = [], footprint_asset: own } = ownCollectionOf()!.item ?? {};
  const renamed = [leads ?? []].flat().map((each) => (each === key ? next : each));
  editItems({ assets: [...assets, { keys: key, key: next }], footprint_asset: renamed.includes(next) ? renamed : own });
}
