/** Which of a preset's values still hold in a recipe that clears or changes some of them. */
import { isSame } from '../merge/align.ts';
import { NULLABLE } from '../stac/merge-patch.ts';
import type { CollectionRecipe } from './schema.ts';
import { settingIn, withSetting } from './settings.ts';

type Link = NonNullable<CollectionRecipe['links']>[number];

export const ITEM_PROVIDERS = 'item.properties.providers';
/** The options of which a footprint takes only one. */
const DENSIFICATIONS = ['footprint.densification_factor', 'footprint.densification_distance'];

/** True where Items repeat their Collection's providers, which are then one value in two places. */
export const sharesProviders = (collection: CollectionRecipe): boolean =>
  collection.providers !== undefined && isSame(collection.providers, settingIn(collection, ITEM_PROVIDERS));

const without = (collection: CollectionRecipe, settings: string[]): CollectionRecipe =>
  settings.reduce((rest, setting) => withSetting(rest, setting, undefined), collection);

/** The settings of the preset's properties to which the recipe gives null. */
const nulledProperties = (preset: CollectionRecipe, own: CollectionRecipe): string[] =>
  Object.entries(own.item?.properties ?? {})
    .filter(([name, value]) => value === null && !NULLABLE.has(name))
    .map(([name]) => [`item.properties.${name}`, `item.computed.${name}`])
    .filter((settings) => settings.some((setting) => settingIn(preset, setting) !== undefined))
    .flat();

/** The preset less what the recipe clears. */
export function inherited(preset: CollectionRecipe, own: CollectionRecipe): CollectionRecipe {
  const { clear = [] } = own;
  return without(preset, [
    ...clear,
    ...(clear.includes('providers') && sharesProviders(preset) ? [ITEM_PROVIDERS] : []),
    ...(DENSIFICATIONS.some((setting) => settingIn(own, setting) !== undefined) ? DENSIFICATIONS : []),
  ]);
}

const isAmong = (links: Link[] = [], { rel, href }: Link): boolean =>
  links.some((link) => link.rel === rel && link.href === href);

/** Goes by `rel` and `href`, so that a link is also known where the app has copied the preset's list into the recipe. */
function withoutPresetLinks(
  merged: CollectionRecipe,
  preset: CollectionRecipe,
  setting: 'links' | 'item.links',
  isStale: (link: Link) => boolean,
): CollectionRecipe {
  const [links, given] = [merged, preset].map((each) => settingIn(each, setting) as Link[] | undefined);
  const kept = links?.filter((link) => !(isStale(link) && isAmong(given, link)));
  return withSetting(merged, setting, kept);
}

const licenceOf = ({ license, fields }: CollectionRecipe): unknown => fields?.license ?? (license || 'other');
const itemLicenceOf = (each: CollectionRecipe): unknown => each.item?.properties?.license ?? licenceOf(each);

function withOneLicence(merged: CollectionRecipe, preset: CollectionRecipe, own: CollectionRecipe): CollectionRecipe {
  const isRelicensed = licenceOf(merged) !== licenceOf(preset);
  const hasOwnLink = own.links?.some((link) => link.rel === 'license' && !isAmong(preset.links, link));
  const url = own.license_url ?? (isRelicensed || hasOwnLink ? undefined : merged.license_url);
  const isOtherText = (link: Link): boolean => link.rel === 'license' && link.href !== url;
  let result = withSetting(merged, 'license_url', url);
  if (isRelicensed && own.item?.properties?.license === undefined && itemLicenceOf(preset) === licenceOf(preset))
    result = without(result, ['item.properties.license']);
  if (isRelicensed || url !== preset.license_url)
    result = withoutPresetLinks(
      withoutPresetLinks(result, preset, 'links', isOtherText),
      preset,
      'item.links',
      isOtherText,
    );
  return own.item?.properties?.license === undefined || itemLicenceOf(own) === itemLicenceOf(preset)
    ? result
    : withoutPresetLinks(result, preset, 'item.links', ({ rel }) => rel === 'license');
}

/** A `cite-as` link to doi.org repeats `sci:doi`. */
function withOneDoi(merged: CollectionRecipe, preset: CollectionRecipe): CollectionRecipe {
  const isDoi = ({ rel, href }: Link): boolean => rel === 'cite-as' && href.includes('doi.org/');
  const isChanged = (...settings: string[]): boolean =>
    settings.some((setting) => settingIn(preset, setting) !== undefined) &&
    settings.some((setting) => settingIn(preset, setting) !== settingIn(merged, setting));
  const result = isChanged('fields.sci:doi') ? withoutPresetLinks(merged, preset, 'links', isDoi) : merged;
  return isChanged('item.properties.sci:doi', 'item.computed.sci:doi')
    ? withoutPresetLinks(result, preset, 'item.links', isDoi)
    : result;
}

/** A merged collection less the preset's values that only hold beside one which the recipe has changed. */
export function reconciled(
  merged: CollectionRecipe,
  preset: CollectionRecipe,
  own: CollectionRecipe,
): CollectionRecipe {
  const plain = without(merged, ['clear', ...nulledProperties(preset, own)]);
  return withOneDoi(withOneLicence(plain, preset, own), preset);
}
